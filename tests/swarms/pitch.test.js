import { expect, test } from 'vitest';
import { between, mean, worstError } from '../support/measure.js';
import { mono, refusal, render } from '../support/render.js';

/** The worst relative error from 0.2 s on. */
async function errorOf(text, hz, sr = 48000) {
  const heard = await mono(text, 0.5, { sr });
  return worstError(between(heard, 0.2, 0.5, sr), () => hz) / hz;
}

test.each([22050, 44100, 48000, 96000, 192000])('hears 220 Hz in 440 + 660 + 880 at %i Hz', async (sr) => {
  expect(await errorOf('pitch(sum(sine([440,660,880])))', 220, sr)).toBeLessThan(0.001);
});

test.each([
  ['sine(52)', 52],
  ['sine(4700)', 4700],
  ['saw(61.7)', 61.7],
  ['saw(1975)', 1975],
  ['pulse(311,.1)', 311],
  ['sum(sine(150*[5,6,7]))', 150],
  ['sine(200)*.4+sine(400)', 200],
  ['sine(330)*.001', 330],
  ['sine(330)*.1+.8', 330],
  ['saw(147)+noise()*.3', 147],
])('hears %s at %d Hz', async (sound, hz) => {
  expect(await errorOf(`pitch(${sound})`, hz)).toBeLessThan(0.005);
});

test('its range can be moved', async () => {
  expect(await errorOf('pitch(sine(31),25)', 31)).toBeLessThan(0.005);
  expect(await errorOf('pitch(sine(9000),200,12000)', 9000)).toBeLessThan(0.01);
  expect((await refusal('pitch(sine(99),300,200)')).message).toMatch(/`hi` of `pitch` must be above `lo`/);
});

test('clarity tells a tone from noise and silence, through which the pitch is held', async () => {
  const [hz, clarity] = await render('p=pitch(time<.3?sine(250):time<.6?noise():0);[p,p.clarity]', 1);
  expect(mean(between(clarity, 0.1, 0.3))).toBeGreaterThan(0.99);
  expect(mean(between(clarity, 0.4, 0.6))).toBeLessThan(0.2);
  expect(clarity.at(-1)).toBeLessThan(0.01);
  expect(worstError(between(hz, 0.1), () => 250)).toBeLessThan(8);
});

test('it answers a new note within 80 ms', async () => {
  const heard = await mono('pitch(saw(time<.25?220:311))', 0.5);
  expect(worstError(between(heard, 0.33), () => 311)).toBeLessThan(1);
});

test('crossings is exact on a simple wave, and misses the missing fundamental', async () => {
  expect(await errorOf('crossings(sine(443.7))', 443.7)).toBeLessThan(1e-4);
  expect(await errorOf('crossings(sine(3210))', 3210, 44100)).toBeLessThan(2e-3);
  expect(Math.min(...between(await mono('crossings(sum(sine([440,660,880])))', 0.3), 0.2))).toBeGreaterThan(
    400,
  );
});

test('a voice that snaps to what it hears joins the harmonic series', async () => {
  const text = "300+fb(y=>(snap(300+y,'harmonics',pitch(sum(sine([220,330]))))-300).lag(.2))";
  // Until it has heard anything `pitch` says 440, which is the fourth harmonic of 110.
  const hz = (await mono(text, 1)).at(-1);
  expect(Math.abs(hz / 110 - Math.round(hz / 110))).toBeLessThan(0.005);
});

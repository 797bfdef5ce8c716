import { expect, test } from 'vitest';
import { between, dB, peak, rms, worstError } from '../support/measure.js';
import { render } from '../support/render.js';
import { crossCorrelation, decayTime, echoDensity } from '../support/room.js';

test.each([
  [0.5, 48000],
  [2.5, 44100],
  [2.5, 96000],
  [10, 48000],
])(
  'a decay of %f s at %i Hz holds within 10% at 500 Hz, and is about half as long at `damp`',
  async (decay, sr) => {
    const text = `dirac().reverb(${decay},1,4000)[0].bpf([500,4000],2).bpf([500,4000],2)`;
    const [low, high] = (await render(text, decay, { sr })).map((x) => decayTime(x, sr) / decay);
    expect(Math.abs(low - 1)).toBeLessThan(0.1);
    expect(Math.abs(high - 0.55)).toBeLessThan(0.12);
  },
);

test('it answers within 10 ms, is as dense as noise by 80 ms, and differs left and right', async () => {
  const [left, right, comb] = await render('[dirac().reverb(2.5,1),dirac().comb(.007,2.5)]', 0.6);
  expect(peak(between(left, 0, 0.01))).toBeGreaterThan(0.01);
  for (const seconds of [0.08, 0.15, 0.4]) expect(echoDensity(left, seconds)).toBeGreaterThan(0.85);
  expect(echoDensity(comb, 0.08)).toBeLessThan(0.1);
  expect(crossCorrelation(left, right)).toBeLessThan(0.1);
});

test.each([0.3, 2.5, 8])('with a decay of %f s, wet is as loud as dry within 1.5 dB', async (decay) => {
  const text = `x=pink().lpf(4000).hpf(100);[x,x.reverb(${decay},1)]`;
  const [dry, ...wet] = (await render(text, decay + 2)).map((x) => rms(between(x, decay)));
  for (const side of wet) expect(Math.abs(dB(side / dry))).toBeLessThan(1.5);
});

test('a mix of 0 is the dry sound, and an endless decay does not grow', async () => {
  const [dry, left] = await render('x=noise();[x,x.reverb(2,0)]', 0.1);
  expect(worstError(dry, left)).toBeLessThan(1e-6);
  const [held] = await render('dirac().reverb(1e9,1)', 8);
  expect(rms(between(held, 7))).toBeLessThan(rms(between(held, 1, 2)));
});

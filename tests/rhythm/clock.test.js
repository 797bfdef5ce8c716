import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { triggers } from '../support/measure.js';
import { SR, mono, openStage, refusal, render } from '../support/render.js';

const BEAT = SR / 2;
const times = (count, at) => Array.from({ length: count }, (_, i) => Math.ceil(at(i) - 1e-6) + 0);
/** Every sample above 0, so that a trigger doubled on the next sample shows. */
const nonZero = (x) => [...x.keys()].filter((i) => x[i] > 0);
const SOURCES = ['beat()', 'euclid(1,4)', "pat('x*4').trig"];

test('after ten minutes at 137 bpm and 100 edits, each beat is within one sample of its exact time', async () => {
  const sr = 44100;
  const stage = openStage({ sr });
  const found = [];
  for (let edit = 0, frame = 0; edit <= 100; edit++) {
    const extras = ['', `_pad:sine(${200 + edit}).lpf(900);`, 'sync(4);', 'fade(2);', 'swing(.3);'][edit % 5];
    await stage.play(`bpm(137);${extras}drum:${SOURCES[edit % 3]}`);
    // Half of the edits land within a sample of a beat.
    const exact = ((edit + 1) * 600 * sr) / 101;
    const period = (60 * sr) / 137;
    const end = edit === 100 ? 600 * sr : Math.round(edit % 2 ? exact : Math.round(exact / period) * period);
    const [x] = stage.player.render(end - frame);
    for (let i = 0; i < x.length; i++) if (x[i] > 0) found.push(frame + i);
    frame = end;
  }
  expect(found).toHaveLength(1370);
  expect(Math.max(...found.map((frame, i) => Math.abs(frame - (i * 60 * sr) / 137)))).toBeLessThan(1);
});

test.each([22050, 48000, 192000])('divisions and late beats fall on their samples at %i Hz', async (sr) => {
  const [thirds, late] = await render('bpm(150);[beat(3),beat(1,.25)]', 1.99, { sr });
  expect(nonZero(thirds)).toEqual(times(15, (i) => (i * 0.4 * sr) / 3));
  expect(nonZero(late)).toEqual(times(5, (i) => (i + 0.25) * 0.4 * sr));
});

describe.each(SOURCES)('%s', (source) => {
  test('a new tempo keeps the place in the bar', async () => {
    const x = await mono(source, 2.1, { swaps: [[0.75, `bpm(60);${source}`]] });
    expect(nonZero(x)).toEqual([0, BEAT, 1.25 * SR]);
  });

  test('no edit next to a beat doubles or drops it', async () => {
    for (const frames of [-1, 0, 1]) {
      const x = await mono(source, 1, {
        swaps: [[0.5 + frames / SR, `bpm(97);${source.replace('x*4', 'x x x x')}`]],
      });
      expect(nonZero(x)).toEqual([0, expect.toSatisfy((i) => i === BEAT || i === BEAT + 1)]);
    }
  });

  test('as the first clocked voice, it takes a downbeat that comes with a slower tempo', async () => {
    const x = await mono('bpm(137);time*0', 2, { swaps: [[1, `bpm(20);sync(4);${source}`, { fade: 0 }]] });
    expect(nonZero(x)).toEqual([Math.ceil((240 * SR) / 137)]);
  });

  async function afterMove(seconds, move, more = 0.6) {
    const stage = openStage();
    await stage.play(source);
    stage.run(seconds);
    move(stage.engine.transport, stage);
    return nonZero(stage.run(more)[0]);
  }

  test('a jump to the start plays the downbeat once, even if it lands just past it', async () => {
    expect(await afterMove(1.3, (t) => (t.beats = 0))).toEqual([0, BEAT]);
    expect(await afterMove(1.3, (t) => (t.beats = 0.01))).toEqual([0, BEAT - 240]);
    expect(await afterMove(0.3, (t) => (t.beats = 16.5))).toEqual([BEAT / 2]);
  });

  test('a correction back over a beat does not repeat it, and one forward does not skip it', async () => {
    expect(await afterMove(0.51, (t) => (t.beats = 0.98))).toEqual([BEAT + 480]);
    expect(await afterMove(0.49, (t) => (t.beats = 1.08), 0.3)).toEqual([0]);
  });

  test('a stopped clock is silent when rewound, and plays the downbeat when it starts', async () => {
    const heard = await afterMove(0.01, (transport, stage) => {
      transport.follow(1e-12);
      stage.run(0.1);
      transport.beats = 0;
      expect(nonZero(stage.run(0.1)[0])).toEqual([]);
      transport.follow(120);
    });
    expect(heard).toEqual([0, BEAT]);
  });
});

test.each([
  'beat(3)',
  'euclid(5,8,4,1)',
  "pat('<x [x x] ~> x(3,8)').trig",
  'seq([1,2,3,4,5],beat(2))',
  'seq([1,2,3],euclid(5,8))',
  'beat(4).nth(3)',
])('%s, added later, plays what it would have played all along', async (voice) => {
  const [all, late] = [await mono(voice, 5), await mono('time*0', 5, { swaps: [[1.37, voice]] })];
  const from = 1.4 * SR;
  expect(nonZero(all.subarray(from)).length).toBeGreaterThan(3);
  expect(late.subarray(from).every((value, i) => value === all[from + i])).toBe(true);
});

test('during a long fade a changed rhythm switches at once', async () => {
  for (const [from, to] of [
    ['beat(3)', 'beat(2)'],
    ["pat('x*12').trig", "pat('x*8').trig"],
  ]) {
    const x = await mono(from, 2, { swaps: [[0.01, `fade(4);${to}`]] });
    expect(nonZero(x)).toEqual(times(8, (i) => (i * BEAT) / 2));
  }
});

test('swing delays every second step of beats and patterns alike', async () => {
  const channels = await render("swing(1/3,2);[beat(2),euclid(8,8,2),pat('x*8').trig]", 2);
  for (const x of channels) expect(nonZero(x)).toEqual(times(8, (i) => ((i + (i % 2) / 3) * BEAT) / 2));
  expect((await refusal('beat(4).swing(.2)')).message).toContain('whole piece');
});

test('whatever tempo and swing do, each step plays exactly once', async () => {
  const rates = fc.integer({ min: 1, max: 400 });
  await fc.assert(
    fc.asyncProperty(rates, rates, async (a, b) => {
      const text = `bpm(jump(${a}).range(60,400));swing(jump(${b})*.6);[beat(4),pat('x*16').trig,beats]`;
      const [steps, notes, position] = await render(text, 2);
      expect(nonZero(notes)).toEqual(nonZero(steps));
      expect(triggers(steps).length).toBeGreaterThan(8);
      nonZero(steps).forEach((frame, i) =>
        expect(Math.abs(position[frame] * 4 - i)).toBeLessThan(i % 2 ? 0.61 : 0.001),
      );
    }),
    { seed: 4, numRuns: 6 },
  );
});

test('`beats` and `tempo` tell the clock', async () => {
  const [position, tempo] = await render('bpm(90);[beats,tempo]', 1.1);
  expect([position[SR], tempo[SR]]).toEqual([1.5, 90]);
});

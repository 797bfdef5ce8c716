import { describe, expect, test } from 'vitest';
import { between, worstError } from '../support/measure.js';
import { openStage, render } from '../support/render.js';
import { EDITS } from './table.js';

const [AT, END] = [0.5, 1];

/** The largest difference in any channel from `from` seconds on. */
function distance(actual, expected, from) {
  const silence = new Float32Array(actual[0].length);
  const width = Math.max(actual.length, expected.length);
  const part = (channels, c) => between(channels[c] ?? silence, from);
  return Math.max(...Array.from({ length: width }, (_, c) => worstError(part(actual, c), part(expected, c))));
}

test('the table has at least 60 edits', () =>
  expect(Object.values(EDITS).flat().length).toBeGreaterThanOrEqual(60));

describe.each(Object.entries(EDITS))('%s', (_, edits) => {
  test.each(edits.map(([before, after, ...rest]) => ({ before, after, rest })))(
    '$before → $after',
    async ({ before, after, rest }) => {
      const [prediction, { settle = 0, tolerance = 1e-5, forgetful = false } = {}] = rest;
      const expected = await render(prediction ? `late=time>=${AT};${prediction}` : after, END);
      const edited = (options) => render(before, END, { swaps: [[AT, after, options]] });
      expect(distance(await edited({ fade: 0 }), expected, AT + settle)).toBeLessThan(tolerance);
      // A glide changes no state that the edit left alone.
      if (!prediction)
        expect(distance(await edited({}), expected, AT + 0.021 + settle)).toBeLessThan(tolerance);
      // The control: starting afresh must not pass for carrying on.
      if (!forgetful)
        expect(distance(await edited({ fade: 0, restart: 'all' }), expected, AT + settle)).toBeGreaterThan(
          tolerance,
        );
    },
  );
});

describe('restarting', () => {
  const text = 'sine(221.3).out(0)\nfb(y=>y+1/sr).out(1)';

  test('the voice under the cursor starts afresh, and no other', async () => {
    const [plain, restarted] = [
      await render(text, END),
      await render(text, END, { swaps: [[AT, text, { fade: 0, restart: text.length - 3 }]] }),
    ];
    expect(worstError(restarted[0], plain[0])).toBe(0);
    expect(worstError(between(restarted[1], AT), plain[1])).toBe(0);
  });

  test('a voice restarts what only it plays, even if that is plotted or drawn', async () => {
    const watched = 'flock=boids(3).plot()\nsine(flock)';
    const [plain, restarted] = [
      await render(watched, END),
      await render(watched, END, { swaps: [[AT, watched, { fade: 0, restart: watched.length }]] }),
    ];
    expect(worstError(between(restarted[0], AT), plain[0])).toBe(0);
  });

  test('everything plays as it did from the start', async () => {
    const all = `${text}\nnoise()+time+rand()`;
    const [plain, restarted] = [
      await render(all, END),
      await render(all, END, { swaps: [[AT, all, { fade: 0, restart: 'all' }]] }),
    ];
    for (const c of [0, 1]) expect(worstError(between(restarted[c], AT), plain[c])).toBe(0);
  });
});

test('an evaluation says which calls were kept and which are new', async () => {
  const stage = openStage();
  await stage.play('saw(55).lpf(400)');
  const text = 'tri(55).lpf(900).delay(.1)+noise()';
  const { kept, fresh } = await stage.play(text);
  const words = (spans) => spans.map(({ from, to }) => text.slice(from, to));
  expect([words(kept), words(fresh)]).toEqual([
    ['tri', 'lpf'],
    ['delay', 'noise'],
  ]);
});

test('a new random voice does not repeat one that is playing', async () => {
  const [a, b] = await render('[0,rand()]', END, { swaps: [[AT, 'rand().out(0);[0,rand()]']] });
  expect(b.at(-1)).toBe(b[0]);
  expect(a.at(-1)).not.toBe(b.at(-1));
});

test('a dirac added by an edit is heard whole', async () => {
  const [x] = await render('fb(y=>y)', END, { swaps: [[AT, 'fb(y=>y+dirac())']] });
  expect(x.at(-1)).toBe(1);
});

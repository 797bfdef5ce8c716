/** The first piece locks to whole-number ratios with its drone, as Nathaniel Virgo's original does. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mean, rms } from './support/measure.js';
import { openStage } from './support/render.js';

const piece = readFileSync(new URL('../snippets/raga.ts', import.meta.url), 'utf8')
  .replace(/^\/\/.*\n/, '')
  .trim();
const RATIOS = [200, 302].flatMap((drone) =>
  [1, 2, 3, 4].flatMap((q) => [1, 2, 3, 4, 5, 6, 7, 8].map((p) => (drone * p) / q)),
);

/** The share of half-second windows, after the first 10 s of 240, in which the oscillator is within 10 cents of a ratio. */
async function locking(text, seed) {
  const stage = openStage({ channels: 2, seed });
  const tapped = text.replace(/saw\((amp\(.*?,\.19\))\)/, 'saw(f=$1)');
  await stage.play(`${tapped}\nf.out(1)`);
  stage.run(10);
  const windows = Array.from({ length: 460 }, () => stage.run(0.5)).map(([sound, f]) => ({
    level: rms(sound),
    hz: mean(f),
  }));
  const locked = windows.filter(({ hz }) =>
    RATIOS.some((ratio) => Math.abs(1200 * Math.log2(hz / ratio)) <= 10),
  );
  return { share: locked.length / windows.length, level: rms(windows.map((w) => w.level)) };
}

test('it fits in a tweet', () => expect(piece.length).toBeLessThanOrEqual(140));

test.each([0, 1])(
  'with seed %i it locks in a quarter of all windows, and with the loop cut it does not',
  async (seed) => {
    const { share, level } = await locking(piece, seed);
    expect(share).toBeGreaterThanOrEqual(0.25);
    expect(level).toBeCloseTo(0.074, 2);
    // The follower hears a steady level instead of the mix.
    expect((await locking(piece.replace('*y+1', '*.06+1'), seed)).share).toBeLessThan(0.18);
  },
);

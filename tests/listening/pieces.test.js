/** The mechanisms of the performed works, at a faster pace. Their long runs are in tests/bench/works.js. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { between, dB, energyShare, mean, peak, rms, triggers } from '../support/measure.js';
import { render } from '../support/render.js';

const sr = 24000;
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const level = (x, from, to) => dB(rms(between(x, from, to, sr)));

/** A snippet with some of its text replaced. */
function edited(name, ...changes) {
  return changes.reduce(
    (text, [from, to]) => {
      expect(text).toMatch(from);
      return text.replace(from, to);
    },
    read(`snippets/${name}.ts`),
  );
}

async function expectPlays(text, seconds) {
  const channels = await render(text, seconds, { sr });
  expect(channels.faults).toEqual([]);
  expect(Math.max(...channels.map(peak))).toBeLessThan(1);
  expect(level(channels[0], seconds / 2)).toBeGreaterThan(-50);
}

test.each(['neighbours', 'hearsay', 'whack-a-mole', 'brink', 'small-talk'])(
  '%s fits in 140 characters and plays',
  async (name) => {
    const [, code] = read(`snippets/${name}.ts`).split('\n');
    expect(code.length).toBeLessThanOrEqual(140);
    await expectPlays(code, 4);
  },
);

test('every example in the guide and the manual plays', async () => {
  const blocks = [...(read('docs/adaptive.md') + read('docs/listening.md')).matchAll(/```ts\n(.*?)```/gs)];
  expect(blocks).toHaveLength(8);
  for (const [, code] of blocks) await expectPlays(code, 3);
});

test('single-fader sustains itself when closed, and dies when the performer pulls the levels down', async () => {
  const manual = [
    ['yours = slider(0)', 'yours = 1'],
    ['openness: slider(.2)', 'openness: 0'],
    ['noise() * .002', 'noise() * .002 * (time < 1)'],
  ];
  const lowered = [/levels: \[.*\]/, 'levels: dup(8, .2)'];
  const [sustained] = await render(edited('single-fader', ...manual), 8, { sr });
  const [dying] = await render(edited('single-fader', ...manual, lowered), 8, { sr });
  expect(level(sustained, 6)).toBeGreaterThan(-40);
  expect(level(dying, 6)).toBeLessThan(-80);
});

describe('audible-icarus', () => {
  /** The performer stands still, and the room's noise stops after two seconds. */
  const standingAt = (progress) =>
    edited(
      'audible-icarus',
      ['phasor(pace / 1200)', `${progress} + time * 0`],
      [/1\.2, (\.\d+)\)/, '1.2, $1 * (time < 2))'],
    );

  test('nothing sustains itself at the far end, but it does beside the loudspeakers', async () => {
    const [[far], [near]] = [
      await render(standingAt(1), 14, { sr }),
      await render(standingAt(0.5), 8, { sr }),
    ];
    expect(level(far, 12)).toBeLessThan(-70);
    expect(level(near, 6)).toBeGreaterThan(-35);
  });

  test('a silent real microphone replaces the room, and leaves the agents no other way to sound', async () => {
    const inputs = [new Float32Array(2 * sr), new Float32Array(2 * sr)];
    const [left] = await render(read('snippets/audible-icarus.ts'), 2, { sr, inputs });
    expect(peak(left)).toBeLessThan(1e-6);
  });
});

describe('machine-nostalgia', () => {
  /** Each player's own sound, with the score held at one of its seconds. */
  const heldAt = (second, seconds, options) =>
    render(
      edited('machine-nostalgia', ['phasor(pace / length)', `${second} / length`], [/trio\.splay.*/, 'trio']),
      seconds,
      { sr, ...options },
    );

  test('in section 1 the players answer a loud environment softly, and a quiet one loudly', async () => {
    const hearing = (gain) =>
      heldAt(40, 10, { inputs: [Float32Array.from({ length: 10 * sr }, (_, i) => gain * Math.sin(i / 4))] });
    const overall = (players) => mean(players.map((x) => level(x, 5)));
    expect(overall(await hearing(0.001)) - overall(await hearing(0.5))).toBeGreaterThan(8);
  });

  test('in section 2 a ring of three who oppose each other’s brightness cannot settle', async () => {
    for (const x of await heldAt(170, 16)) {
      const high = Array.from(
        { length: 12 },
        (_, i) => energyShare(between(x, 4 + i, 5 + i, sr), 500, sr, sr) - 0.5,
      );
      expect(triggers(high).length).toBeGreaterThan(0);
      expect(Math.min(...high)).toBeLessThan(0);
    }
  });
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { looksLikeSuperCollider } from '../../src/language/supercollider.ts';
import { peak } from '../support/measure.js';
import { render } from '../support/render.js';

const page = readFileSync(new URL('../../docs/supercollider.md', import.meta.url), 'utf8');
const rows = page.split('\n').filter((line) => line.startsWith('| `'));

test.each(rows.map((row) => row.split('|')[2].trim().slice(1, -1)))('the guide’s %s plays', async (code) => {
  // Adding a signal makes the rows that are plain numbers play.
  const channels = await render(`x = saw(110); t = impulse(40);\nv = ${code};\ntime * 0 + v`, 0.5, {
    inputs: [new Float32Array(24000).fill(1)],
  });
  expect(channels.faults).toEqual([]);
  expect(Math.max(...channels.map(peak))).toBeGreaterThan(0);
});

test('SuperCollider code is told from a mistyped piece', () => {
  const theirs = ['{SinOsc.ar(440)}.play', 'play{a=Saw;a.ar(55)}', '(\nPbind(\\degree, 1).play\n)'];
  const ours = ['sinn(440)', 'sine(440 // was SinOsc.ar(440)', 'Math.arcsin(1)'];
  expect(theirs.map(looksLikeSuperCollider)).toEqual([true, true, true]);
  expect(ours.map(looksLikeSuperCollider)).toEqual([false, false, false]);
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { between, dB, rms, spectrum } from '../support/measure.js';
import { render } from '../support/render.js';

const TWEETS = `acid arcade aviary bounce bytebeat cavern chimes choir downpour dub footwork gamelan latch
  overtones phasing polymeter shortwave snarl staircase surf tanpura waltz`.split(/\s+/);
const SETS = ['techno', 'breaks', 'ambient', 'flock', 'drum-circle'].map((name) => `set-${name}`);
const read = (name) => readFileSync(new URL(`../../snippets/${name}.ts`, import.meta.url), 'utf8');
const sr = 22050;

test.each(TWEETS)('%s fits in 140 characters', (name) => {
  expect(
    read(name)
      .replace(/^\/\/.*/, '')
      .trim().length,
  ).toBeLessThanOrEqual(140);
});

/** How much the spectrum differs between the first and the last second: 0 if not at all, at most 1. */
function change(x) {
  const [a, b] = [between(x, 0.5, 1.5, sr), x.subarray(-sr)].map((part) => spectrum(part, sr).amplitudes);
  return rms(a.map((v, i) => v - b[i])) / (rms(a) + rms(b));
}

async function measure(text) {
  const channels = await render(text, 4, { sr, raw: false });
  const [left] = channels;
  const nearCeiling = left.filter((v) => Math.abs(v) > 0.85).length / left.length;
  return { faults: channels.faults, level: dB(rms(left)), nearCeiling, change: change(left) };
}

test.each([...TWEETS, ...SETS])('%s is not silent, static or pinned against the limiter', async (name) => {
  const found = await measure(read(name));
  expect(found.faults).toEqual([]);
  expect(found.level).toBeGreaterThan(-36);
  expect(found.change).toBeGreaterThan(0.1);
  expect(found.nearCeiling).toBeLessThan(0.001);
});

test('those measures catch a static, loud piece', async () => {
  const found = await measure('sine(220)*3');
  expect(found.change).toBeLessThan(0.1);
  expect(found.nearCeiling).toBeGreaterThan(0.001);
});

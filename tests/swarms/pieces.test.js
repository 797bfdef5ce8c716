import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { between, rms } from '../support/measure.js';
import { render } from '../support/render.js';
import { SLOW } from './support.js';

const NAMES = readdirSync('snippets').filter((name) =>
  /^(kuramoto|fireflies|audioboids|missing-fundamental|swarm)/.test(name),
);

test.each(NAMES)('%s plays by itself, in stereo, at a sensible level', async (name) => {
  const channels = await render(readFileSync(`snippets/${name}`, 'utf8'), 3, SLOW);
  expect(channels.faults).toEqual([]);
  expect(channels).toHaveLength(2);
  for (const x of channels) {
    const level = rms(between(x, 1, 3, SLOW.sr));
    expect(level).toBeGreaterThan(0.01);
    expect(level).toBeLessThan(0.3);
  }
});

import { expect, test } from 'vitest';
import { trigger } from '../../editor/monitor/scope.ts';
import { bands } from '../../editor/monitor/spectrum.ts';

test('the scope starts a tone at the same phase, wherever the samples begin', () => {
  for (const phase of [0, 0.2, 0.45, 0.7]) {
    const tone = Float32Array.from({ length: 4096 }, (_, i) => Math.sin(2 * Math.PI * (i / 200 + phase)));
    const start = trigger(tone, 2048);
    expect(tone[start]).toBeCloseTo(0, 1);
    expect(tone[start + 50]).toBeCloseTo(1, 2);
  }
});

test.each([22050, 48000, 96000])('at %i Hz, octaves are evenly spaced and no narrow peak is missed', (sr) => {
  const places = [500, 2000, 8000].map((hz) => {
    const bins = new Float32Array(4096).fill(-Infinity);
    bins[Math.round((hz * 8192) / sr)] = -20;
    const levels = bands(bins, sr, 200);
    expect(Math.max(...levels)).toBe(1);
    return levels.indexOf(1);
  });
  expect(Math.abs(places[2] - 2 * places[1] + places[0])).toBeLessThanOrEqual(2);
  expect(places[1] - places[0]).toBeGreaterThan(40);
});

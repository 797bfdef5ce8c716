import { expect, test } from 'vitest';
import { Trace, zoomFor } from '../../editor/plots/trace.ts';
import { readLine } from '../../runtime/probes.ts';
import { BUCKETS, tiers } from '../../src/units/listening/plot-lines.ts';
import { worstError } from '../support/measure.js';
import { SR, mono, openStage, refusal } from '../support/render.js';

test('plot changes no sample, inside a loop or out of it', async () => {
  const plain = await mono('fb(y=>(y*.9+noise()).lp1(900))', 0.2);
  expect(worstError(await mono(`fb(y=>(y.plot('y')*.9+noise().plot()).lp1(900)).plot()`, 0.2), plain)).toBe(
    0,
  );
});

test('every tier keeps the extremes of each bucket, down to a single sample', async () => {
  const stage = openStage();
  await stage.play('x=plot(time+(time*sr==60000)*50);0*sine(1)');
  stage.run(3.2);
  const [probe] = stage.engine.probes.filter(({ kernel }) => kernel === 'plot');
  for (const { line, frames } of tiers(SR)) {
    const { samples } = readLine(stage.engine.memory.cells, probe.lines[line], 0);
    expect(samples).toHaveLength(2 * Math.floor((3.2 * SR) / frames));
    const expected = (i) => {
      const start = (i >> 1) * frames;
      if (i % 2 === 0) return (start === 60000 ? start + 1 : start) / SR;
      return start <= 60000 && 60000 < start + frames ? 51.25 : (start + frames - 1) / SR;
    };
    expect(worstError(samples, expected)).toBeLessThan(1e-9);
  }
});

test.each([22050, 44100, 192000])('the history reaches back an hour at %i Hz', async (sr) => {
  const stage = openStage({ sr });
  await stage.play('plot(sine(1))');
  stage.run(0.01);
  const { line, points } = zoomFor(3600, sr);
  expect(points).toBeLessThanOrEqual(BUCKETS);
  expect((points * tiers(sr).at(-1).frames) / sr).toBeCloseTo(3600, -1);
  const [probe] = stage.engine.probes.filter(({ kernel }) => kernel === 'plot');
  expect(probe.lines[line].length).toBeGreaterThanOrEqual(2 * points);
});

test('a trace scrolls, leaves the time before its birth empty, and starts again with its line', () => {
  const trace = new Trace({ line: 'fine', points: 4, cellsPerPoint: 2 });
  trace.append({ count: 4, samples: Float64Array.of(1, 2, 3, 4) });
  expect([...trace.outline(4).highs]).toEqual([NaN, NaN, 2, 4]);
  trace.append({ count: 10, samples: Float64Array.of(-5, 6, 7, 8, 0, 1) });
  expect(trace.outline(2)).toEqual({ lows: Float64Array.of(-5, 0), highs: Float64Array.of(6, 8) });
  trace.append({ count: 2, samples: Float64Array.of(9, 9) });
  expect([...trace.outline(4).lows]).toEqual([NaN, NaN, NaN, 9]);
});

test('too many channels are refused at the argument', async () => {
  expect(await refusal('plot(sine(dup(65,100)))')).toMatchObject({
    at: 'sine(dup(65,100))',
    message: expect.stringContaining('at most 64 channels'),
  });
});

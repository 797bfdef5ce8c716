import { expect, test } from 'vitest';
import { Reports } from '../../runtime/browser/reports.ts';

const status = (frame, peak, limiterGain) => ({ frame, peak, limiterGain, load: 0.1 });

test('reports that came between two drawings lose no peak', () => {
  const reports = new Reports(() => undefined);
  reports.receive(status(1, 0.9, 0.5));
  reports.receive(status(2, 0.1, 1));
  expect(reports.take(12)).toEqual(status(2, 0.9, 0.5));
  expect(reports.take(12)).toBeUndefined();
});

test('the audio thread never runs out of orders, yet gets few messages', () => {
  let [ordered, messages] = [0, 0];
  const reports = new Reports(({ count }) => ([ordered, messages] = [count, messages + 1]));
  for (let frame = 0; frame < 1000; frame++) {
    reports.take(12);
    expect(ordered--).toBeGreaterThan(0);
    reports.receive(status(frame, 0, 1));
  }
  expect(messages).toBeLessThan(25);
});

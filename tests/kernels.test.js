/** The primitives that kernels are written with, each against the same computation in plain JavaScript. */
import { expect, test } from 'vitest';
import { OfflinePlayer } from '../runtime/offline.ts';
import { Table, kernel } from '../src/dsp/kernel.ts';
import { floor, sumOfPair } from '../src/dsp/value.ts';
import { Builder, withBuilder } from '../src/graph/builder.ts';
import { reachable } from '../src/graph/graph.ts';
import { apply, signal } from '../src/graph/signal.ts';
import { route } from '../src/graph/voices.ts';

const frames = kernel({ name: 'frames', inputs: [], stateless: 'reader', tick: (k) => k.frame });
const clock = () => apply(frames, {});

function run(build, count, listener = {}) {
  const graph = new Builder('', { sr: 48000, seed: 0, raw: true });
  withBuilder(graph, () => route(build(), 0));
  const channels = graph.sinks.length;
  const player = new OfflinePlayer({ sr: 48000, channels, raw: true });
  Object.assign(player.engine.listener, listener);
  player.swap({ ...graph, channels, nodes: reachable(graph.sinks) });
  return player.render(count).map((channel) => [...channel]);
}
const table = (channels, count, value) =>
  channels.map((c) => Array.from({ length: count }, (_, i) => value(c, i)));
const WIDTHS = [[3], [3, 2], [3, 2, 5], [3, 2, 5, 7, 4, 6]];

test.each(WIDTHS.map((w) => [w]))('`when` holds for each channel alone, both ways, among %j', (periods) => {
  const counter = kernel({
    name: 'counter',
    inputs: ['t', 'period'],
    tick(k, { t, period }) {
      const [count, line] = [k.state('count'), k.line('marks', 16)];
      const onBeat = floor(t.div(period)).eq(t.div(period));
      k.when(
        onBeat,
        () => void line.write(t),
        () => count.set(count.get().add(1)),
      );
      return count.get().add(line.read(1).mul(1000));
    },
  });
  const expected = table(
    periods,
    300,
    (p, i) => i - Math.floor(i / p) + 1000 * Math.max(0, Math.floor(i / p) - 1) * p,
  );
  expect(run(() => apply(counter, { t: clock(), period: periods }), 300)).toEqual(expected);
});

test.each(WIDTHS.map((w) => [w]))('a serial kernel has its own arrays and loops in each of %j', (sizes) => {
  const window = kernel({
    name: 'window',
    inputs: ['t', 'size'],
    serial: true,
    tick(k, { t, size }) {
      const recent = k.array('recent', 7);
      recent.set(t.sub(floor(t.div(size)).mul(size)), t);
      const total = k.variable(0);
      k.loop(100, (i) => {
        k.when(i.ge(size), () => k.exit(1));
        total.set(total.get().add(recent.at(i)));
      });
      k.loop(size.sub(2), () => total.set(total.get().add(0.5)));
      return total.get();
    },
  });
  const sum = (n, i) => Array.from({ length: n }, (_, back) => Math.max(0, i - back)).reduce((a, b) => a + b);
  expect(run(() => apply(window, { t: clock(), size: sizes }), 200)).toEqual(
    table(sizes, 200, (n, i) => sum(n, i) + (n - 2) / 2),
  );
});

test.each(WIDTHS.map((w) => [w]))('`every` holds on multiples of its period, among %j', (gains) => {
  const marker = kernel({
    name: 'marker',
    inputs: ['gain'],
    stateless: 'reader',
    tick: (k, { gain }) => k.every(7).mul(gain).add(k.every(8)),
  });
  expect(run(() => apply(marker, { gain: gains }), 300)).toEqual(
    table(gains, 300, (gain, i) => (i % 7 ? 0 : gain) + (i % 8 ? 0 : 1)),
  );
});

test('lists come in whole, and arrays go out as channels', () => {
  const gather = kernel({
    name: 'gather',
    inputs: [],
    lists: ['x'],
    outputs: ['sums', 'total'],
    widths: (_, [n]) => ({ sums: n }),
    tick(k) {
      const [x, total] = [k.list('x'), k.variable(0)];
      const sums = k.array('sums', x.length, (i) => 100 * i);
      k.loop(
        x.length,
        (i) => {
          sums.setPair(i, sums.pair(i).add(x.pair(i)));
          total.set(total.get().add(x.pair(i)));
        },
        2,
      );
      return { sums, total: sumOfPair(total.get()) };
    },
  });
  const out = run(() => {
    const { sums, total } = apply(gather, { x: [clock(), 2, clock().mul([2, 3])] }).parts;
    return signal([sums.add(0), total]);
  }, 3);
  expect(out).toEqual([
    [0, 1, 3],
    [102, 104, 106],
    [200, 202, 206],
    [300, 303, 309],
    [2, 8, 14],
  ]);
});

test.each([Float32Array, Float64Array])('a table reads 0 outside itself', (Type) => {
  const data = new Table('test', Type.of(5, 6, 7));
  const reader = kernel({
    name: 'reader',
    inputs: ['i'],
    stateless: 'reader',
    tick: (k, { i }) => k.table(data)(i),
  });
  expect(run(() => apply(reader, { i: clock().sub([1, 0, -1]) }), 4)).toEqual([
    [0, 5, 6, 7],
    [5, 6, 7, 0],
    [6, 7, 0, 0],
  ]);
});

test('events reach the host with their frames', () => {
  const sender = kernel({
    name: 'sender',
    inputs: ['t', 'at'],
    serial: true,
    tick: (k, { t, at }) => (k.when(t.eq(at), () => k.emit(9, at.mul(2))), 0),
  });
  const events = [];
  run(() => apply(sender, { t: clock(), at: [5, 200] }), 256, {
    event: (cells, at) => events.push([...cells.subarray(at, at + 3)]),
  });
  expect(events).toEqual([
    [5, 9, 10],
    [200, 9, 400],
  ]);
});

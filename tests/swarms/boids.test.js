/** The flock against its law of motion. */
import { expect, test } from 'vitest';
import { between, correlation, frequency, mean, peak } from '../support/measure.js';
import { RATES, mono, refusal, render } from '../support/render.js';
import { SLOW, ascending, column, finalValues, watch } from './support.js';

/** The zeros of Hₙ, by bisection between those of Hₙ₋₁. */
function hermiteZeros(n) {
  if (!n) return [];
  const hermite = (x) => {
    let [before, now] = [0, 1];
    for (let i = 0; i < n; i++) [before, now] = [now, 2 * x * now - 2 * i * before];
    return now;
  };
  const edges = [-n, ...hermiteZeros(n - 1), n];
  return edges.slice(1).map((hi, i) => {
    let lo = edges[i];
    for (let step = 0; step < 60; step++) {
      const middle = (lo + hi) / 2;
      if (hermite(middle) > 0 === hermite(hi) > 0) hi = middle;
      else lo = middle;
    }
    return lo;
  });
}

const octaves = (hzs) => hzs.map(Math.log2);

test.each([
  [3, 1, 4, 48000],
  [3, 1, 4, 96000],
  [8, 1, 9, 44100],
  [41, 0.5, 20, 22050],
])(
  '%i boids at avoid %d, cohere %d rest on the zeros of a Hermite polynomial',
  async (n, avoid, cohere, sr) => {
    const text = `boids(${n},{avoid:${avoid},cohere:${cohere},walls:0,drag:3})`;
    const places = ascending(octaves(await finalValues(text, 10, { sr })));
    hermiteZeros(n).forEach((zero, i) => {
      const expected = Math.sqrt(avoid / cohere) * zero;
      expect(Math.abs(places[i] - mean(places) - expected)).toBeLessThan(0.002 * Math.abs(expected) + 1e-5);
    });
  },
);

test('500 boids, stepped more slowly, rest with the spread that those zeros have', async () => {
  const [spread] = await finalValues('boids(500,{avoid:.01,cohere:4,walls:0,drag:3}).spread', 6, SLOW);
  expect(spread / Math.sqrt(((0.01 / 4) * 499) / 2)).toBeCloseTo(1, 2);
});

test.each(RATES)('cohesion alone swings a boid at √cohere radians a second, at %i Hz', async (sr) => {
  const text = 'b=boids(2,{avoid:0,cohere:400,walls:0,speed:99,start:[400,500]});b[0]-b[1]';
  expect(frequency(await mono(text, 2, { sr }), sr)).toBeCloseTo(20 / (2 * Math.PI), 2);
});

test.each([
  ['contrary:.5,drag:0', 2],
  ['contrary:0,drag:3', 3],
])('with %s, the common motion of four boids dies away at %d a second', async (options, rate) => {
  const [a, b, c] = octaves(column(await watch(`boids(4,{walls:0,${options}}).centre`, 1.5, 0.5), 0));
  expect(Math.log((b - a) / (c - b)) / 0.5).toBeCloseTo(rate, 1);
});

test('the walls’ forces balance halfway between them in pitch', async () => {
  const [hz] = await finalValues('boids(1,{walls:40,drag:3})', 10, SLOW);
  expect(hz).toBeCloseTo(Math.sqrt(50 * 20000), 0);
});

test('speed is limited, and does not wind up behind the limit', async () => {
  const text = 'log2(boids(1,{speed:.5,contrary:0,leader:time<2?15000:60,follow:50}))';
  const places = column(await watch(text, 2.5, 0.1), 0);
  expect(places[15] - places[5]).toBeCloseTo(0.5, 3);
  expect(places[21] - places[20]).toBeCloseTo(-0.05, 3);
});

test('boids that start in one place part, and frequencies glide without steps', async () => {
  const channels = await render('boids(4,{start:300})', 1);
  expect(channels.faults).toEqual([]);
  expect(channels.map((x) => Math.round(x[0]))).toEqual([300, 300, 300, 300]);
  const ends = ascending(channels.map((x) => x.at(-1)));
  expect(ends[3] / ends[0]).toBeGreaterThan(2);
  const [x] = channels;
  expect(peak(x.subarray(1).map((hz, i) => Math.log2(hz / x[i]) * 48000))).toBeLessThan(1.52);
});

test('starts: a Gaussian around 440 Hz, fifths, or as given', async () => {
  const first = async (text) => (await render(text, 0.001)).map((x) => x[0]);
  const [centre, spread] = await first('b=boids(400);[b.centre,b.spread]');
  expect(Math.abs(Math.log2(centre / 440))).toBeLessThan(0.04);
  expect(spread).toBeCloseTo(0.25, 1);
  expect((await first("boids(4,{start:'fifths'})")).map(Math.round)).toEqual([55, 83, 124, 186]);
  expect((await first('boids(3,{start:[100,700]})')).map(Math.round)).toEqual([100, 700, 100]);
});

test('with no options it keeps moving within its walls', async () => {
  const rows = await watch('boids(12)', 120, 0.25, SLOW);
  expect(rows.faults).toEqual([]);
  expect(Math.min(...rows.flat())).toBeGreaterThan(50);
  expect(Math.max(...rows.flat())).toBeLessThan(20000);
  for (let c = 0; c < 12; c++) {
    const late = column(rows.slice(-40), c);
    expect(Math.max(...late) / Math.min(...late)).toBeGreaterThan(1.05);
  }
});

test('each boid follows its leader, and a predator clears a gap', async () => {
  const led = await finalValues('boids(4,{leader:[200,900],avoid:0,cohere:0,walls:0,drag:4})', 10, SLOW);
  expect(led.map(Math.round)).toEqual([200, 900, 200, 900]);
  const nearest = async (predator) => {
    const hzs = await finalValues(
      `boids(20,{predator:${predator},fear:3,drag:3,leader:440,follow:1})`,
      6,
      SLOW,
    );
    return Math.min(...octaves(hzs).map((place) => Math.abs(place - Math.log2(440))));
  };
  expect(await nearest(440)).toBeGreaterThan(0.3);
  expect(await nearest(0)).toBeLessThan(0.1);
});

test.each([
  [1.45, 3 / 2],
  [1.27, 5 / 4],
  [1.17, 6 / 5],
  [2.1, 2],
  [3.3, 10 / 3],
])('consonance pulls a ratio of %d to %d', async (from, to) => {
  const text = `boids(2,{start:[200,${200 * from}],avoid:0,cohere:0,walls:0,drag:20,consonance:9})`;
  const [low, high] = await finalValues(text, 2);
  expect(high / low).toBeCloseTo(to, 3);
});

test('with a width, three boids rest on an equilateral triangle in pitch and pan', async () => {
  const rest = await finalValues(
    'b=boids(3,{width:4,avoid:1,cohere:4,walls:0,drag:3});[log2(b),b.pan*2]',
    10,
    SLOW,
  );
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    // Each is pushed outwards by avoid/r and pulled in by cohere·r, so r = ½.
    expect(Math.hypot(rest[i] - rest[j], rest[3 + i] - rest[3 + j])).toBeCloseTo(Math.sqrt(3) / 2, 2);
  }
});

test('it can steer itself through a loop', async () => {
  const text = 'fb(s=>boids(6,{cohere:4+200*(s-.5),drag:5}).spread)';
  const [spread] = await finalValues(text, 8, SLOW);
  // At rest, spread² = (avoid/cohere)·(n − 1)/2, and the default avoid is 6/n.
  expect(spread ** 2 * (4 + 200 * (spread - 0.5))).toBeCloseTo(2.5, 1);
  const rows = await watch(
    'c=9**sine(.05)*8;[log(c),log(boids(16,{cohere:c,drag:2}).spread)]',
    20,
    0.5,
    SLOW,
  );
  expect(correlation(column(rows, 0), column(rows, 1))).toBeLessThan(-0.9);
});

const OPTIONS =
  'avoid cohere contrary walls drag speed lo hi leader follow predator fear consonance width'.split(' ');

test.each([0, -3, 1e300, -1e300])('an option driven to %d does no harm', async (extreme) => {
  const ordinary = { lo: 50, hi: 9000, leader: 300, predator: 500 };
  const options = OPTIONS.map((name, i) => `${name}:floor(time*20)==${i}?${extreme}:${ordinary[name] ?? 1}`);
  const channels = await render(`boids(5,{${options}})`, 1);
  expect(channels.faults).toEqual([]);
  for (const x of channels) expect(between(x, 0.9).every((hz) => hz > 49.9 && hz < 9001)).toBe(true);
});

test('bad options are named', async () => {
  expect((await refusal('boids(4,{coher:1})')).message).toMatch(/`cohere`/);
  expect((await refusal("boids(4,{start:'fourths'})")).message).toMatch(/'gauss', 'fifths' or frequencies/);
  expect((await refusal('boids(4,{drag:[1,2]})')).message).toMatch(/`drag` must have one channel/);
  expect(await refusal('boids(5000)')).toMatchObject({ at: '5000' });
});

/** The particle swarm against equations 5–14 of "Self-organised music". */
import { expect, test } from 'vitest';
import { correlation, mean, triggers } from '../support/measure.js';
import { RATES, refusal, render } from '../support/render.js';
import { SLOW, column, eventsOf, watch } from './support.js';

/** The point of each event, at a hundred events a second. */
async function points(n, options, count) {
  const [trig, ...point] = await render(`s=swarm(${n},{gap:.01,${options}});[s.trig,s]`, count / 100);
  return eventsOf(trig, point).map((event) => event.slice(1));
}

const expectClose = (actual, expected) => {
  expect(actual).toHaveLength(expected.length);
  actual.forEach((value, i) => expect(value, `item ${i}`).toBeCloseTo(expected[i], 4));
};

test('one sweep matches a hand calculation', async () => {
  const options = 'dims:1,start:[10,20,60],to:40,mass:2,charge:10,core:4,clamp:20';
  // First:  x̄ = 30; (20 + 30 − 100/10² − 100/50²)/2 = 24.48, clamped to 20, so x = 30.
  // Second: x̄ = 110/3; (50/3 + 20 − 100/10² − 100/40²)/2 = 17.802083, so x = 37.802083.
  // Third:  x̄ = 42.600694; (−17.399306 − 20 + 100/30² + 100/22.197917²)/2 = −18.542625.
  expectClose((await points(3, options, 3)).flat(), [30, 37.802083, 41.457375]);
});

/** The equations for one dimension, written straight from the paper. */
function simulate({ x, attractors, own, clamp, charge, mass, core, limit }, count) {
  const v = x.map(() => 0);
  const seen = (apart) => (Math.abs(apart) <= limit ? 1 : 0);
  return Array.from({ length: count }, (_, t) => {
    const k = t % x.length;
    const [toSwarm, toAttractor] = [mean(x) - x[k], (own ? attractors[k] : mean(attractors)) - x[k]];
    const avoid = x
      .filter((_, l) => l !== k)
      .map((other) => x[k] - other)
      .reduce((sum, d) => sum + (seen(d) * Math.sign(d) * charge ** 2) / Math.max(Math.abs(d), core) ** 2, 0);
    const a = (seen(toSwarm) * toSwarm + seen(toAttractor) * toAttractor + avoid) / mass;
    v[k] = Math.max(-clamp, Math.min(clamp, v[k] + a));
    x[k] += v[k];
    if (x[k] < 0 || x[k] > 128) [x[k], v[k]] = [x[k] < 0 ? -x[k] : 256 - x[k], -v[k]];
    return x[k];
  });
}

test.each([0, 1])(
  'ten sweeps match the equations with own = %i, each dimension with its own constants',
  async (own) => {
    const dimensions = [
      { x: [10, 11, 60], attractors: [2, 9, 1], clamp: 25, charge: 9, mass: 1.5, core: 3, limit: 128 },
      { x: [127, 90, 70], attractors: [128, 100, 20], clamp: 7, charge: 14, mass: 4, core: 6, limit: 30 },
    ];
    const interleaved = (name) => [0, 1, 2].flatMap((i) => dimensions.map((d) => d[name][i]));
    const constants = ['clamp', 'charge', 'mass', 'core', 'limit'].map(
      (c) => `${c}:[${dimensions.map((d) => d[c])}]`,
    );
    const options = `own:${own},start:[${interleaved('x')}],to:[${interleaved('attractors')}],trig:[1,1,1],${constants}`;
    const events = await points(3, options, 30);
    dimensions.forEach((d, i) => expectClose(column(events, i), simulate({ ...d, own }, 30)));
  },
);

test('particles reflect from the walls', async () => {
  // v = −10 takes it to 0; then v = −10 to −10, reflected to 10 with v = 10; then v = 0.
  expectClose((await points(1, 'dims:1,start:10,to:0,mass:1', 3)).flat(), [0, 10, 10]);
});

test('the queue holds attractors back until later ones push them out', async () => {
  const firstMove = async (queue) => {
    const events = await points(1, `dims:1,start:50,to:90,trig:impulse(10),queue:${queue}`, 50);
    return events.findIndex(([x]) => x !== 50) / 100;
  };
  expect([await firstMove(0), await firstMove(3)]).toEqual([0, 0.3]);
  // What comes out is what went in first.
  const events = await points(1, 'dims:1,start:50,to:time<.05?54:0,trig:impulse(10),queue:2,mass:1', 21);
  expect(events[20]).toEqual([54]);
});

test.each(RATES)('events are timed by the particles’ own positions, at %i Hz', async (sr) => {
  const text = 's=swarm(4,{gap:[.01,.16],dur:[.002,.032],to:[60,70]});[s.trig,s.gate,s,s.index]';
  const [trig, gate, first, second, index] = await render(text, 2, { sr });
  const starts = triggers(trig);
  expect(starts.length).toBeGreaterThan(20);
  expect(triggers(gate)).toEqual(starts);
  let due = 0;
  starts.slice(0, -1).forEach((start, i) => {
    expect(index[start]).toBe(i % 4);
    expect(Math.abs(start - due)).toBeLessThan(0.6);
    due += 0.01 * 16 ** (first[start] / 128) * sr;
    const length = Math.min(0.002 * 16 ** (second[start] / 128) * sr, starts[i + 1] - start - 1);
    expect(Math.abs(gate.indexOf(0, start) - start - length)).toBeLessThan(0.6);
  });
});

test('the centroids of coupled swarms correlate, and those of uncoupled swarms do not', async () => {
  const likeness = async (text) => {
    const rows = await watch(text, 30, 0.05, SLOW);
    return correlation(column(rows, 0), column(rows, 1));
  };
  const pair = (couple) => `swarm(5,{swarms:2,gap:.005,couple:${couple}}).map(s=>s.centre[2])`;
  expect(await likeness(pair(1))).toBeGreaterThan(0.9);
  expect(Math.abs(await likeness(pair(0)))).toBeLessThan(0.3);
  const byHand = 'fb(y=>[swarm(5,{gap:.005,to:[y[2],y[3]]}),swarm(5,{gap:.005,to:[y[0],y[1]]})],4)';
  expect(await likeness(`y=${byHand};[y[1],y[3]]`)).toBeGreaterThan(0.7);
});

test.each([0, -3, 1e300, -1e300])('an option driven to %d does no harm', async (extreme) => {
  const names = 'to clamp charge mass core limit own queue couple dur'.split(' ');
  const options = names.map((name, i) => `${name}:floor(time*20)==${i}?${extreme}:2`);
  const channels = await render(`swarm(5,{swarms:2,gap:[.001,.002],${options}})`, 0.6);
  expect(channels.faults).toEqual([]);
  for (const x of channels) expect(x.every((place) => place >= 0 && place <= 128)).toBe(true);
});

test('a gap that was once enormous does not silence the swarm once it is short again', async () => {
  const [trig] = await render('swarm(3,{gap:time<.1?1e300:.01}).trig', 0.3);
  expect(triggers(trig).length).toBeGreaterThan(15);
});

test('attractors that do not fit their triggers are refused', async () => {
  expect((await refusal('swarm(3,{to:[1,2,3],trig:[1,1]})')).message).toMatch(/3 channels for 2/);
  expect((await refusal('swarm(3,{trig:1})')).message).toMatch(/`to`, which is missing/);
  expect((await refusal('swarm(3,{gap:[1,2,3]})')).message).toMatch(/`gap` must be one value or two/);
});

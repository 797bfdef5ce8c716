/** Members carry on across edits and changes of size. */
import { expect, test } from 'vitest';
import { between, peakAbove, worstError } from '../support/measure.js';
import { mono, render } from '../support/render.js';

const SWAP = 1.3037;
const AT = Math.round(SWAP * 48000);
const first = (count, signal) => `x=${signal};dup(${count},i=>x[i])`;

/** Each piece shows its first three members. `near` is how far they may stray in the first two milliseconds. */
const SWARMS = {
  kuramoto: { piece: (n, k) => first(3, `kuramoto(dup(${n},i=>200+i),${k})`), near: 0.06 },
  fireflies: { piece: (n, k) => first(3, `fireflies(dup(${n},i=>1+i/9),${k}/99).phase`), near: 1e-6 },
  boids: { piece: (n, k) => first(3, `log2(boids(${n},{cohere:${k}}))`), near: 1e-3 },
  'boids in pan': { piece: (n, k) => first(3, `boids(${n},{width:2,cohere:${k}}).pan`), near: 1e-3 },
  swarm: { piece: (n, k) => first(3, `swarm(${n},{to:[9,50,99],mass:${k}})`), near: 1e-6 },
  improvise: { piece: (n, k) => first(3, `improvise(0,{n:${n},mass:${k}}).vel`), near: 1e-6 },
  granulate: { piece: (n, k) => first(3, `granulate(sine(200)*.3,{n:${n},mass:${k}}).centre`), near: 1e-6 },
};
const EDITS = { 'a setting': [8, 5], growing: [13, 3], shrinking: [5, 3] };

test.each(Object.keys(SWARMS).flatMap((name) => Object.keys(EDITS).map((edit) => [name, edit])))(
  '%s carries on through %s',
  async (name, edit) => {
    const { piece, near } = SWARMS[name];
    const edited = piece(...EDITS[edit]);
    const untouched = await render(piece(8, 3), SWAP + 0.01);
    const strayed = async (options) => {
      const channels = await render(piece(8, 3), SWAP + 0.01, { swaps: [[SWAP, edited, options]] });
      expect(channels.faults).toEqual([]);
      return Math.max(
        ...channels.map((x, c) => worstError(x.subarray(AT, AT + 96), untouched[c].subarray(AT))),
      );
    };
    expect(await strayed({ fade: 0 })).toBeLessThan(near);
    expect(await strayed({ fade: 0, restart: 'all' })).toBeGreaterThan(5 * near);
  },
);

test('after a change of size, particles go on from where they and their attractors were', async () => {
  // With no charge and a short sight, each particle feels only its own attractor, whatever the count.
  const piece = (n) =>
    `s=swarm(${n},{gap:.01,dims:1,own:1,charge:0,limit:9,start:[10,120,120],to:[14,120],trig:[1,1]});s.hold(s.trig*(s.index==0))`;
  const places = (x) => [...new Set(x)].slice(0, 12);
  const grown = await mono(piece(2), 0.6, { swaps: [[0.105, piece(4), { fade: 0 }]] });
  expect(places(grown)).toEqual(places(await mono(piece(2), 0.6)));
  expect(places(grown)).toHaveLength(12);
});

test('boids that an edit adds start where `start` says, and join the flock', async () => {
  const piece = (n) => `boids(${n},{start:[300,400,500,5000],drag:2})`;
  const newcomer = (await render(piece(3), 6, { swaps: [[1, piece(4), { fade: 0 }]] }))[3];
  expect(newcomer[48000]).toBeCloseTo(5000, 1);
  expect(newcomer.at(-1)).toBeLessThan(2000);
});

test.each([
  ['sine(boids(N,{hi:1500})).splay()*.2', 8, 13],
  ['sine(boids(N,{hi:1500})).splay()*.2', 300, 260],
  ['kuramoto(dup(N,i=>200+i),9).splay()*.2', 8, 5],
  ['kuramoto(dup(N,i=>200+i),9).splay()*.2', 8, 40],
  ['granulate(sine(200)*min(time,.3),{n:N}).splay()', 10, 6],
  ['granulate(sine(200)*min(time,.3),{memory:N}).splay()', 1, 9],
])('%s does not click as N goes from %i to %i', async (piece, from, to) => {
  const x = await mono(piece.replace('N', from), 1.5, { swaps: [[SWAP, piece.replace('N', to)]] });
  expect(peakAbove(between(x, 1.25, 1.4), 6000)).toBeLessThan(-60);
});

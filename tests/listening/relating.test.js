import { describe, expect, test } from 'vitest';
import { triggers, worstError } from '../support/measure.js';
import { SR, mono, refusal, render } from '../support/render.js';

/** The first sample of each channel. Adding `o`, a signal of 0, keeps constants from being folded. */
const values = async (text) => (await render(`o=time*0;${text}`, 0.001)).map((channel) => channel[0]);
const near = (numbers) => numbers.map((n) => expect.closeTo(n, 4));

describe('logic', () => {
  const TABLES = {
    and: [0, 0, 0, 1],
    or: [0, 1, 1, 1],
    xor: [0, 1, 1, 0],
    nand: [1, 1, 1, 0],
    nor: [1, 0, 0, 0],
    xnor: [1, 0, 0, 1],
    implies: [1, 1, 0, 1],
    unless: [0, 0, 1, 0],
  };
  const everyGate = (args) => `[${Object.keys(TABLES).map((name) => `${name}(${args})`)}]`;

  test.each(['zadeh', 'product', 'yager'])(
    '%s logic agrees with Boole, and clips what is beyond',
    async (kind) => {
      const found = await values(everyGate(`o+[0,-2,1,5],[0,1,0,1],'${kind}'`));
      expect(found).toEqual(near(Object.values(TABLES).flat()));
    },
  );

  test('between 0 and 1 each kind follows its own equations', async () => {
    expect(await values(everyGate('o+.3,.8'))).toEqual(near([0.3, 0.8, 0.5, 0.7, 0.2, 0.5, 0.8, 0.2]));
    expect(await values(everyGate(`o+.3,.8,'product'`))).toEqual(
      near([0.24, 0.86, 0.62, 0.76, 0.14, 0.38, 0.94, 0.06]),
    );
    expect(await values(`[and(o+.7,.6,'yager'),or(o+.3,.4,'yager'),not(o+.3)]`)).toEqual(
      near([0.5, 0.5, 0.7]),
    );
  });

  test('an unknown kind is refused with the choices', async () => {
    expect(await refusal(`and(1,1,'fuzzy')`)).toMatchObject({
      at: `'fuzzy'`,
      message: expect.stringContaining(`'product'`),
    });
  });
});

describe('mappings', () => {
  test.each([
    ['linmap(x,2,10)', 4],
    ['powmap(x,2,10,3)', 2.125],
    ['logmap(x,2,10)', 2 + 8 * Math.log10(3.25)],
    ['logmap(x,2,10,1)', 4],
    ['expmap(x,2,10)', 2 * 5 ** 0.25],
  ])('%s meets its bounds and stays within them', async (call, quarter) => {
    expect(await values(`x=o+[-1,0,.25,1,2];${call}`)).toEqual(near([2, 2, quarter, 10, 10]));
  });

  test('bounds may move and cross', async () => {
    const y = await mono('linmap(.25,time,1-time)', 1);
    expect(worstError(y, (i) => 0.25 + i / SR / 2)).toBeLessThan(1e-6);
  });

  test('unmap and unexp undo them, and survive 0 and an empty range', async () => {
    const text =
      '[linmap(o+.3,9,2).unmap(9,2),expmap(o+.3,50,900).unexp(50,900),unexp(o,50,900),unmap(o,1,1)]';
    expect(await values(text)).toEqual(near([0.3, 0.3, 0, 0.5]));
  });
});

test('hysteresis switches at two different points', async () => {
  const [on, off] = await render('y=hysteresis(sine(1),-.5,.5);[y,1-y]', 1);
  expect([triggers(on)[0] / SR, triggers(off)[1] / SR]).toEqual(near([1 / 12, 7 / 12]));
});

test('delta is the change over its period, whether kept whole or as points', async () => {
  const channels = await render('[delta(time**2,.5),delta(time**2,.5,20),delta(time**2,time/2,20)]', 2);
  expect(channels.map((y) => y[1.5 * SR])).toEqual([1.25, 1.25, 1.6875].map((n) => expect.closeTo(n, 3)));
  const long = await mono('delta(time,11)', 13, { sr: 22050 });
  expect([long[5 * 22050], long.at(-1)]).toEqual([5, 11].map((n) => expect.closeTo(n, 2)));
});

test('a period of ten hours is accepted', async () => {
  expect((await mono('delta(time,36000)', 0.5)).at(-1)).toBeCloseTo(0.5, 3);
});

test('blend crossfades neighbours, cycles, and keeps the channels of its items', async () => {
  expect(await values('blend([10,20,o+40],o+[0,1.25,2.5,-1])')).toEqual(near([10, 25, 25, 40]));
  expect(await values('blend([[0,2],[4,10]],o+.5)')).toEqual(near([2, 6]));
});

test('in a loop, converge settles on its centre and diverge runs to the nearer end', async () => {
  const ends = async (response) =>
    (await render(`fb(y=>time<.1?[.45,.55]:${response}(y.lag(.05)))`, 1)).map((y) => y.at(-1));
  expect(await ends('converge')).toEqual(near([0.5, 0.5]));
  expect(await ends('diverge')).toEqual(near([0, 1]));
});

test('absorb travels between its looks, and misses what happens between them', async () => {
  const [straight, hasty] = await render('absorb(floor(time*4+.01)*8+(abs(time-.3)<.01)*99,.25,[1,3])', 0.8);
  const at = (y) => [0.2, 0.375, 0.5, 0.625].map((t) => y[t * SR]);
  expect(at(straight)).toEqual([0, 4, 8, 12].map((n) => expect.closeTo(n, 2)));
  expect(at(hasty)).toEqual([0, 7, 8, 15].map((n) => expect.closeTo(n, 2)));
});

test('relate moves each index with or against the one before, by link and effect', async () => {
  expect(await values('relate(o+.9,[1,-1,1,-1])')).toEqual(near([0.9, 0.9, 0.1, 0.1, 0.9]));
  // A high-pass filter's gain, cutoff and resonance: raising the cutoff lowers the level.
  expect(await values('relate(o+.9,[-1,-1],[1,-1,1])')).toEqual(near([0.9, 0.9, 0.9]));
  expect(await values('relate(o+.9,[1,1],[1,-1,1])')).toEqual(near([0.9, 0.1, 0.9]));
});

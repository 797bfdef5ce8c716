/** Adding channels together and placing them between two speakers. */
import { kernel } from '../dsp/kernel.ts';
import * as dsp from '../dsp/value.ts';
import { apply, signal, type Signal } from './signal.ts';

/** Up to this many channels are added one by one, which lets many small sums share one vector loop. */
const SHORT = 6;
/** Separate running totals, so that each addition need not wait for the last. */
const TOTALS = 4;

const longSum = kernel({
  name: 'sum',
  inputs: [],
  lists: ['x'],
  stateless: 'reader',
  tick(k) {
    const x = k.list('x');
    const stride = 2 * TOTALS;
    const looped = x.length > 32 ? x.length - (x.length % stride) : 0;
    const terms: dsp.Val[] = [];
    if (looped) {
      const totals = Array.from({ length: TOTALS }, () => k.variable(0));
      k.loop(
        looped,
        (i) => totals.forEach((total, j) => total.set(total.get().add(x.pair(i.add(2 * j))))),
        stride,
      );
      terms.push(...totals.map((total) => total.get()));
    }
    for (let i = looped; i + 1 < x.length; i += 2) terms.push(x.pair(i));
    while (terms.length > 1) terms.push(dsp.add(...terms.splice(0, 2)));
    const total = dsp.sumOfPair(terms[0]);
    return x.length % 2 ? total.add(x.at(x.length - 1)) : total;
  },
});

/** The sum of all channels. */
export function total(x: Signal): Signal {
  if (x.length > SHORT && !x.numbers) return apply(longSum, { x });
  let sum = x.at(0);
  for (let i = 1; i < x.length; i++) sum = sum.add(x.at(i));
  return sum;
}

export const average = (x: Signal): Signal => total(x).mul(1 / x.length);

/** Spaces the channels evenly from left to right, each at constant power. */
export function spread(x: Signal): Signal {
  const position = (i: number): number => (x.length === 1 ? 0.5 : i / (x.length - 1));
  const right = x.channels.map((_, i) => Math.sin((position(i) * Math.PI) / 2));
  return signal([total(x.mul([...right].reverse())), total(x.mul(right))]);
}

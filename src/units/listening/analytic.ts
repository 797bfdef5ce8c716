/** A signal as a point that turns in the plane, which has a size and a speed at every sample. */
import type { Tick } from '../../dsp/kernel.ts';
import { TAU, atan2 } from '../../dsp/maths.ts';
import { abs, add, clip, select, sqrt, sub, type Val } from '../../dsp/value.ts';
import { kernelUnit } from '../../graph/unit.ts';
import { heard, previousSample } from './followers.ts';

// Olli Niemitalo's two chains of all-passes, whose outputs stay a quarter of a cycle apart.
const REAL = [0.16177741706363166, 0.7330669013033557, 0.9453630196680628, 0.99060051416704];
const IMAGINARY = [0.479441116082962, 0.8762435898950486, 0.9766029691687166, 0.997499404122034];
const credit = 'Hilbert filter: Olli Niemitalo';

/** y[n] = c·(x[n] + y[n−2]) − x[n−2], once for each coefficient. */
function allPassChain(k: Tick, name: string, input: Val, coefficients: readonly number[]): Val {
  return coefficients.reduce((x, c, i) => {
    const older = k.state(`${name} ${i} older`);
    const y = x.mul(c).add(older.get());
    older.set(previousSample(k, `${name} ${i} newer`, y.mul(c).sub(x)));
    return y;
  }, input);
}

/** The filters ring for seconds, so one huge sample would keep overflowing the squares taken of them. */
const LARGEST = 1e30;

export function analytic(k: Tick, input: Val): { re: Val; im: Val } {
  const x = clip(input, -LARGEST, LARGEST);
  return {
    re: allPassChain(k, 'real', x, REAL),
    im: previousSample(k, 'late', allPassChain(k, 'imaginary', x, IMAGINARY)),
  };
}

export function instantAmplitude(k: Tick, x: Val): Val {
  const { re, im } = analytic(k, x);
  return sqrt(add(re.squared(), im.squared()));
}

export const magnitude = kernelUnit({
  name: 'magnitude',
  doc: 'The instantaneous amplitude of x: its envelope, with no smoothing.',
  example: 'noise().bpf(3000)*magnitude(sine([220,223]).mean())*.3',
  credit,
  params: { x: heard },
  tick: (k, { x }) => instantAmplitude(k, x),
});

export const frequency = kernelUnit({
  name: 'frequency',
  doc: 'The instantaneous frequency of x in Hz, with no smoothing; it is steady only for a single partial.',
  example: 'x=sine(330+sine(4)*30);(x+sine(frequency(x)*1.5))*.1',
  credit,
  params: { x: heard },
  tick(k, { x }) {
    const { re, im } = analytic(k, x);
    const [lastRe, lastIm] = [previousSample(k, 'last real', re), previousSample(k, 'last imaginary', im)];
    // The angle between two points needs no unwrapping, as a difference of two phases would.
    const [along, across] = [add(re.mul(lastRe), im.mul(lastIm)), sub(im.mul(lastRe), re.mul(lastIm))];
    return select(abs(along).add(abs(across)).gt(1e-30), atan2(across, along).mul(k.sr / TAU), 0);
  },
});

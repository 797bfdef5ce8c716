/** Bounded saturators (Sanfilippo's equations 4.16 to 4.19). Each has slope 1 at 0, as `tanh` does. */
import { abs, clip, sqrt, sub, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { kernelUnit, type Unit } from '../../graph/unit.ts';

const ZAVALISHIN = 'Zavalishin, The Art of VA Filter Design';

const saturator = (name: string, doc: string, credit: string, curve: (x: Val) => Val): Unit =>
  kernelUnit({
    name,
    doc,
    credit,
    example: `${name}(sine([55,83]).sum()*(3+2*sine(.2)))*.2`,
    params: { x: param.signal('the input') },
    stateless: 'pure',
    tick: (_, { x }) => curve(x),
  });

/** Far past where the curves are flat, and small enough to square. */
const bounded = (x: Val): Val => clip(x, -1e100, 1e100);

export const sinatan = saturator(
  'sinatan',
  'A soft limit at ±1, gentler than tanh: x/√(1 + x²).',
  ZAVALISHIN,
  (x) => bounded(x).div(sqrt(bounded(x).squared().add(1))),
);

export const parabolic = saturator(
  'parabolic',
  'A soft limit that reaches ±1 at ±2: x·(1 − |x|/4).',
  ZAVALISHIN,
  (x) => {
    const inside = clip(x, -2, 2);
    return inside.mul(sub(1, abs(inside).mul(0.25)));
  },
);

export const hyperbolic = saturator(
  'hyperbolic',
  'The gentlest soft limit at ±1: x/(1 + |x|).',
  ZAVALISHIN,
  (x) => bounded(x).div(abs(bounded(x)).add(1)),
);

export const cubic = saturator(
  'cubic',
  'A soft limit that reaches ±⅔ at ±1, and until then adds only a third harmonic: x − x³/3.',
  'Sullivan 1990',
  (x) => {
    const inside = clip(x, -1, 1);
    return inside.mul(sub(1, inside.squared().mul(1 / 3)));
  },
);

/** Kinds of parameter that the swarms share. */
import { PieceError } from '../../errors.ts';
import { param, type About, type Param } from '../../graph/params.ts';
import type { Signal } from '../../graph/signal.ts';

/** A signal that belongs to a whole swarm, and so has one channel. */
export function single(doc: string, about: About = {}): Param<Signal> {
  const spec = param.signal(doc, about);
  return {
    ...spec,
    read(value, what) {
      const result = spec.read(value, what);
      if (result.length > 1) throw new PieceError(`${what} must have one channel, not ${result.length}.`);
      return result;
    },
  };
}

/** The two ends of a range; a single value stands for both. */
export function ends(doc: string, about: About = {}): Param<Signal> {
  const spec = param.signal(doc, about);
  return {
    ...spec,
    read(value, what) {
      const result = spec.read(value, what);
      if (result.length > 2) throw new PieceError(`${what} must be one value or two, not ${result.length}.`);
      return result.resized(2);
    },
  };
}

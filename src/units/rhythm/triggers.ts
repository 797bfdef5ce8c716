/** How units take their triggers. */
import type { Tick } from '../../dsp/kernel.ts';
import { both, min, select, type Val } from '../../dsp/value.ts';
import { param, type Argument, type Derived, type Param } from '../../graph/params.ts';
import { Signal } from '../../graph/signal.ts';
import { beat } from './pulses.ts';

/** A default of `beat(…args)`. */
export const onBeat = (...args: number[]): Derived => ({
  shown: `beat(${args.map((n) => String(n).replace(/^0\./, '.')).join()})`,
  value: () => beat(...args),
});

/** A signal parameter that takes from a pattern, or from each pattern of an array, what `use` picks. */
function reading(use: (x: Signal) => Signal): (doc: string, fallback?: Derived) => Param<Signal> {
  const convert = (x: Argument): Argument =>
    Array.isArray(x) ? x.map(convert) : x instanceof Signal ? use(x) : x;
  return (doc, fallback) => {
    const plain = param.signal(doc, { default: fallback });
    return { ...plain, read: (value, what) => plain.read(convert(value), what) };
  };
}

export const triggerParam = reading((x) => x.parts.trig ?? x);
export const gateParam = reading((x) => x.parts.gate ?? x);
/** For drums, to which a pattern's values are strengths. A swarm's, which come with a phase, are not. */
export const hitParam = reading((x) => {
  const { trig, phase } = x.parts as Partial<Signal['parts']>;
  return trig && !phase ? trig.mul(x) : (trig ?? x);
});

/** `result` with the timing of `source`, so that a pattern stays one after its values are mapped. */
export const timedAs = (source: Signal, result: Signal): Signal =>
  result.with(
    Object.fromEntries(Object.entries(source.parts).filter(([name]) => /^(trig|gate)$/.test(name))),
  );

/**
 * When a trigger strikes, and how hard. A single sample strikes with its height, up to 1. Anything longer
 * counts as 1, because the first sample of a slow wave says nothing about it.
 */
export function strike(k: Tick, trig: Val): { struck: Val; strength: Val } {
  const struck = k.rose('high', trig);
  const [justStruck, held] = [k.state('struck'), k.state('strength')];
  const strength = select(struck, min(trig, 1), select(both(justStruck.get(), trig.gt(0)), 1, held.get()));
  justStruck.set(struck);
  held.set(strength);
  return { struck, strength };
}

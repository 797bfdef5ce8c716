/** Parameters of units: what they accept, their defaults, and the checks that follow from both. */
import { PieceError } from '../errors.ts';
import { suggestion } from '../suggest.ts';
import { LIMITS } from '../limits.ts';
import { Signal, signal, type Source } from './signal.ts';

/** A function written in the piece. */
export interface Callback {
  (...args: Argument[]): Argument;
  /** True when it is a unit passed by name that needs no arguments, as in `dup(4, noise)`. */
  readonly bare?: boolean;
}

/** What a piece can pass to a unit, or get back. */
export type Argument =
  Source | string | Callback | undefined | readonly Argument[] | { readonly [key: string]: Argument };

/** A default that depends on earlier arguments or on other units, with the text that the reference shows. */
export interface Derived {
  readonly shown: string;
  value(earlier: Readonly<Record<string, Signal>>): Argument;
}

export interface About {
  readonly default?: number | string | readonly number[] | Derived;
  /** The physical unit, such as `Hz`. */
  readonly unit?: string;
  readonly min?: number;
  readonly max?: number;
  /** For text: the only values allowed. */
  readonly choices?: readonly string[];
}

export interface Param<T = unknown> extends About {
  readonly kind: 'signal' | 'number' | 'count' | 'text' | 'function' | 'options' | 'any';
  readonly doc: string;
  readonly optional?: boolean;
  /** For options: the keys. */
  readonly keys?: Params;
  /** Checks and converts; `what` names the parameter in messages. */
  read(value: Argument, what: string): T;
}

export type Params = Readonly<Record<string, Param>>;
export type Values<P extends Params> = { readonly [K in keyof P]: ReturnType<P[K]['read']> };

export function describeValue(value: Argument): string {
  if (value instanceof Signal) return 'a signal';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' ? 'an object' : String(value);
}

const wrong = (what: string, wanted: string, value: Argument): PieceError =>
  new PieceError(`${what} must be ${wanted}, not ${describeValue(value)}.`);

/** Checks that `value` makes channels. */
export function toSignal(value: Argument, what: string): Signal {
  const check = (item: Argument): void => {
    if (Array.isArray(item)) item.forEach(check);
    else if (typeof item !== 'number' && !(item instanceof Signal))
      throw wrong(what, 'a number or a signal', item);
  };
  check(value);
  return signal(value as Source);
}

function toNumber(value: Argument, what: string, { min = -Infinity, max = Infinity, unit }: About): number {
  const numbers = value instanceof Signal ? value.numbers : undefined;
  const plain = numbers?.length === 1 ? numbers[0] : value;
  if (typeof plain !== 'number' || !Number.isFinite(plain)) throw wrong(what, 'a plain number', plain);
  const suffix = unit ? ` ${unit}` : '';
  if (plain < min) throw wrong(what, `at least ${min}${suffix}`, plain);
  if (plain > max) throw wrong(what, `at most ${max}${suffix}`, plain);
  return plain;
}

export const param = {
  /** A number, a signal, or an array of them. */
  signal: (doc: string, about: About = {}): Param<Signal> => ({
    kind: 'signal',
    doc,
    ...about,
    read(value, what) {
      const result = toSignal(value, what);
      if (result.channels.includes(NaN)) throw wrong(what, 'a number or a signal', NaN);
      return result;
    },
  }),

  /** Like `signal`, but NaN passes through as it does in JavaScript's own maths. */
  operand: (doc: string, about: About = {}): Param<Signal> => ({
    kind: 'signal',
    doc,
    ...about,
    read: toSignal,
  }),

  /** A number fixed at evaluation. */
  number: (doc: string, about: About = {}): Param<number> => ({
    kind: 'number',
    doc,
    ...about,
    read: (value, what) => toNumber(value, what, about),
  }),

  /** A whole number fixed at evaluation; by default from 1 to the channel limit. */
  count: (doc: string, about: About = {}): Param<number> => ({
    kind: 'count',
    doc,
    ...about,
    read(value, what) {
      const count = toNumber(value, what, { min: 1, max: LIMITS.channels, ...about });
      if (!Number.isInteger(count)) throw wrong(what, 'a whole number', count);
      return count;
    },
  }),

  text: (doc: string, about: About = {}): Param<string> => ({
    kind: 'text',
    doc,
    ...about,
    read(value, what) {
      if (typeof value !== 'string') throw wrong(what, 'text in quotes', value);
      if (about.choices && !about.choices.includes(value)) {
        throw wrong(what, `one of ${about.choices.map((choice) => `'${choice}'`).join(', ')}`, value);
      }
      return value;
    },
  }),

  function: (doc: string): Param<Callback> => ({
    kind: 'function',
    doc,
    read(value, what) {
      if (typeof value !== 'function') throw wrong(what, 'a function, such as `x => x`', value);
      return value;
    },
  }),

  /** An object of named settings, which may be left out. */
  options: <P extends Params>(doc: string, keys: P): Param<Values<P>> => ({
    kind: 'options',
    doc,
    keys,
    default: { shown: '{}', value: () => ({}) },
    read(value, what) {
      if (typeof value !== 'object' || Array.isArray(value) || value instanceof Signal) {
        throw wrong(what, `an object, such as {${Object.keys(keys)[0]}: …}`, value);
      }
      const given = value as Readonly<Record<string, Argument>>;
      const unknown = Object.keys(given).find((key) => !Object.hasOwn(keys, key));
      if (unknown !== undefined) {
        const hint = suggestion(unknown, Object.keys(keys)) || ` It takes ${Object.keys(keys).join(', ')}.`;
        throw new PieceError(`${what} has no \`${unknown}\`.${hint}`);
      }
      const values: Record<string, unknown> = {};
      for (const [key, spec] of Object.entries(keys)) {
        values[key] = readParam(spec, given[key], `The option \`${key}\``, values);
      }
      return values as Values<P>;
    },
  }),

  /** Passed on unchecked. */
  any: (doc: string, about: About = {}): Param<Argument> => ({
    kind: 'any',
    doc,
    ...about,
    read: (value) => value,
  }),

  /** Makes a parameter with no default one that may be left out. */
  optional: <T>(spec: Param<T>): Param<T | undefined> => ({ ...spec, optional: true }),
};

const isDerived = (fallback: About['default']): fallback is Derived =>
  typeof fallback === 'object' && 'shown' in fallback;

export const isRequired = (spec: Param): boolean => spec.default === undefined && !spec.optional;

/** The default as a piece would write it. */
export function shownDefault({ default: fallback }: Param): string | undefined {
  if (fallback === undefined || isDerived(fallback)) return fallback?.shown;
  if (typeof fallback === 'number') return String(fallback).replace(/^(-?)0\./, '$1.');
  return typeof fallback === 'string' ? `'${fallback}'` : JSON.stringify(fallback);
}

export function readParam(
  spec: Param,
  given: Argument,
  what: string,
  earlier: Record<string, unknown>,
): unknown {
  if (given !== undefined) return spec.read(given, what);
  if (isRequired(spec)) throw new PieceError(`${what} is missing: ${spec.doc}.`);
  const value = isDerived(spec.default)
    ? spec.default.value(earlier as Record<string, Signal>)
    : spec.default;
  return value === undefined ? undefined : spec.read(value, what);
}

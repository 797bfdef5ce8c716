/** A unit is defined once. Its calls, checks, completion and reference entry all come from that definition. */
import type { Kernel, Tick, TickResult } from '../dsp/kernel.ts';
import type { Val } from '../dsp/value.ts';
import { PieceError, type Span } from '../errors.ts';
import { builder } from './builder.ts';
import { readParam, shownDefault, type Argument, type Params, type Values } from './params.ts';
import { apply, type Signal } from './signal.ts';

export interface UnitInfo {
  readonly name: string;
  /** One sentence. */
  readonly doc: string;
  /** A whole piece that plays. */
  readonly example: string;
  readonly params: Params;
  /** Companion signals on the result, each with a few words. */
  readonly parts?: Readonly<Record<string, string>>;
  /** Where the method comes from. */
  readonly credit?: string;
  /** Units of one family keep their state when an edit exchanges one for another. */
  readonly family?: string;
  /** Its channels affect each other, as in a mix or a swarm. */
  readonly mixes?: boolean;
  /** Used without parentheses, like `time`. */
  readonly value?: boolean;
  /** The last parameter may be repeated; the repeats reach `build` as its second argument. */
  readonly variadic?: boolean;
}

export interface Unit<R extends Argument = Argument> {
  (...args: Argument[]): R;
  readonly info: UnitInfo;
}

export function signature({ name, params, value, variadic }: UnitInfo): string {
  if (value) return name;
  const shown = Object.entries(params).map(([key, spec]) => {
    const fallback = shownDefault(spec);
    return fallback === undefined ? key + (spec.optional ? '?' : '') : `${key}=${fallback}`;
  });
  return `${name}(${[...shown, ...(variadic ? ['…'] : [])].join(', ')})`;
}

/** Where argument `index` of the piece's current call is written, counting the `x` of `x.f()` as 0. */
export function argumentSpan(index: number): Span | undefined {
  const { site, skipped } = builder().call;
  return site.args[index - skipped];
}

function readArguments<P extends Params>(info: UnitInfo, args: Argument[]): Values<P> {
  const entries = Object.entries(info.params);
  const place = (index: number): Span | undefined =>
    builder().call.unit === info.name ? argumentSpan(index) : undefined;
  if (args.length > entries.length && !info.variadic) {
    const most = entries.length === 1 ? '1 argument' : `${entries.length || 'no'} arguments`;
    throw new PieceError(
      `\`${signature(info)}\` takes ${most}, but was given ${args.length}.`,
      place(entries.length),
    );
  }
  const values: Record<string, unknown> = {};
  entries.forEach(([key, spec], index) => {
    try {
      values[key] = readParam(spec, args[index], `\`${key}\` of \`${info.name}\``, values);
    } catch (error) {
      if (error instanceof PieceError) error.span ??= place(index);
      throw error;
    }
  });
  return values as Values<P>;
}

/** A unit composed from kernels and other units. */
export function unit<P extends Params, R extends Argument = Signal>(
  spec: UnitInfo & { readonly params: P; build(values: Values<P>, repeats: Argument[]): R },
): Unit<R> {
  const count = Object.keys(spec.params).length;
  const call = (...args: Argument[]): R => spec.build(readArguments<P>(spec, args), args.slice(count));
  return Object.assign(call, { info: spec });
}

type KernelTraits<I extends string> = Omit<Kernel<I>, 'name' | 'inputs' | 'tick' | 'lists' | 'widths'>;

/** A unit that is one kernel, all of whose parameters are signals. */
export function kernelUnit<P extends Params>(
  spec: UnitInfo &
    KernelTraits<NoInfer<keyof P & string>> & {
      readonly params: P;
      tick(k: Tick, inputs: Readonly<Record<keyof P & string, Val>>): TickResult;
    },
): Unit<Signal> {
  const kernel: Kernel = { ...spec, inputs: Object.keys(spec.params) };
  return unit({ ...spec, build: (values) => apply(kernel, values as Record<string, Signal>) });
}

const isUnit = (x: unknown): x is Unit => typeof x === 'function' && 'info' in x;

/** Units by the heading that the reference lists them under. */
export type Sections = Readonly<Record<string, readonly Unit[]>>;

/** The units that modules export, alone or in arrays. */
export const unitsOf = (...modules: object[]): Unit[] =>
  modules.flatMap((module) => Object.values(module).flat().filter(isUnit));

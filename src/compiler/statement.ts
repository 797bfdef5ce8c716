/** What tracing produces: effects in order, over expressions that are computed when first needed. */
import { Val, nextSerial, raw, type Address } from '../dsp/value.ts';

export type Statement =
  /** Fixes a value at this point, as a read of memory must be. Dropped if nothing uses it. */
  | { readonly kind: 'let'; readonly target: Val; readonly value: Val }
  | { readonly kind: 'set'; readonly target: Val; readonly value: Val }
  /** For the rest of the block, `target` is fetched by `value` instead of being computed. */
  | { readonly kind: 'alias'; readonly target: Val; readonly value: Val }
  | Write
  | Branch
  | Loop
  | { readonly kind: 'exit'; readonly test: Val };

interface Effect {
  /** Set if it may be done for two samples at once, whenever this value can be. */
  follows?: Val;
}

export interface Branch extends Effect {
  readonly kind: 'if';
  readonly test: Val;
  readonly then: Statement[];
  readonly otherwise: Statement[];
}

export interface Write extends Effect {
  readonly kind: 'store';
  readonly address: Address;
  readonly index: Val | undefined;
  readonly value: Val;
  /** Stores one half of the vector; both if undefined. */
  readonly half?: 0 | 1;
  /** Asked once everything has been traced. */
  readonly needed?: () => boolean;
}

export interface Loop {
  readonly kind: 'loop';
  /** Counts bytes, eight to a cell, so that it can index memory as it is. */
  readonly counter: Val;
  readonly end: Val;
  readonly step: number;
  readonly body: Statement[];
  /** Set when it runs over a batch's channels, whose constants then come from tables. */
  readonly overChannels: boolean;
  readonly serial: number;
  /** How many constants may be kept in registers while it runs. */
  readonly spareRegisters?: number;
}

export const CELL = 8;

export function expressionsOf(statement: Statement): (Val | undefined)[] {
  if (statement.kind === 'store') return [statement.index, statement.value];
  if (statement.kind === 'loop') return [statement.end];
  return [statement.kind === 'if' || statement.kind === 'exit' ? statement.test : statement.value];
}

const NO_STATEMENTS: readonly Statement[] = [];

export function statementsIn(statement: Statement): readonly Statement[] {
  if (statement.kind === 'if') return [...statement.then, ...statement.otherwise];
  return statement.kind === 'loop' ? statement.body : NO_STATEMENTS;
}

export const int = (n: number): Val => new Val('i32.const', [], [n]);
export const intLocal = (): Val => new Val('local.i32');
export const vectorLocal = (): Val => new Val('local');

export const isInteger = ({ op }: Val): boolean =>
  op.startsWith('i32.') || op === 'local.i32' || op === 'i64x2.bitmask' || op === 'i32x4.extract_lane';

/** The function's argument: how many frames to render. */
export const FRAMES = new Val('local.i32');

export const at = (address: Address, bytes: number): Address => ({
  space: address.space,
  offset: address.offset + bytes,
});
export const absolute = (offset: number): Address => ({ space: 'absolute', offset });

export const addIndex = (a: Val | undefined, b: Val | undefined): Val | undefined =>
  a && b ? raw('i32.add', a, b) : (a ?? b);

const load = (op: string, address: Address, index: Val | undefined): Val =>
  new Val(op, [index ?? int(0)], [], address);
export const loadPair = (address: Address, index?: Val): Val => load('v128.load', address, index);
/** One cell in both halves. */
export const loadOne = (address: Address, index?: Val): Val => load('v128.load64_splat', address, index);
export const loadInt = (address: Address, index?: Val): Val => load('i32.load', address, index);
export const loadTwo = (address: Address, first: Val, second: Val): Val =>
  new Val('v128.load64_lane', [second, load('v128.load64_zero', address, first)], [1], address);

/** The low 32 bits of one half. */
export const intOf = (bits: Val, half: number): Val => new Val('i32x4.extract_lane', [bits], [2 * half]);

/** A byte counter as a count of cells. */
export const cellsOf = (counter: Val): Val =>
  raw('f64x2.splat', raw('f64.convert_i32_s', counter)).mul(1 / CELL);

export function newLoop(end: Val, step: number, overChannels = false): Loop {
  return { kind: 'loop', counter: intLocal(), end, step, body: [], overChannels, serial: nextSerial() };
}

/** Appends a `let` and gives its value. */
export function pin(body: Statement[], value: Val): Val {
  const target = vectorLocal();
  body.push({ kind: 'let', target, value });
  return target;
}

/** Copies `cells` cells, as a loop if there are many. */
export function copyCells(
  body: Statement[],
  from: Address,
  fromIndex: Val | undefined,
  to: Address,
  toIndex: Val | undefined,
  cells: number,
): void {
  const even = cells - (cells % 2);
  if (even > 16) {
    const loop = newLoop(int(even * CELL), 2 * CELL);
    const value = loadPair(from, addIndex(fromIndex, loop.counter));
    loop.body.push({ kind: 'store', address: to, index: addIndex(toIndex, loop.counter), value });
    body.push(loop);
  } else {
    for (let i = 0; i < even * CELL; i += 2 * CELL) {
      body.push({
        kind: 'store',
        address: at(to, i),
        index: toIndex,
        value: loadPair(at(from, i), fromIndex),
      });
    }
  }
  if (even < cells) {
    body.push({
      kind: 'store',
      address: at(to, even * CELL),
      index: toIndex,
      value: loadOne(at(from, even * CELL), fromIndex),
      half: 0,
    });
  }
}

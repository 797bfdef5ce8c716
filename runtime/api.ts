/** What the public API has in both hosts. Its contract is in runtime/types/. */
import { lineAndColumn, type Problem } from '../src/errors.ts';
import { SUPERCOLLIDER_NOTE, looksLikeSuperCollider } from '../src/language/supercollider.ts';
import * as links from '../src/link/link.ts';
import type * as Public from './types/common.js';

export const makeLink: typeof Public.makeLink = links.makeLink;
export const readLink: typeof Public.readLink = links.readLink;

export class PieceError extends Error implements Public.PieceError {
  override name = 'PieceError';
  readonly line: number;
  readonly column: number;
  readonly from: number;
  readonly to: number;

  constructor(
    readonly text: string,
    { message, span }: Problem,
  ) {
    super(looksLikeSuperCollider(text) ? `${message} ${SUPERCOLLIDER_NOTE}` : message);
    ({ from: this.from, to: this.to } = span);
    ({ line: this.line, column: this.column } = lineAndColumn(text, span.from));
  }
}

export function checkText(text: unknown): void {
  if (typeof text !== 'string') throw new TypeError(`A piece must be a string, not ${typeof text}.`);
}

export function checkNumber(
  name: string,
  value: unknown,
  { min = -Infinity, max = Infinity, whole = false } = {},
): void {
  const isNumber = whole ? Number.isInteger(value) : Number.isFinite(value);
  if (isNumber && (value as number) >= min && (value as number) <= max) return;
  const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : '';
  const given = typeof value === 'string' ? `"${value}"` : String(value);
  throw new RangeError(`\`${name}\` must be a ${whole ? 'whole ' : ''}number${range}, not ${given}.`);
}

/** Numbers as they are written in a piece: finding them, and writing another value in the same manner. */
import type { Span } from '../../src/errors.ts';
import { callOf, nodesNamed, textOf, type Source, type SyntaxNode, type Tree } from './syntax.ts';

export interface Literal extends Span {
  /** With its minus sign, if it has one. */
  readonly written: string;
  readonly value: number;
  /** A minus sign would not parse here, as in `a-1` or `2**x`. */
  readonly unsigned: boolean;
  /** It is the value of a `slider`. */
  readonly slides: boolean;
}

export const valueOf = (written: string): number =>
  (written.startsWith('-') ? -1 : 1) * Number(written.replace(/^-|_/g, ''));

/** The literal that a node is, if it is one. */
export function asLiteral(node: SyntaxNode, source: Source): Literal | undefined {
  const { from, to, parent } = node;
  const written = textOf(source, node);
  if (!/^-?[\d.]/.test(written) || !Number.isFinite(valueOf(written))) return undefined;
  const call = parent?.name === 'ArgList' ? callOf(parent, source) : undefined;
  return {
    from,
    to,
    written,
    value: valueOf(written),
    unsigned:
      textOf(source, { from: Math.max(0, from - 1), to: from }) === '-' ||
      /^\s*(\*\*|\.)/.test(textOf(source, { from: to, to: to + 8 })),
    slides: call?.name === 'slider' && !call.method && call.args[0].from === from,
  };
}

export function literalsIn(tree: Tree, source: Source, within?: Span): Literal[] {
  return nodesNamed(tree, ['Number'], within).flatMap((node) => {
    const signed = node.parent?.name === 'UnaryExpression' ? asLiteral(node.parent, source) : undefined;
    return signed ?? asLiteral(node, source) ?? [];
  });
}

/** The literal that holds or touches `position`. */
export const literalAt = (tree: Tree, source: Source, position: number): Literal | undefined =>
  literalsIn(tree, source, { from: position, to: position + 1 }).find(
    ({ from, to }) => from <= position && position <= to,
  );

const withoutLeadingZero = (written: string): string => written.replace(/^(-?)0\./, '$1.');

/** `toFixed`, which never gives a negative zero. */
const fixed = (value: number, decimals: number): string =>
  value.toFixed(Math.min(decimals, 100)).replace(/^-(?=[0.]*$)/, '');

/**
 * The literal moved by so many steps of its last digit. One written with a single digit, such as `.2` or `1e3`,
 * gains a second, unless it is a plain whole number, which may be counting something.
 */
export function stepped(
  { written, value, unsigned }: Pick<Literal, 'written' | 'value' | 'unsigned'>,
  steps: number,
): string {
  const least = unsigned ? 0 : -Infinity;
  const radix = /^-?(0[xob])/i.exec(written)?.[1];
  if (radix) {
    const moved = Math.max(least, value + steps);
    const base = { x: 16, o: 8, b: 2 }[radix[1].toLowerCase()];
    return `${moved < 0 ? '-' : ''}${radix}${Math.abs(moved).toString(base)}`;
  }
  const [, mantissa, exponent] = /^([^e]*)(.*)$/i.exec(written.replaceAll('_', '')) as string[];
  const places = mantissa.split('.')[1]?.length ?? 0;
  const coarse = mantissa.replace(/^-?0?\.?/, '').length === 1 && (places > 0 || exponent !== '');
  const decimals = places + Number(coarse);
  const moved = fixed(Math.max(least, Number(mantissa) + steps / 10 ** decimals), decimals);
  const point = mantissa.endsWith('.') && !decimals ? '.' : '';
  return (/^-?0\./.test(mantissa) ? moved : withoutLeadingZero(moved)) + point + exponent;
}

/** A slider has between 200 and 2,000 positions, all of them round numbers. */
export const sliderStep = (lo: number, hi: number): number =>
  10 ** Math.floor(Math.log10(Math.abs(hi - lo) / 200));

/** A slider's value, held between its ends and written as briefly as its step allows. */
export function sliderText(value: number, lo: number, hi: number): string {
  const step = sliderStep(lo, hi);
  const [least, most] = [Math.min(lo, hi), Math.max(lo, hi)];
  const rounded = Number((Math.round(value / step) * step).toPrecision(12));
  const held = value <= least ? least : value >= most ? most : Math.max(least, Math.min(most, rounded));
  return withoutLeadingZero(String(held));
}

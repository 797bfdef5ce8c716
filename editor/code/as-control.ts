/**
 * A number that is played as a control is a signal. Most things that need a plain number then refuse it, but two
 * change silently: a delay with no `max` holds only so many seconds, and `Array(n)` has one item.
 */
import { SECTIONS, UNITS } from '../../src/units/index.ts';
import type { Literal } from './literals.ts';
import { callOf, callsAround, nodesNamed, textOf, type SyntaxNode, type Tree } from './syntax.ts';

const SIGNAL_DELAY_SECONDS = 2;

/** Units that may give a plain number back. */
const ARITHMETIC = new Set([...SECTIONS.Maths, ...SECTIONS.Structure].map(({ info }) => info.name));

/** The time arguments of the delays that are given no `max`. */
function unboundedTimes(tree: Tree, text: string): SyntaxNode[] {
  return nodesNamed(tree, ['ArgList']).flatMap((list) => {
    const call = callOf(list, text);
    const names = Object.keys(UNITS.get(call?.name ?? '')?.info.params ?? {});
    if (!call || !names.includes('max')) return [];
    const argument = (name: string): SyntaxNode | undefined =>
      call.args[names.indexOf(name) - Number(call.method)];
    return argument('max') ? [] : (argument('t') ?? []);
  });
}

const arrayLengths = (tree: Tree, text: string): SyntaxNode[] =>
  nodesNamed(tree, ['ArgList']).filter(
    (list) => list.prevSibling && textOf(text, list.prevSibling) === 'Array',
  );

/** The highest value at which the literal is sure to sound the same as a control; −Infinity if there is none. */
export function highestAsControl(tree: Tree, text: string, literal: Literal): number {
  const sizes = [...unboundedTimes(tree, text), ...arrayLengths(tree, text)];
  const holder = sizes.find(({ from, to }) => from <= literal.from && literal.to <= to);
  if (holder) return holder.to - holder.from === literal.written.length ? SIGNAL_DELAY_SECONDS : -Infinity;
  const viaVariable = sizes.some((size) =>
    nodesNamed(tree, ['VariableName'], size).some(({ from }) => from >= size.from),
  );
  const [call] = callsAround(tree, text, literal.to);
  const feedsSignal = call && UNITS.has(call.name) && !ARITHMETIC.has(call.name);
  return viaVariable && !feedsSignal ? -Infinity : Infinity;
}

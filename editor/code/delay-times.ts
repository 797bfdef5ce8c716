/**
 * A delay whose time is a signal holds only so many seconds, and a number that is played as a control is a signal.
 * This works out how far such a number can go before that would change the piece.
 */
import { SECTIONS, UNITS } from '../../src/units/index.ts';
import type { Literal } from './literals.ts';
import { callOf, callsAround, nodesNamed, type SyntaxNode, type Tree } from './syntax.ts';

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

/** The highest value at which the literal is sure to sound the same as a control; −Infinity if there is none. */
export function highestAsControl(tree: Tree, text: string, literal: Literal): number {
  const times = unboundedTimes(tree, text);
  const holder = times.find(({ from, to }) => from <= literal.from && literal.to <= to);
  if (holder) return holder.to - holder.from === literal.written.length ? SIGNAL_DELAY_SECONDS : -Infinity;
  const viaVariable = times.some((time) => nodesNamed(tree, ['VariableName'], time).length > 0);
  const [call] = callsAround(tree, text, literal.to);
  const feedsSignal = call && UNITS.has(call.name) && !ARITHMETIC.has(call.name);
  return viaVariable && !feedsSignal ? -Infinity : Infinity;
}

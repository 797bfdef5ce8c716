/** The help that appears while editing. With the units' definitions behind it, this is loaded on first use. */
import type { EditorState } from '@codemirror/state';
import type { Tooltip } from '@codemirror/view';
import { signature, type UnitInfo } from '../../src/graph/unit.ts';
import { UNITS } from '../../src/units/index.ts';
import { callsAround, textOf, treeOf } from '../code/syntax.ts';
import type { App } from '../contract.ts';
import { element, prose } from '../dom.ts';
import { card } from './card.ts';
import { optionAt, ownNames } from './completion.ts';
import { describeParam } from './entries.ts';

export { complete } from './completion.ts';

/** A name of the piece's own hides the unit, though not as a method. */
const unitNamed = (state: EditorState, name: string, method: boolean): UnitInfo | undefined =>
  !method && ownNames(state).has(name) ? undefined : UNITS.get(name)?.info;

export function hover(app: App, position: number, side: -1 | 1): Tooltip | null {
  const { state } = app.view;
  const node = treeOf(state).resolveInner(position, side);
  const method = node.name === 'PropertyName';
  const info = (method || node.name === 'VariableName') && unitNamed(state, textOf(state.doc, node), method);
  return info ? { pos: node.from, end: node.to, create: () => ({ dom: card(app, info) }) } : null;
}

/** The signature of the call that the cursor is in, with the present parameter marked and explained. */
export function signatureHelp(state: EditorState): (Node | string)[] {
  const { head } = state.selection.main;
  const [call] = callsAround(treeOf(state), state.doc, head);
  const info = call && unitNamed(state, call.name, call.method);
  if (!info) return [];
  const params = Object.entries(info.params);
  const index = info.variadic ? Math.min(call.index, params.length - 1) : call.index;
  const shown = params.flatMap(([name, param], i) => {
    const written = signature({ ...info, name: '', variadic: false, params: { [name]: param } }).slice(1, -1);
    return [i ? ', ' : '', i === index ? element('mark', {}, written) : written];
  });
  const code = element(
    'code',
    {},
    element('b', { className: 'tok-call' }, info.name),
    '(',
    ...shown,
    info.variadic ? ', …)' : ')',
  );
  const param = params[index]?.[1];
  const key = optionAt(state, head) ?? '';
  const option = param?.keys && Object.hasOwn(param.keys, key) ? param.keys[key] : undefined;
  const words = option ? `\`${key}\`: ${describeParam(option)}` : param ? describeParam(param) : info.doc;
  return [code, element('span', {}, ...prose(words))];
}

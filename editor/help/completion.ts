/** Completes units as functions and methods, option keys, choices, and the piece's own names. */
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import type { EditorState } from '@codemirror/state';
import { shownDefault, type Param } from '../../src/graph/params.ts';
import { signature, type UnitInfo } from '../../src/graph/unit.ts';
import { SECTIONS, UNITS } from '../../src/units/index.ts';
import { callsAround, nodesNamed, textOf, treeOf, type SyntaxNode } from '../code/syntax.ts';
import { describeParam } from './entries.ts';

const INFOS = [...UNITS.values()].map(({ info }) => info);
const MATHS = new Set(SECTIONS.Maths.map(({ info }) => info.name));
const WORD = /^[\w$]*$/;

const plain = (text: string): string => text.replaceAll('`', '');

const asFunction = (info: UnitInfo): Completion => ({
  label: info.name,
  detail: signature(info).slice(info.name.length),
  info: plain(info.doc),
  // `si` should offer `sine` before `sign`.
  boost: MATHS.has(info.name) ? -1 : 0,
});

const FUNCTIONS = INFOS.map(asFunction);

const METHODS: Completion[] = [
  ...INFOS.filter(({ params }) => Object.keys(params).length).map((info) =>
    asFunction({ ...info, params: Object.fromEntries(Object.entries(info.params).slice(1)) }),
  ),
  { label: 'map', detail: '((x, i) => …)', info: 'Applies a function to each channel.' },
  { label: 'length', info: 'The number of channels.' },
];

/** The signals carried by the results of the units that the piece mentions. */
function parts(state: EditorState): Completion[] {
  const words = new Set(state.doc.toString().match(/[\w$]+/g));
  return INFOS.filter(({ name }) => words.has(name)).flatMap(({ name, parts = {} }) =>
    Object.entries(parts).map(([label, doc]) => ({
      label,
      detail: ` of ${name}`,
      info: plain(doc),
      boost: 1,
    })),
  );
}

/** Names that the piece declares or assigns to. */
export function ownNames(state: EditorState, except = -1): Set<string> {
  const named = nodesNamed(treeOf(state), ['VariableDefinition', 'VariableName']).filter(
    ({ name, from, parent, nextSibling }) =>
      from !== except &&
      (name === 'VariableDefinition' ||
        (parent?.name === 'AssignmentExpression' && nextSibling?.name === 'Equals')),
  );
  return new Set(named.map((node) => textOf(state.doc, node)));
}

function parameterAt(state: EditorState, position: number): Param | undefined {
  const [call] = callsAround(treeOf(state), state.doc, position);
  return call && Object.values(UNITS.get(call.name)?.info.params ?? {})[call.index];
}

/** The name of the option whose value is being written. */
export const optionAt = (state: EditorState, position: number): string | undefined =>
  /([\w$]+)\s*:[^,{}]*$/.exec(state.sliceDoc(Math.max(0, position - 200), position))?.[1];

function optionKeys({ keys = {} }: Param): Completion[] {
  return Object.entries(keys).map(([label, option]) => {
    const fallback = shownDefault(option);
    return {
      label,
      apply: `${label}:`,
      detail: fallback && `=${fallback}`,
      info: plain(describeParam(option)),
    };
  });
}

/** Whether the nearest brackets around a node are an object's braces. */
function inObject(node: SyntaxNode | null): boolean {
  if (!node || /ArgList|Array|Parenthesized|Block/.test(node.name)) return false;
  return node.name.startsWith('Object') || inObject(node.parent);
}

export function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const node = treeOf(state).resolveInner(pos, -1);
  const word = context.matchBefore(/[\w$]*/) ?? { from: pos, text: '' };
  const offer = (options: Completion[]): CompletionResult => ({ from: word.from, options, validFor: WORD });
  const param = parameterAt(state, pos);

  if (node.name === 'String') {
    const choices = (param?.keys?.[optionAt(state, node.from) ?? ''] ?? param)?.choices;
    return choices && word.from === node.from + 1 ? offer(choices.map((label) => ({ label }))) : null;
  }
  if (/Comment|TemplateString|Number|VariableDefinition/.test(node.name) || /^\d/.test(word.text))
    return null;

  const before = state.sliceDoc(Math.max(0, word.from - 200), word.from);
  // In `x*.` the point starts a number.
  if (/[\w$)\]'"`]\s*\.$|\d\.\.$/.test(before)) return offer([...parts(state), ...METHODS]);
  if (param?.keys && inObject(node) && /[{,]\s*$/.test(before)) return offer(optionKeys(param));
  if (!word.text && !explicit) return null;
  const own = ownNames(state, word.from);
  return offer([
    ...[...own].map((label) => ({ label, boost: 1 })),
    ...FUNCTIONS.filter(({ label }) => !own.has(label)),
  ]);
}

/** Questions about a piece's syntax tree. They have answers even while the text is half-typed. */
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { ensureSyntaxTree, syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import type { Span } from '../../src/errors.ts';

export type Tree = ReturnType<typeof typescriptLanguage.parser.parse>;
export type SyntaxNode = Tree['topNode'];

/** A string, or an editor's document. */
export interface Source {
  slice(from: number, to: number): { toString(): string };
}

export const parse = (text: string): Tree => typescriptLanguage.parser.parse(text);

const MOST_PARSE_MS = 500;

/** The editor's tree. On a busy machine the editor puts parsing off, but a command cannot work on half a tree. */
export const treeOf = (state: EditorState): Tree =>
  ensureSyntaxTree(state, state.doc.length, MOST_PARSE_MS) ?? syntaxTree(state);

export const textOf = (source: Source, { from, to }: Span): string => source.slice(from, to).toString();

export interface Call {
  readonly name: string;
  /** Written `x.f(…)`, so that `x` is the first argument. */
  readonly method: boolean;
  /** What stands between the parentheses. */
  readonly args: readonly SyntaxNode[];
  readonly list: SyntaxNode;
}

const NOT_AN_ARGUMENT = new Set(['(', ')', ',', 'LineComment', 'BlockComment']);

/** The call that an `ArgList` node belongs to, if it calls something by name. */
export function callOf(list: SyntaxNode, source: Source): Call | undefined {
  const callee = list.parent?.firstChild;
  const method = callee?.name === 'MemberExpression';
  const name = method ? callee.getChild('PropertyName') : callee;
  if (!name || (!method && name.name !== 'VariableName')) return undefined;
  const args: SyntaxNode[] = [];
  for (let child = list.firstChild; child; child = child.nextSibling)
    if (!NOT_AN_ARGUMENT.has(child.name) && !child.type.isError) args.push(child);
  return { name: textOf(source, name), method, args, list };
}

/** The calls whose parentheses hold `position`, innermost first, each with the index of the parameter there. */
export function callsAround(tree: Tree, source: Source, position: number): (Call & { index: number })[] {
  const calls = [];
  for (let node: SyntaxNode | null = tree.resolveInner(position, -1); node; node = node.parent) {
    if (node.name !== 'ArgList' || (position === node.to && node.lastChild?.name === ')')) continue;
    const call = callOf(node, source);
    const commas = node.getChildren(',').filter((comma) => comma.to <= position).length;
    if (call) calls.push({ ...call, index: commas + Number(call.method) });
  }
  return calls;
}

/** Every node with one of these names in a stretch of the tree. */
export function nodesNamed(tree: Tree, names: readonly string[], within?: Span): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  tree.iterate({
    from: within?.from,
    to: within?.to,
    enter: (node) => void (names.includes(node.name) && found.push(node.node)),
  });
  return found;
}

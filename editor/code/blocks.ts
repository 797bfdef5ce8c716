/** A block is a stretch of lines with no blank one in it. It can be evaluated while the others stay as they play. */
import type { EditorState } from '@codemirror/state';
import type { Span } from '../../src/errors.ts';
import { pairLines } from './line-pairs.ts';
import { nodesNamed, parse, treeOf, type SyntaxNode, type Tree } from './syntax.ts';

interface Line extends Span {
  readonly text: string;
}

const linesOf = (text: string): Line[] =>
  [...text.matchAll(/^.*\S.*$/gm)].map(({ 0: line, index }) => ({
    from: index,
    to: index + line.length,
    text: line.trim(),
  }));

const holds = (outer: Span, inner: Span): boolean => outer.from <= inner.from && inner.to <= outer.to;

function topLevel(tree: Tree): SyntaxNode[] {
  const nodes = [];
  for (let node = tree.topNode.firstChild; node; node = node.nextSibling) nodes.push(node);
  return nodes;
}

/** A blank line inside a well-formed statement or comment, such as a long function, does not end a block. */
function blocksOf(text: string): Span[] {
  const tree = parse(text);
  const wellFormed = (node: SyntaxNode): boolean =>
    !nodesNamed(tree, ['⚠'], node).some((error) => holds(node, error));
  const blocks: Span[] = [];
  for (const line of linesOf(text)) {
    const last = blocks.at(-1);
    const continues = last && (line.from - last.to <= 1 || bridged(tree, last.to, wellFormed));
    if (continues) blocks[blocks.length - 1] = { from: last.from, to: line.to };
    else blocks.push({ from: line.from, to: line.to });
  }
  return blocks;
}

/** `a+` with a blank line after it also makes one statement with what follows, but that is a block half-typed. */
const ENCLOSING =
  /^(Block|ClassBody|ArgList|ParenthesizedExpression|ArrayExpression|ObjectExpression|TemplateString|BlockComment)$/;

function bridged(tree: Tree, position: number, wellFormed: (node: SyntaxNode) => boolean): boolean {
  for (let node: SyntaxNode | null = tree.resolveInner(position, 0); node; node = node.parent)
    if (ENCLOSING.test(node.name) && wellFormed(node)) return true;
  return false;
}

/** The block that holds `position`; on the blank line just below one, that block. */
export const blockAt = (text: string, position: number): Span | undefined =>
  blocksOf(text).find(
    ({ from, to }) => from <= position && /^(\n[ \t]*)?$/.test(text.slice(to, Math.max(to, position))),
  );

/** The top-level statement at `position`, or else the nearest on its line. */
export function statementAt(state: EditorState, position: number): Span | undefined {
  const line = state.doc.lineAt(position);
  const onLine = topLevel(treeOf(state)).filter(
    ({ name, from, to }) => !name.endsWith('Comment') && from <= line.to && to >= line.from,
  );
  return onLine.findLast(({ from }) => from <= position) ?? onLine[0];
}

/** `playing` with `block` of `text` in place of what that block used to be, or added if it is new. */
export function withBlock(playing: string, text: string, block: Span): string {
  const [oldLines, newLines] = [linesOf(playing), linesOf(text)];
  const successors = pairLines(
    oldLines.map((line) => line.text),
    newLines.map((line) => line.text),
  ).map((index) => (index === undefined ? undefined : newLines[index]));
  const successor = new Map(oldLines.map((line, i) => [line, successors[i]]));
  const oldBlocks = blocksOf(playing).map((span) => oldLines.filter((line) => holds(span, line)));
  const written = text.slice(block.from, block.to);

  // A deleted line goes with the line above it in its old block, or failing that with the one below.
  const replaced = oldBlocks.flatMap((lines) => {
    let heir = lines.map((line) => successor.get(line)).find(Boolean);
    return lines.filter((line) => (heir = successor.get(line) ?? heir) && holds(block, heir));
  });
  if (replaced.length) return replace(playing, replaced, written);

  // The block shares no line with what is playing: it was typed afresh over a block, or is new.
  const above = oldLines.findLast((line) => (successor.get(line)?.from ?? Infinity) < block.from);
  const below = oldLines.find(
    (line) => (successor.get(line)?.from ?? -1) > block.from && line.from > (above?.from ?? -1),
  );
  const oldGap = { from: above?.to ?? 0, to: below?.from ?? playing.length };
  const newGap = { from: (above && successor.get(above)?.to) ?? 0, to: block.from };
  const vacated = oldBlocks.filter((lines) =>
    lines.every((line) => holds(oldGap, line) && !successor.get(line)),
  );
  const overwritten = vacated[blocksOf(text).filter((other) => holds(newGap, other)).length];
  if (overwritten) return replace(playing, overwritten, written);
  const previous = vacated.at(-1) ?? oldBlocks.find((lines) => above && lines.includes(above));
  const at = Math.min(previous?.at(-1)?.to ?? 0, oldGap.to);
  return [playing.slice(0, at).trimEnd(), written, playing.slice(at).trimStart()]
    .filter(Boolean)
    .join('\n\n');
}

/** Puts `written` where the first of `lines` is, and takes the others out. */
const replace = (text: string, lines: readonly Span[], written: string): string =>
  lines.reduceRight(
    (result, { from, to }, i) =>
      (i ? result.slice(0, from).trimEnd() : result.slice(0, from) + written) + result.slice(to),
    text,
  );

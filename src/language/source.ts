/** Turns a piece's text into a JavaScript syntax tree whose places can be traced back to that text. */
import { LEAST_UPPER_BOUND, TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { parse, type Program } from 'acorn';
import { simple } from 'acorn-walk';
import { PieceError } from '../errors.ts';

/** The part of esbuild that we use. Hosts load it, because each does that differently. */
export interface TypeStripper {
  transform(
    text: string,
    options: {
      loader: 'ts';
      sourcemap: true;
      target: string;
      charset: 'utf8';
      logLevel: 'silent';
      tsconfigRaw: string;
    },
  ): Promise<{ code: string; map: string }>;
  /** After this the host's loader must give a working one again. */
  stop(): Promise<void>;
}

export interface Script {
  /** What the user wrote. */
  readonly text: string;
  /** The same without types. */
  readonly code: string;
  readonly tree: Program;
  /** The offset in `text` of a token that starts at `offset` in `code`. */
  origin(offset: number): number;
}

interface EsbuildMessage {
  text: string;
  location: { line: number; column: number; length: number; lineText: string } | null;
}

/** Otherwise an unused import would be dropped without a word. */
const KEEP_IMPORTS = '{"compilerOptions":{"verbatimModuleSyntax":true}}';
const TOO_DEEP = 'The piece is nested too deeply.';

const parseScript = (code: string): Program => parse(code, { ecmaVersion: 2023, preserveParens: true });

function lineStarts(text: string): number[] {
  return [0, ...[...text.matchAll(/\r\n|[\r\n\u2028\u2029]/g)].map((m) => m.index + m[0].length)];
}

/** `f<number>(x)` is valid JavaScript too, where it means two comparisons. */
function mayHaveTypeArguments(tree: Program): boolean {
  let found = false;
  simple(tree, {
    BinaryExpression({ operator, left, right }) {
      const opens =
        left.type === 'BinaryExpression' && left.operator === '<' && left.right.type === 'Identifier';
      if (operator === '>' && opens && right.type !== 'Literal' && right.type !== 'Identifier') found = true;
    },
  });
  return found;
}

function syntaxError(text: string, { text: message, location }: EsbuildMessage): PieceError {
  const plain = `${message.replace(/"([^"\s]+)"/g, '`$1`').replace('end of file', 'end of the piece')}.`;
  if (!location) return new PieceError(plain);
  // esbuild counts columns in UTF-8 bytes.
  const before = new TextDecoder().decode(
    new TextEncoder().encode(location.lineText).subarray(0, location.column),
  );
  const from = Math.min(lineStarts(text)[location.line - 1] + before.length, text.trimEnd().length);
  return new PieceError(plain, { from, to: Math.min(from + Math.max(1, location.length), text.length) });
}

function parseError(error: unknown, text: string, origin: (offset: number) => number): PieceError {
  const { message, pos } = error as SyntaxError & { pos?: number };
  if (pos === undefined || message.includes('stack space')) return new PieceError(TOO_DEEP);
  const from = Math.min(origin(pos), text.length);
  const plain = /'import' and 'export'/.test(message)
    ? 'A piece has no imports or exports: every unit is already in scope'
    : message.replace(/ \(\d+:\d+\)$/, '');
  return new PieceError(`${plain}.`, { from, to: Math.min(from + 1, text.length) });
}

async function stripTypes(text: string, stripper: TypeStripper): Promise<Script> {
  const { code, map } = await stripper
    .transform(text, {
      loader: 'ts',
      sourcemap: true,
      target: 'es2022',
      charset: 'utf8',
      logLevel: 'silent',
      tsconfigRaw: KEEP_IMPORTS,
    })
    .catch((error: Error & { errors?: EsbuildMessage[] }) => {
      if (error.errors?.length) throw syntaxError(text, error.errors[0]);
      // Deep nesting overflows its stack, and it must then be started again.
      void stripper.stop();
      throw new PieceError(`${TOO_DEEP.slice(0, -1)} to remove its types (${error.message}).`);
    });
  const trace = new TraceMap(map);
  const [codeLines, textLines] = [lineStarts(code), lineStarts(text)];
  const origin = (offset: number): number => {
    let [line, above] = [0, codeLines.length];
    while (above - line > 1) {
      const middle = (line + above) >> 1;
      if (codeLines[middle] <= offset) line = middle;
      else above = middle;
    }
    const generated = { line: line + 1, column: offset - codeLines[line] };
    let place = originalPositionFor(trace, generated);
    if (place.line === null) place = originalPositionFor(trace, { ...generated, bias: LEAST_UPPER_BOUND });
    return place.line === null ? text.length : textLines[place.line - 1] + place.column;
  };
  try {
    return { text, code, tree: parseScript(code), origin };
  } catch (error) {
    throw parseError(error, text, origin);
  }
}

/** Plain JavaScript does not wait for the type stripper, which is a large download. */
export async function readScript(text: string, loadStripper: () => Promise<TypeStripper>): Promise<Script> {
  let failure: PieceError;
  try {
    const tree = parseScript(text);
    if (!mayHaveTypeArguments(tree)) return { text, code: text, tree, origin: (offset) => offset };
    failure = new PieceError('This piece has type arguments.');
  } catch (error) {
    failure = parseError(error, text, (offset) => offset);
    if (failure.message === TOO_DEEP) throw failure;
  }
  const stripper = await loadStripper().catch(() => {
    throw new PieceError(
      `${failure.message} If this is TypeScript: the type stripper could not be loaded.`,
      failure.span,
    );
  });
  return stripTypes(text, stripper);
}

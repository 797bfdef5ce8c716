/** A stretch of the user's text, in UTF-16 offsets. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A message about a piece and where in its text it applies. */
export interface Problem {
  readonly message: string;
  readonly span: Span;
}

/** A fault in a piece, as opposed to a bug in Starling. The place is filled in by whoever knows it. */
export class PieceError extends Error {
  span: Span | undefined;
  /** More channels might cure it, so `fb` tries a wider signal before giving up. */
  tooNarrow = false;

  constructor(message: string, span?: Span) {
    super(message);
    this.name = 'PieceError';
    this.span = span;
  }

  get problem(): Problem {
    return { message: this.message, span: this.span ?? { from: 0, to: 0 } };
  }
}

/** One-based line and column of an offset. */
export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
}

/** `file:line:column: message` */
export function describeProblem(file: string, text: string, problem: Problem): string {
  const { line, column } = lineAndColumn(text, problem.span.from);
  return `${file}:${line}:${column}: ${problem.message}`;
}

/** Undoes what word processors and chat apps do to code. Strings, comments and regular expressions are left alone. */

const SUSPECT = /[^\t\n\r -~]|[`#]|~~~/;
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u2010-\u2013\u2212]/, '-'],
  [/[×∗]/, '*'],
  [/[÷∕]/, '/'],
  [/\u0085/, '\n'],
  // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z.
  [/[\p{Zs}\u2800\x1a]/u, ' '],
];
const INVISIBLE = /[\p{Cf}\ufe0e\ufe0f]/uy;
/** A space may stand on either side of these without changing a token. */
const SEPARATOR = /[\s()[\]{},;]/;

const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const STRING = /"(?:\\\r\n|\\[^]|[^"\\\r\n])*"|'(?:\\\r\n|\\[^]|[^'\\\r\n])*'/y;
const CURLY_DOUBLE = /["“”„‟«»″](?:\\.|[^"“”„‟«»″\\\r\n])*["“”„‟«»″]/y;
const CURLY_SINGLE = /['‘’‚‛′](?:\\.|[^'‘’‚‛′\\\r\n])*['‘’‚‛′]/y;
/** From a template's start, or the end of a `${}`, to its end or the next `${`. */
const TEMPLATE = /[`}](?:\\[^]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\r\n])*\]|[^/[\\\r\n])+\//y;
/** After these, a slash starts a regular expression rather than a division. */
const BEFORE_REGEX = /(?:^|[(,=:[!&|?{;*%<>~^]|(?<![+-])[+-]|\b(?:return|typeof|case|of|in|else))$/;
const FENCE = /`{3,}(?:[\w+#-]*[ \t]*(?=[\r\n]))?|(?<=^[ \t]*)~{3,}(?:[jt]s|(?:java|type)script)?[ \t]*$/my;
const HASHTAGS = /#[\p{L}\p{N}_]+(?:[\p{Zs}\t\p{Cf}]*[#@][\p{L}\p{N}_]+)*(?=[\p{Zs}\t\p{Cf}`]*$)/muy;

const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

function plainCharacter(character: string): string {
  const code = character.charCodeAt(0);
  if (code >= 0x20 && code < 0x7f) return character;
  // The full-width forms of East Asian keyboards mirror ASCII.
  if (code >= 0xff01 && code <= 0xff5e) return String.fromCharCode(code - 0xfee0);
  return LOOKALIKES.find(([pattern]) => pattern.test(character))?.[1] ?? character;
}

class Cleaner {
  private readonly parts: string[] = [];
  private at = 0;
  /** The end of the code so far, without comments or trailing space. */
  private recent = '';
  /** Invisible characters that were taken out of a token, to be paid back as spaces after it. */
  private owed = 0;
  private readonly open: ('{' | '${')[] = [];

  constructor(private readonly text: string) {}

  run(): string {
    while (this.at < this.text.length) this.step();
    return this.parts.join('') + ' '.repeat(this.owed);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  /** Puts `part` in the place of as many characters of the text. */
  private put(part: string, isCode = true): void {
    if (this.owed && (SEPARATOR.test(part[0]) || SEPARATOR.test(this.parts.at(-1)?.at(-1) ?? ' '))) {
      this.parts.push(' '.repeat(this.owed));
      this.owed = 0;
    }
    this.parts.push(part);
    this.at += part.length;
    if (isCode && part.trim()) this.recent = (this.recent + part).slice(-8);
  }

  private quoted(): string | undefined {
    const requote = (mark: string, found?: string): string | undefined =>
      found && mark + found.slice(1, -1) + mark;
    return (
      this.match(STRING) ?? requote('"', this.match(CURLY_DOUBLE)) ?? requote("'", this.match(CURLY_SINGLE))
    );
  }

  private template(): string | undefined {
    const resumes = this.text[this.at] === '}';
    if (resumes && this.open.at(-1) !== '${') return undefined;
    const part = this.match(TEMPLATE);
    if (part && resumes) this.open.pop();
    if (part?.endsWith('${')) this.open.push('${');
    return part;
  }

  private step(): void {
    const invisible = this.match(INVISIBLE);
    if (invisible) {
      this.owed += invisible.length;
      this.at += invisible.length;
      return;
    }
    const comment = this.match(COMMENT);
    if (comment) return this.put(comment, false);
    // Only inside a class, and so inside braces, is `#name` code.
    const wrapping = this.open.length ? undefined : (this.match(FENCE) ?? this.match(HASHTAGS));
    if (wrapping) return this.put(blank(wrapping), false);
    const startsRegex = this.text[this.at] === '/' && BEFORE_REGEX.test(this.recent);
    const literal = startsRegex ? this.match(REGEX) : (this.quoted() ?? this.template());
    if (literal) return this.put(literal);

    const character = plainCharacter(this.text[this.at]);
    if (character === '{') this.open.push('{');
    if (character === '}') this.open.pop();
    this.put(character);
  }
}

/** A piece that is all one template could only be silent, so those backticks are Markdown's. */
const unwrap = (text: string): string => text.replace(/^(\s*)`([^`]+)`(?=\s*(?:#\w+\s*)*$)/, '$1 $2 ');

/** The result has the same length, so places still hold. */
export const cleanText = (text: string): string =>
  SUSPECT.test(text) ? new Cleaner(unwrap(text)).run() : text;

/** Reads the mini-notation of TidalCycles and Strudel. */
import type { Span } from '../../../errors.ts';
import { MOST_STEPS } from '../bjorklund.ts';
import { unknownName } from '../key.ts';
import { CHORDS, noteHz, tuned } from '../notes.ts';
import { NotationError, tokenise, type Token } from './tokens.ts';
import { REST, implied, notesOf, widthOf, type Pattern, type Step } from './tree.ts';

const MOST_TOKENS = 4096;
const MOST_DEPTH = 32;
const MOST_CHANNELS = 32;
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '<': '>', '{': '}', '(': ')' };
const ENDS_SEQUENCE = ['', ',', '|', '.', ...Object.values(CLOSERS)];
const MODIFIERS = ['*', '/', '@', '!', '?', '('];
const NUMBER = /^-?(\d+\.?\d*|\.\d+)(e-?\d+)?$/;

/** What a number after a sign may be. */
interface Rule {
  readonly wanted: string;
  accepts(n: number): boolean;
}
const whole = (least: number, most: number): Rule => ({
  wanted: `a whole number from ${least} to ${most}`,
  accepts: (n) => Number.isInteger(n) && n >= least && n <= most,
});
const within = (least: number, most: number): Rule => ({
  wanted: `a number from ${least} to ${most}`,
  accepts: (n) => n >= least && n <= most,
});
const FACTOR = within(0.001, 4096);

const lengthOf = (steps: readonly Step[]): number => steps.reduce((sum, step) => sum + step.weight, 0);
const sequence = (steps: readonly Step[]): Pattern =>
  steps.length === 1 ? steps[0].pattern : { kind: 'sequence', steps };
const stack = (layers: Pattern[]): Pattern => (layers.length === 1 ? layers[0] : { kind: 'stack', layers });
const oneStepEachCycle = (steps: readonly Step[]): Pattern => ({
  kind: 'slow',
  pattern: sequence(steps),
  factor: implied(lengthOf(steps)),
});

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;
  private salts = 0;

  constructor(text: string) {
    this.tokens = tokenise(text);
    if (this.tokens.length > MOST_TOKENS)
      this.fail(`A pattern can have at most ${MOST_TOKENS} words and signs.`, this.tokens[MOST_TOKENS - 1]);
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(): Token {
    return this.tokens[this.position++];
  }

  private accept(sign: string): boolean {
    if (this.next.text !== sign) return false;
    this.position++;
    return true;
  }

  private fail(message: string, span: Span = this.next): never {
    throw new NotationError(message, span);
  }

  private deeper(at: Token): void {
    if (++this.depth > MOST_DEPTH) this.fail(`A pattern can be nested at most ${MOST_DEPTH} deep.`, at);
  }

  whole(): Pattern {
    if (!this.next.text) this.fail('The pattern is empty. For silence, write `~`.');
    const pattern = this.layered(this.layers(), sequence);
    if (this.next.text) this.fail(`This \`${this.next.text}\` closes nothing.`);
    return pattern;
  }

  private layered(layers: Step[][], play: (steps: Step[]) => Pattern): Pattern {
    const pattern = stack(layers.map(play));
    if (widthOf(pattern) > MOST_CHANNELS)
      this.fail(`A pattern can play at most ${MOST_CHANNELS} notes at once.`, this.tokens[this.position - 1]);
    return pattern;
  }

  private separated<T>(sign: string, read: () => T): T[] {
    const items = [read()];
    while (this.accept(sign)) items.push(read());
    return items;
  }

  private layers(): Step[][] {
    return this.separated(',', () => {
      const options = this.separated('|', () => this.groups());
      if (options.length === 1) return options[0];
      return [{ pattern: { kind: 'choice', options: options.map(sequence), salt: this.salts++ }, weight: 1 }];
    });
  }

  private groups(): Step[] {
    const groups = this.separated('.', () => this.steps());
    return groups.length === 1 ? groups[0] : groups.map((steps) => ({ pattern: sequence(steps), weight: 1 }));
  }

  private steps(): Step[] {
    const steps: Step[] = [];
    while (!ENDS_SEQUENCE.includes(this.next.text)) {
      const [first, last] = [this.next, steps.at(-1)];
      if (last && this.accept('_')) steps[steps.length - 1] = { ...last, weight: last.weight + 1 };
      else if (last && this.accept('!')) steps.push(last);
      else steps.push(...this.modified());
      if (steps.length > MOST_STEPS) this.fail(`A sequence can have at most ${MOST_STEPS} steps.`, first);
    }
    if (steps.length) return steps;
    const before = this.tokens[this.position - 1] as Token | undefined;
    if (this.next.text) this.fail(`A step is missing before this \`${this.next.text}\`. A rest is \`~\`.`);
    if (before && before.text in CLOSERS) this.unclosed(before);
    return this.fail(`A step is missing after this \`${before?.text}\`. A rest is \`~\`.`, before);
  }

  /** One step with its modifiers; `!` makes it several. */
  private modified(): Step[] {
    const { depth } = this;
    let [pattern, weight, copies] = [this.term(), 1, 1];
    const numberFollows = (): boolean => this.next.word && this.next.attached;
    while (MODIFIERS.includes(this.next.text)) {
      const sign = this.take();
      if (sign.text === '@') weight = this.number(sign, FACTOR);
      else if (sign.text === '!') copies += numberFollows() ? this.number(sign, whole(1, MOST_STEPS)) - 1 : 1;
      else this.deeper(sign);
      if (sign.text === '(') pattern = this.euclid(pattern, sign);
      if (sign.text === '*')
        pattern = { kind: 'fast', pattern, factor: this.argument(sign, within(0, 4096)) };
      if (sign.text === '/') pattern = { kind: 'slow', pattern, factor: this.argument(sign, FACTOR) };
      if (sign.text === '?') {
        const dropped = numberFollows() ? this.number(sign, within(0, 1)) : 0.5;
        pattern = { kind: 'maybe', pattern, dropped, salt: this.salts++ };
      }
    }
    this.depth = depth;
    return Array<Step>(Math.min(copies, MOST_STEPS + 1)).fill({ pattern, weight });
  }

  private euclid(pattern: Pattern, open: Token): Pattern {
    const hits = this.argument(open, whole(0, MOST_STEPS));
    const comma = this.next;
    if (!this.accept(','))
      this.fail('A Euclidean rhythm needs hits and steps, as in `(3,8)`.', comma.text ? comma : open);
    const steps = this.argument(comma, whole(1, MOST_STEPS));
    const second = this.next;
    const rotate = this.accept(',') ? this.argument(second, whole(-MOST_STEPS, MOST_STEPS)) : implied(0);
    this.close(open);
    return { kind: 'euclid', pattern, hits, steps, rotate };
  }

  private needs(sign: Token, rule: Rule, at: Span): never {
    return this.fail(`After \`${sign.text}\` must come ${rule.wanted}.`, at.from < at.to ? at : sign);
  }

  private number(sign: Token, rule: Rule): number {
    const token = this.take();
    if (!NUMBER.test(token.text) || !rule.accepts(Number(token.text))) this.needs(sign, rule, token);
    return Number(token.text);
  }

  /** A number, or a pattern of numbers in brackets. */
  private argument(sign: Token, rule: Rule): Pattern {
    const first = this.next;
    if (!['[', '<', '{'].includes(first.text)) return implied(this.number(sign, rule));
    const pattern = this.term();
    if (widthOf(pattern) > 1) this.fail(`After \`${sign.text}\` can come only one number at a time.`, first);
    for (const note of notesOf(pattern)) if (!rule.accepts(note.value)) this.needs(sign, rule, note);
    return pattern;
  }

  private unclosed(open: Token): never {
    return this.fail(`This \`${open.text}\` is never closed by a \`${CLOSERS[open.text]}\`.`, open);
  }

  private close(open: Token): void {
    const closer = CLOSERS[open.text];
    if (!this.next.text) this.unclosed(open);
    if (!this.accept(closer))
      this.fail(`The \`${open.text}\` before must be closed by \`${closer}\`, not \`${this.next.text}\`.`);
  }

  private term(): Pattern {
    const token = this.take();
    if (token.word) return this.word(token);
    if (token.text === '~' || token.text === '-') return REST;
    if (['[', '<', '{'].includes(token.text)) return this.bracketed(token);
    const misplaced = [...MODIFIERS, '_'].includes(token.text);
    return this.fail(`\`${token.text}\` ${misplaced ? 'must follow a step' : 'means nothing here'}.`, token);
  }

  private bracketed(open: Token): Pattern {
    this.deeper(open);
    const layers = this.layers();
    this.close(open);
    this.depth--;
    if (open.text === '[') return this.layered(layers, sequence);
    const pattern = this.layered(layers, oneStepEachCycle);
    if (open.text === '<') return pattern;
    const sign = this.next;
    const factor = this.accept('%') ? this.argument(sign, FACTOR) : implied(lengthOf(layers[0]));
    return { kind: 'fast', pattern, factor };
  }

  private word({ text, from, to }: Token): Pattern {
    const [name, ...rest] = text.split(':');
    const value = NUMBER.test(name) ? Number(name) : name.toLowerCase() === 'x' ? 1 : noteHz(name);
    if (value === undefined || !Number.isFinite(value)) {
      const message = `\`${name.slice(0, 40)}\` is not a number, a note such as c4, f#2 or bb, a hit \`x\` or a rest \`~\`.`;
      this.fail(message, { from, to: rest.length ? from + name.length : to });
    }
    if (!rest.length) return { kind: 'note', value, from, to };
    const chord = rest.join(':').toLowerCase();
    const semitones = CHORDS.get(chord);
    if (!semitones)
      this.fail(unknownName('chord', chord, [...CHORDS.keys()]), { from: from + name.length, to });
    return stack(tuned(semitones).map((ratio) => ({ kind: 'note', value: value * ratio, from, to })));
  }
}

/** Throws a `NotationError` for a mistake. */
export const parsePattern = (text: string): Pattern => new Parser(text).whole();

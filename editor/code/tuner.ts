/** Makes the sound follow a number that is moved in the text, with no recompile where that can be done. */
import { ChangeSet } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Player } from '../../runtime/browser/player.ts';
import type { Probe } from '../../src/compiler/program.ts';
import type { Span } from '../../src/errors.ts';
import { DEFAULT_FADE_SECONDS } from '../../src/limits.ts';
import type { App, Cause, Playing } from '../contract.ts';
import { literalAt, literalsIn, sliderText, valueOf, type Literal } from './literals.ts';
import { parse, treeOf } from './syntax.ts';

export class Tuner {
  private player: Player | undefined;
  private parsed: readonly Literal[] | undefined;
  /** Literals of the playing text that have been moved, and what they now say. */
  private readonly moved = new Map<Literal, string>();
  /** Literals that turned out to size something, by their index, which moving numbers does not change. */
  private readonly sizing = new Set<number>();
  /** The highest value that the number now playing as a control may take. */
  private ceiling = Infinity;
  /** Places in the editor of numbers that the sound has yet to follow. */
  private waiting: number[] = [];
  private compiling = false;

  constructor(private readonly app: App) {
    app.on('player', (player) => {
      this.player = player;
      // A value may have reached the worklet ahead of the plan that it was meant for.
      player.on('swapped', ({ plan }) => {
        if (plan === app.playing?.outcome.plan)
          this.moved.forEach((written, source) => this.send(source, written));
      });
    });
    app.on('evaluated', ({ outcome, cause }) => outcome.ok && this.forget(cause));
    app.addExtension(
      EditorView.updateListener.of(({ changes }) => {
        this.waiting = this.waiting.map((position) => changes.mapPos(position, -1));
      }),
    );
  }

  get sounding(): string | undefined {
    return this.app.playing && this.rewritten(this.app.playing, this.moved).text;
  }

  setNumber({ from, to }: Span, written: string): void {
    const { view } = this.app;
    if (view.state.sliceDoc(from, to) === written) return;
    const { head } = view.state.selection.main;
    const selection = from <= head && head <= to ? { anchor: from + written.length } : undefined;
    view.dispatch({ changes: { from, to, insert: written }, selection });
    if (!this.compiling && this.slide(from)) return;
    if (!this.waiting.includes(from)) this.waiting.push(from);
    void this.catchUp();
  }

  moveSlider(uid: number, value: number): void {
    const probe = this.app.playing?.outcome.probes.find((other) => other.uid === uid);
    if (probe?.kernel !== 'slider' || !Number.isFinite(value)) return;
    const { lo, hi } = probe.options as { lo?: number; hi?: number };
    const written = lo === undefined || hi === undefined ? String(value) : sliderText(value, lo, hi);
    const source = this.literals.find((literal) => this.probesOf(literal).includes(probe));
    const place = source && this.app.locate(source);
    const shown = place && this.shownAt(place.from);
    if (shown) this.setNumber(shown, written);
    // The value may be an expression, or be gone from the editor; the sound follows all the same.
    if (source) this.send(source, written);
    else this.player?.set(uid, 'target', valueOf(written));
  }

  private forget(cause: Cause): void {
    this.parsed = undefined;
    this.moved.clear();
    if (cause !== 'number') this.sizing.clear();
  }

  private get literals(): readonly Literal[] {
    const text = this.app.playing?.text ?? '';
    return (this.parsed ??= literalsIn(parse(text), text));
  }

  private shownAt(position: number): Literal | undefined {
    const { state } = this.app.view;
    return literalAt(treeOf(state), state.doc, position);
  }

  /** The number at a place in the editor and the playing literal that it came from, if there is one. */
  private trace(position: number): { shown: Literal; source: Literal } | undefined {
    const shown = this.shownAt(position);
    if (!shown) return undefined;
    const source = this.literals.find((literal) => {
      const place = this.app.locate(literal);
      return place && shown.from <= place.from && place.to <= shown.to;
    });
    return source && { shown, source };
  }

  /** A dragged number's probe stands on the number itself, and a slider's on the word `slider`. */
  private probesOf({ from, slides }: Literal): Probe[] {
    return (this.app.playing?.outcome.probes ?? []).filter(
      ({ kernel, args, span }) =>
        kernel === 'slider' && args[0]?.from === from && (slides || span.from === from),
    );
  }

  private send(source: Literal, written: string): void {
    this.moved.set(source, written);
    for (const { uid } of this.probesOf(source)) this.player?.set(uid, 'target', valueOf(written));
  }

  /** Follows the number at `position` if that takes no recompile, and says whether nothing is left to do. */
  private slide(position: number): boolean {
    const traced = this.trace(position);
    if (!traced) return true;
    const { shown, source } = traced;
    if (!this.probesOf(source).length || (!source.slides && shown.value > this.ceiling)) return false;
    this.send(source, shown.written);
    return true;
  }

  private rewritten(
    { text }: Playing,
    moved: ReadonlyMap<Literal, string>,
  ): { text: string; changes: ChangeSet } {
    const edits = [...moved]
      .map(([{ from, to }, insert]) => ({ from, to, insert }))
      .sort((a, b) => b.from - a.from);
    return {
      text: edits.reduce(
        (result, { from, to, insert }) => result.slice(0, from) + insert + result.slice(to),
        text,
      ),
      changes: ChangeSet.of(edits, text.length),
    };
  }

  /** Compiles one thing at a time, always for the latest value, however fast the hand moves. */
  private async catchUp(): Promise<void> {
    if (this.compiling) return;
    this.compiling = true;
    try {
      // Without the units' definitions, as when the network has gone, every move is a recompile.
      const limits = await import('./as-control.ts').catch(() => undefined);
      for (let position; (position = this.waiting.shift()) !== undefined;) {
        if (this.slide(position)) continue;
        await this.recompile(position, (text, offset) => {
          const tree = parse(text);
          const literal = literalAt(tree, text, offset);
          return literal && limits ? limits.highestAsControl(tree, text, literal) : -Infinity;
        });
      }
    } finally {
      this.compiling = false;
    }
  }

  private async recompile(
    position: number,
    ceilingAt: (text: string, offset: number) => number,
  ): Promise<void> {
    const { playing } = this.app;
    const traced = this.trace(position);
    if (!playing || !traced || !this.player?.playing) return;
    const { shown, source } = traced;
    const index = this.literals.indexOf(source);
    const { text, changes } = this.rewritten(playing, new Map([...this.moved, [source, shown.written]]));
    const offset = changes.mapPos(source.from, -1);
    const options = { seed: playing.seed, now: true, fade: DEFAULT_FADE_SECONDS };
    const ceiling = this.sizing.has(index) ? -Infinity : ceilingAt(text, offset);
    if (shown.value <= ceiling) {
      const outcome = await this.app.perform(text, 'number', { ...options, live: [offset] });
      if (outcome.ok && outcome.probes.some(({ span }) => span.from === offset)) {
        this.ceiling = ceiling;
        return;
      }
      this.sizing.add(index);
      // Meanwhile the user may have stopped, or evaluated something else.
      const current = outcome.ok ? this.app.playing?.outcome === outcome : this.app.playing === playing;
      if (!current || !this.player.playing) return;
    }
    await this.app.perform(text, 'number', options);
  }
}

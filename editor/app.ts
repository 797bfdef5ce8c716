/** The page's core: the editor, the player, and the services that features share. */
import { history } from '@codemirror/commands';
import { Compartment, StateEffect, type ChangeDesc, type Extension } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import type { Player } from '../runtime/browser/player.ts';
import type { Outcome, PlayOptions } from '../runtime/browser/protocol.ts';
import type { Span } from '../src/errors.ts';
import { changesBetween, mapSpan } from './code/changes.ts';
import { basics } from './code/setup.ts';
import { Tuner } from './code/tuner.ts';
import type { App, AppEvents, Cause, Command, Notice, Opened, Playing } from './contract.ts';
import { byId } from './dom.ts';
import { Audio } from './shell/audio.ts';
import { Commands } from './shell/commands.ts';
import { Notices } from './shell/notices.ts';
import { showPanel } from './shell/panel.ts';
import { describeError } from './shell/failure.ts';

export class Page implements App {
  readonly view: EditorView;
  readonly statusLine = byId('status');
  readonly pictures = byId('pictures');
  playing: Playing | undefined;
  private readonly events = new EventTarget();
  private readonly notices = new Notices(byId('notices'));
  private readonly registry = new Commands((text) => this.notify('command', { kind: 'error', text }));
  private readonly audio = new Audio({
    created: (player) => this.emit('player', player),
    frame: (status) => this.emit('frame', status),
  });
  private readonly tuner: Tuner;
  private readonly undo = new Compartment();
  /** From the playing text to the editor's; undefined if the two have nothing to do with each other. */
  private sincePlaying: ChangeDesc | undefined;

  constructor(public opened: Opened) {
    this.view = new EditorView({
      doc: opened.text,
      selection: { anchor: opened.text.length },
      parent: byId('code'),
      extensions: [
        basics,
        this.undo.of(history()),
        EditorView.updateListener.of((update) => this.updated(update)),
      ],
    });
    this.tuner = new Tuner(this);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get sounding(): string | undefined {
    return this.tuner.sounding;
  }

  get reducedMotion(): boolean {
    return document.documentElement.dataset.motion === 'reduced';
  }

  get commands(): readonly Command[] {
    return this.registry.all;
  }

  private updated({ docChanged, changes }: ViewUpdate): void {
    if (!docChanged) return;
    const { text } = this;
    this.sincePlaying =
      text === this.playing?.text ? changesBetween(text, text) : this.sincePlaying?.composeDesc(changes);
    this.emit('edited', { text });
  }

  private emit<K extends keyof AppEvents>(type: K, detail: AppEvents[K]): void {
    this.events.dispatchEvent(new CustomEvent(type, { detail }));
  }

  on<K extends keyof AppEvents>(type: K, listener: (event: AppEvents[K]) => void): () => void {
    const handler = (event: Event): void => listener((event as CustomEvent<AppEvents[K]>).detail);
    this.events.addEventListener(type, handler);
    return () => this.events.removeEventListener(type, handler);
  }

  player(): Promise<Player> {
    return this.audio.player();
  }

  load(piece: Opened): void {
    this.opened = piece;
    this.sincePlaying = undefined;
    this.emit('loaded', piece);
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: piece.text },
      selection: { anchor: 0 },
      scrollIntoView: true,
      // Undo must not bring one piece's text into another.
      effects: this.undo.reconfigure([]),
    });
    this.view.dispatch({ effects: this.undo.reconfigure(history()) });
  }

  evaluate(options: PlayOptions = {}): Promise<Outcome> {
    return this.perform(this.text, 'text', options);
  }

  async perform(text: string, cause: Cause, options: PlayOptions = {}): Promise<Outcome> {
    const { opened } = this;
    const seed = 'seed' in options ? options.seed : opened.seed;
    if (cause === 'text' || cause === 'block') this.emit('evaluating', { text: this.text });
    const playing = this.audio.player().then((player) => player.play(text, { ...options, seed }));
    this.audio.wake();
    const outcome = await playing.catch((error: unknown): Outcome => ({
      ok: false,
      message: describeError(error),
      span: { from: 0, to: 0 },
    }));
    if (outcome.ok) {
      this.playing = { text, outcome, cause, seed };
      const related = cause !== 'example' && (opened === this.opened || text === this.text);
      this.sincePlaying = related ? changesBetween(text, this.text) : undefined;
    }
    // A number that cannot be a control is no fault of the piece.
    if (outcome.ok || !options.live) this.emit('evaluated', { text, outcome, cause });
    return outcome;
  }

  stop(): void {
    this.audio.stop();
    this.emit('stopped', undefined);
  }

  moveSlider(uid: number, value: number): void {
    this.tuner.moveSlider(uid, value);
  }

  touchSlider(uid: number): void {
    this.emit('slider', { uid });
  }

  setNumber(span: Span, written: string): void {
    this.tuner.setNumber(span, written);
  }

  locate(span: Span): Span | undefined {
    return this.sincePlaying && mapSpan(this.sincePlaying, span);
  }

  addExtension(extension: Extension): void {
    this.view.dispatch({ effects: StateEffect.appendConfig.of(extension) });
  }

  addCommand(command: Command): void {
    this.registry.add(command);
  }

  notify(key: string, notice?: Notice): void {
    this.notices.show(key, notice);
  }

  showPanel(title: string, content: HTMLElement): () => void {
    return showPanel(title, content, () => this.view.focus());
  }
}

/** The page's core: the editor, the player, and the services that features share. */
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { setDiagnostics } from '@codemirror/lint';
import { ChangeSet, Prec, StateEffect, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { Player } from '../runtime/browser/player.ts';
import type { Outcome, PlayOptions } from '../runtime/browser/protocol.ts';
import type { Span } from '../src/errors.ts';
import type { App, AppEvents, Command, Notice, Opened } from './contract.ts';
import { byId, element } from './dom.ts';

export class Page implements App {
  readonly view: EditorView;
  readonly statusLine = byId('status');
  readonly pictures = byId('pictures');
  playing: App['playing'];
  private readonly events = new EventTarget();
  private readonly notices = new Map<string, HTMLElement>();
  private sincePlaying = ChangeSet.empty(0);
  private starting: Promise<Player> | undefined;

  constructor(public opened: Opened) {
    const watch = EditorView.updateListener.of(({ docChanged, changes }) => {
      if (!docChanged) return;
      if (this.playing) this.sincePlaying = this.sincePlaying.compose(changes);
      this.emit('edited', { text: this.text });
    });
    this.view = new EditorView({
      doc: opened.text,
      parent: byId('code'),
      extensions: [
        history(),
        javascript({ typescript: true }),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        watch,
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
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
    return (this.starting ??= Player.create(new AudioContext()).then((player) => {
      player.output.connect(player.context.destination);
      this.emit('player', player);
      const draw = async (): Promise<void> => {
        if (player.playing) this.emit('frame', await player.status());
        requestAnimationFrame(() => void draw());
      };
      void draw();
      return player;
    }));
  }

  load(piece: Opened): void {
    this.opened = piece;
    this.emit('loaded', piece);
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: piece.text } });
  }

  async evaluate(options: PlayOptions = {}): Promise<Outcome> {
    const { text } = this;
    this.emit('evaluating', { text });
    const player = await this.player();
    void (player.context as AudioContext).resume();
    const outcome = await player.play(text, { seed: this.opened.seed, ...options });
    if (this.text === text) {
      if (outcome.ok) [this.playing, this.sincePlaying] = [{ text, outcome }, ChangeSet.empty(text.length)];
      this.view.dispatch(
        setDiagnostics(
          this.view.state,
          outcome.ok ? [] : [{ ...outcome.span, severity: 'error', message: outcome.message }],
        ),
      );
    }
    this.notify('evaluation', outcome.ok ? undefined : { kind: 'error', text: outcome.message });
    this.emit('evaluated', { text, outcome });
    return outcome;
  }

  stop(): void {
    void this.starting?.then((player) => player.stop());
    this.emit('stopped', undefined);
  }

  locate({ from, to }: Span): Span | undefined {
    if (!this.playing || to > this.sincePlaying.length) return undefined;
    const span = { from: this.sincePlaying.mapPos(from, 1), to: this.sincePlaying.mapPos(to, -1) };
    return span.from < span.to ? span : undefined;
  }

  addExtension(extension: Extension): void {
    this.view.dispatch({ effects: StateEffect.appendConfig.of(extension) });
  }

  addCommand(command: Command): void {
    const run = (): boolean => (void command.run(), true);
    this.addExtension(Prec.highest(keymap.of(command.keys.map((key) => ({ key, run })))));
    byId('toolbar').append(element('button', { onclick: run }, command.button ?? command.title));
  }

  notify(key: string, notice?: Notice): void {
    this.notices.get(key)?.remove();
    if (!notice) return;
    const buttons = (notice.actions ?? []).map(({ label, run }) =>
      element('button', { onclick: () => (this.notify(key), run()) }, label),
    );
    const line = element('p', { className: `notice ${notice.kind ?? 'info'}` }, notice.text, ...buttons);
    this.notices.set(key, byId('notices').appendChild(line));
  }

  showPanel(title: string, content: HTMLElement): () => void {
    document.querySelector('dialog')?.close();
    const dialog = element(
      'dialog',
      { ariaLabel: title, onclose: () => dialog.remove() },
      element('h2', {}, title),
      content,
    );
    document.body.appendChild(dialog).showModal();
    return () => dialog.close();
  }
}

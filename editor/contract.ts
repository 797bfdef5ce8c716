/** What the page offers its features. Each file of `features/` exports `install(app)`. */
import type { Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { Player } from '../runtime/browser/player.ts';
import type { Accepted, Outcome, PlayOptions, Status } from '../runtime/browser/protocol.ts';
import type { Span } from '../src/errors.ts';

/** Something the user can do. Each has a menu entry and a key. */
export interface Command {
  readonly id: string;
  readonly title: string;
  readonly group: 'Play' | 'Edit' | 'View' | 'Piece' | 'Share' | 'Devices' | 'Help';
  /** In CodeMirror's notation, such as `Mod-Enter` or `Alt-l`. The first is the one shown. */
  readonly keys: readonly string[];
  /** If given, it also has a button in the toolbar with this text. */
  readonly button?: string;
  run(): void | Promise<void>;
}

export interface Notice {
  readonly text: string;
  readonly kind?: 'info' | 'warning' | 'error';
  /** A notice with buttons stays until one is pressed. */
  readonly actions?: readonly { readonly label: string; run(): void }[];
}

export interface AppEvents {
  /** The text changed. */
  edited: { text: string };
  /** Another piece was put in the editor with `load`. */
  loaded: Opened;
  /** Sent before the text is run. */
  evaluating: { text: string };
  evaluated: { text: string; outcome: Outcome };
  stopped: undefined;
  /** The player exists, from the first gesture on. */
  player: Player;
  /** Once for each drawn frame while playing, and never in a hidden tab. */
  frame: Status;
}

export interface Opened {
  readonly text: string;
  readonly seed?: number;
  readonly name?: string;
  /** A piece from a `link` is a stranger's: it needs the user's yes for the microphone and for MIDI output. */
  readonly from: 'own' | 'link' | 'gallery' | 'file';
}

export interface App {
  readonly view: EditorView;
  readonly text: string;
  /** The piece that was last opened; `text` is what it has become. */
  readonly opened: Opened;
  /** The last accepted evaluation. */
  readonly playing: { readonly text: string; readonly outcome: Accepted } | undefined;
  /** Creates the audio context and the player on first use. */
  player(): Promise<Player>;
  /** Puts a piece in the editor without playing it. */
  load(piece: Opened): void;
  /** Evaluates the editor's text. */
  evaluate(options?: PlayOptions): Promise<Outcome>;
  stop(): void;
  /** Where a span of the playing text now stands in the editor, if it is still there. */
  locate(span: Span): Span | undefined;

  on<K extends keyof AppEvents>(type: K, listener: (event: AppEvents[K]) => void): () => void;
  addCommand(command: Command): void;
  addExtension(extension: Extension): void;
  /** Shows a line, replacing any with the same key; with no notice, removes it. */
  notify(key: string, notice?: Notice): void;
  /** Opens a titled panel in place of any other, and gives the function that closes it. */
  showPanel(title: string, content: HTMLElement): () => void;
  /** Places for features' own elements. */
  readonly statusLine: HTMLElement;
  readonly pictures: HTMLElement;
}

export interface Feature {
  install(app: App): void;
}

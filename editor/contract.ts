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
  /** Its keys mean something else in a text field, such as a search box, and are left alone there. */
  readonly yieldsToFields?: boolean;
  /** For a command that switches something: whether that is on. The menu and the button show it. */
  isOn?(): boolean;
  run(): void | Promise<void>;
}

export interface Notice {
  /** Words between backticks are set as code. */
  readonly text: string;
  /** An `info`, the default, goes away by itself; the others stay until they are dismissed. */
  readonly kind?: 'info' | 'warning' | 'error';
  /** A notice with buttons stays until one is pressed. */
  readonly actions?: readonly { readonly label: string; run(): void }[];
}

/**
 * Why a text was run: it is the editor's `text`; it is one `block` of that among the playing others; a `number`
 * is being dragged; or it is an `example`, which is not in the editor at all.
 */
export type Cause = 'text' | 'block' | 'number' | 'example';

export interface Playing {
  readonly text: string;
  readonly outcome: Accepted;
  readonly cause: Cause;
  readonly seed: number | undefined;
}

export interface AppEvents {
  /** The text changed. */
  edited: { text: string };
  /** Another piece was put in the editor with `load`. */
  loaded: Opened;
  /** Sent with the editor's whole text before it, or a block of it, is run. */
  evaluating: { text: string };
  /** `text` is what was run, and what the outcome's spans refer to. */
  evaluated: { text: string; outcome: Outcome; cause: Cause };
  /** The user took hold of, or moved, a slider of the playing piece. Not sent for `moveSlider`. */
  slider: { uid: number };
  stopped: undefined;
  /** The player exists. Its context may be suspended until the first evaluation. */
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
  readonly playing: Playing | undefined;
  /** The playing text with its sliders and dragged numbers as they now stand. */
  readonly sounding: string | undefined;
  /** Whether pictures should keep as still as they can. */
  readonly reducedMotion: boolean;
  /** Creates the audio context and the player on first use. */
  player(): Promise<Player>;
  /** Puts a piece in the editor without playing it. */
  load(piece: Opened): void;
  /** Evaluates the editor's text. */
  evaluate(options?: PlayOptions): Promise<Outcome>;
  /** Evaluates some other text, leaving the editor's as it is. */
  perform(text: string, cause: Cause, options?: PlayOptions): Promise<Outcome>;
  stop(): void;
  /** Moves the playing `slider` probe `uid` as the user would: the sound follows and the text holds the value. */
  moveSlider(uid: number, value: number): void;
  /** Rewrites the number at `span` of the editor's text. If that number is playing, the sound follows. */
  setNumber(span: Span, written: string): void;
  /** Where a span of the playing text now stands in the editor, if it is still there. */
  locate(span: Span): Span | undefined;
  /** Tells features that the user has touched this slider. */
  touchSlider(uid: number): void;

  on<K extends keyof AppEvents>(type: K, listener: (event: AppEvents[K]) => void): () => void;
  /** A command with the same id is replaced, which is how a button changes its text. */
  addCommand(command: Command): void;
  readonly commands: readonly Command[];
  addExtension(extension: Extension): void;
  /** Shows a line, replacing any with the same key; with no notice, removes it. */
  notify(key: string, notice?: Notice): void;
  /** Opens a titled `dialog` beside the code in place of any other, and gives the function that closes it. */
  showPanel(title: string, content: HTMLElement): () => void;
  /** Places for features' own elements. A picture is a `canvas`, or a `figure` with a canvas and a caption. */
  readonly statusLine: HTMLElement;
  readonly pictures: HTMLElement;
}

export interface Feature {
  install(app: App): void;
}

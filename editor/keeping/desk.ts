/** The piece that this tab has open. Saves each edit, and never over another tab's. */
import type { App, Opened } from '../contract.ts';
import { savePieceFile } from './files.ts';
import { newId, readPiece, readStored, removePiece, writePiece, type StoredPiece } from './pieces.ts';
import { storageTrouble } from './trouble.ts';

/** In sessionStorage, so that a reload gives each tab its own piece back. */
const TAB_KEY = 'starling.tab';

const withNewlines = (text: string): string => text.replace(/\r\n?/g, '\n');

export class Desk {
  /** Until it is edited or named, a piece from elsewhere has no id and is not stored. */
  piece!: StoredPiece;
  /** Only the tab that holds a piece's lock writes to it. */
  private held = false;
  private isFailing = false;
  private release = (): void => undefined;
  private readonly origins = new WeakMap<Opened, StoredPiece>();

  constructor(private readonly app: App) {
    this.take(app.opened);
    app.on('loaded', (opened) => {
      this.take(opened);
      this.rememberInTab();
    });
    app.on('edited', ({ text }) => {
      if (text !== this.piece.text) this.save({ text });
    });
  }

  /** What this tab had open before it was reloaded. */
  static remembered(): StoredPiece | undefined {
    const mine = readStored('sessionStorage', TAB_KEY);
    if (!mine?.id) return mine;
    const stored = readPiece(mine.id);
    if (stored?.text === mine.text) return stored;
    // Another tab has taken the stored piece further.
    if (stored && stored.time > mine.time) return { ...mine, id: '' };
    try {
      if (mine.text.trim()) writePiece(mine);
    } catch {
      // Storage is still full; the piece waits in memory, and the next edit says so.
    }
    return mine;
  }

  open(piece: StoredPiece): void {
    const { text, seed, name, from } = piece;
    const opened = { text, seed, name, from };
    this.origins.set(opened, piece);
    this.app.load(opened);
  }

  rename(name: string): void {
    this.save({ name: name.trim() || undefined });
  }

  /** Its text stays in the editor if it is the open one. */
  remove(id: string): void {
    removePiece(id);
    if (id !== this.piece.id) return;
    this.piece = { ...this.piece, id: '' };
    this.hold();
    this.rememberInTab();
  }

  private take(opened: Opened): void {
    const { text, seed, name, from } = opened;
    const piece = this.origins.get(opened) ?? {
      version: 1,
      id: '',
      text,
      seed,
      name,
      from,
      time: Date.now(),
    };
    const isSame = piece.id !== '' && piece.id === this.piece?.id;
    this.piece = { ...piece, text: withNewlines(text) };
    if (!isSame) this.hold();
  }

  /** Waits for the open piece's lock, for as long as that piece is open. */
  private hold(): void {
    this.release();
    // Without locks (a page on plain http), comparing with the stored text still catches another tab's edits.
    this.held = !navigator.locks;
    if (!this.piece.id || !navigator.locks) return;
    const controller = new AbortController();
    const { signal } = controller;
    const released = new Promise((resolve) => signal.addEventListener('abort', resolve));
    this.release = () => controller.abort();
    const granted = (): Promise<unknown> => {
      if (!signal.aborted) this.held = true;
      return released;
    };
    navigator.locks.request(`starling.piece.${this.piece.id}`, { signal }, granted).catch(granted);
  }

  private save(change: Partial<StoredPiece>): void {
    const before = this.piece;
    const stored = before.id ? readPiece(before.id) : undefined;
    const isContested = stored !== undefined && !(this.held && withNewlines(stored.text) === before.text);
    const from = before.from === 'link' ? 'link' : 'own';
    const name = isContested && before.name ? `${before.name} (copy)` : before.name;
    this.piece = { ...before, name, ...change, from, time: Date.now() };
    if (isContested || !before.id) {
      this.piece = { ...this.piece, id: newId() };
      this.hold();
      this.held = true;
    }
    if (isContested) {
      const text = 'Another tab has this piece too, so your changes here are saved as a copy.';
      this.app.notify('copy', { text });
    }
    this.rememberInTab();
    this.write();
  }

  private write(): void {
    try {
      if (this.piece.text.trim() || this.piece.name) writePiece(this.piece);
      else removePiece(this.piece.id);
      if (this.isFailing) this.app.notify('storage');
      this.isFailing = false;
    } catch (error) {
      const text = `${storageTrouble(error)}, so your changes are not being saved. The music plays on; save your piece as a file before you leave.`;
      const actions = [{ label: 'Save as file', run: () => savePieceFile(this.piece) }];
      if (!this.isFailing) this.app.notify('storage', { kind: 'warning', text, actions });
      this.isFailing = true;
    }
  }

  private rememberInTab(): void {
    try {
      // Removed first, so that a refused write cannot leave an older text to come back.
      sessionStorage.removeItem(TAB_KEY);
      sessionStorage.setItem(TAB_KEY, JSON.stringify(this.piece));
    } catch {
      // A reload then opens the newest piece instead.
    }
  }
}

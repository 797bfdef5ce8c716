/** The user's pieces, one key each in localStorage, whose writes are done before a piece can hang or crash the page. */
import type { Opened } from '../contract.ts';

export const PIECE_KEY = 'starling.piece.';

/** Stored, so later releases must read it; see docs/sharing.md. */
export interface StoredPiece {
  readonly version: 1;
  readonly id: string;
  readonly text: string;
  readonly name?: string;
  readonly seed?: number;
  /** `link` stays with a stranger's code through edits, so that it still has to ask for the microphone. */
  readonly from: Opened['from'];
  /** Milliseconds since 1970. */
  readonly time: number;
}

export const newId = (): string =>
  [Date.now(), ...crypto.getRandomValues(new Uint32Array(1))].map((n) => n.toString(36)).join('-');

export function isStoredPiece(value: unknown): value is StoredPiece {
  const { version, id, text, name = '', seed = 0, from, time } = Object(value);
  const strings = [id, text, name, from].every((field) => typeof field === 'string');
  return version === 1 && strings && Number.isFinite(seed) && Number.isFinite(time);
}

/** Gives nothing if storage is blocked, or holds something else. */
export function readStored(area: 'localStorage' | 'sessionStorage', key: string): StoredPiece | undefined {
  try {
    const value: unknown = JSON.parse(window[area].getItem(key) ?? 'null');
    return isStoredPiece(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function storedKeys(): string[] {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}

/** What storage refused stays in memory, so that it can still be opened and exported, and is tried again. */
const unsaved = new Map<string, StoredPiece>();

export const hasUnsaved = (): boolean => unsaved.size > 0;

export const readPiece = (id: string): StoredPiece | undefined =>
  unsaved.get(id) ?? readStored('localStorage', PIECE_KEY + id);

/** Newest first. */
export function listPieces(): StoredPiece[] {
  const stored = storedKeys().filter((key) => key.startsWith(PIECE_KEY));
  const ids = new Set([...stored.map((key) => key.slice(PIECE_KEY.length)), ...unsaved.keys()]);
  return [...ids].flatMap((id) => readPiece(id) ?? []).sort((a, b) => b.time - a.time);
}

/** Throws if storage is full or blocked. */
export function writePiece(piece: StoredPiece): void {
  unsaved.set(piece.id, piece);
  for (const waiting of [...unsaved.values()].reverse()) {
    localStorage.setItem(PIECE_KEY + waiting.id, JSON.stringify(waiting));
    unsaved.delete(waiting.id);
  }
}

export function removePiece(id: string): void {
  unsaved.delete(id);
  if (storedKeys().includes(PIECE_KEY + id)) localStorage.removeItem(PIECE_KEY + id);
}

/** Every evaluation, in IndexedDB. An entry is a piece as it stood, under a key that sorts by time. */
import { clear, createStore, setMany, values } from 'idb-keyval';
import { isStoredPiece, type StoredPiece } from './pieces.ts';

export interface Evaluation extends StoredPiece {
  /** Why it did not play. */
  readonly refusal?: string;
}

const store = createStore('starling-history', 'evaluations');

const keyOf = ({ time, id }: Evaluation): IDBValidKey => [time, id];

/** Async, so that blocked storage always shows as a rejection. */
export async function writeHistory(entries: readonly Evaluation[]): Promise<void> {
  await setMany(
    entries.map((entry) => [keyOf(entry), entry]),
    store,
  );
}

/** Newest first. */
export async function readHistory(): Promise<Evaluation[]> {
  const entries: unknown[] = await values(store);
  return entries.filter(isStoredPiece).reverse();
}

export const clearHistory = async (): Promise<void> => clear(store);

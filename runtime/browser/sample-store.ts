/** The samples that the browser keeps: each file's own bytes, under its name. Works in a page and in a worker. */
import { createStore, del, get, keys, set, type UseStore } from 'idb-keyval';
import { matchSample, type SampleFile } from '../audio/samples.ts';

const FORMAT = 1;

interface Stored {
  readonly format: number;
  /** Tells this file from an earlier one of the same name. */
  readonly stamp: string;
  readonly file: Blob;
}

let opened: UseStore | undefined;
const store = (): UseStore => (opened ??= createStore('starling-samples', 'samples'));

/** The files' names, with their extensions. */
export const listSamples = async (): Promise<string[]> =>
  (await keys<string>(store())).sort((a, b) => a.localeCompare(b));

async function stored(name: string): Promise<Stored | undefined> {
  const record = await get<Stored>(name, store());
  if (record && record.format > FORMAT) throw new Error(`The sample ${name} was saved by a later Starling.`);
  return record;
}

const bytesOf = async ({ file }: Stored): Promise<Uint8Array<ArrayBuffer>> =>
  new Uint8Array(await file.arrayBuffer());

export async function readSample(name: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const record = await stored(name);
  return record && bytesOf(record);
}

/** Replaces any file of that name. */
export function saveSample(name: string, bytes: Uint8Array): Promise<void> {
  const stamp = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const file = new Blob([bytes as Uint8Array<ArrayBuffer>]);
  return set(name, { format: FORMAT, stamp, file } satisfies Stored, store());
}

export const deleteSample = (name: string): Promise<void> => del(name, store());

/** The store has no folders, so `drums/kick` finds `kick.wav`. A browser that refuses storage has no samples. */
export async function findStoredSample(wanted: string): Promise<SampleFile | undefined> {
  const name = matchSample(wanted.split('/').at(-1) as string, await listSamples().catch(() => []));
  const record = name === undefined ? undefined : await stored(name);
  return record && { name: name as string, version: record.stamp, read: () => bytesOf(record) };
}

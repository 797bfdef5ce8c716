/** Finds a piece's samples in a browser. */
import type { SampleLookup } from '../../src/graph/sound.ts';
import { sampleLookup, type SampleFile } from '../audio/samples.ts';
import { browserBinaries } from './binaries.ts';
import { findStoredSample } from './sample-store.ts';

async function findServed(base: string, name: string): Promise<SampleFile | undefined> {
  const parts = name.split('/');
  if (parts.some((part) => /^\.*$/.test(part))) return undefined;
  const url = base + parts.map(encodeURIComponent).join('/');
  const head = await fetch(url, { method: 'HEAD', cache: 'no-cache' }).catch(() => undefined);
  if (!head?.ok) return undefined;
  return {
    name,
    version: [url, ...['etag', 'last-modified'].map((header) => head.headers.get(header))].join(' '),
    read: async () => new Uint8Array(await (await fetch(url, { cache: 'no-cache' })).arrayBuffer()),
  };
}

/**
 * The option `samples` of an evaluation, in a page or a worker. If `base`, an absolute address that ends
 * in a slash, is given, a name is looked for there before the browser's own store.
 */
export const browserSamples = (base?: string): SampleLookup =>
  sampleLookup(
    async (name) => (base === undefined ? undefined : await findServed(base, name)) ?? findStoredSample(name),
    browserBinaries,
    'Drop the file on the page.',
  );

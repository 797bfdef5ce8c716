/** What the decoders have in common. */

export interface Decoded {
  readonly channelData: Float32Array[];
  readonly sampleRate: number;
}

/** Gives a decoder's WebAssembly, which a bundler and Node keep in different places. */
export type Binaries = (name: 'mp3' | 'vorbis' | 'opus') => Promise<Uint8Array<ArrayBuffer>>;

/** A file's fault, worded to follow "It cannot be read: ". */
export class Unreadable extends Error {}

export const ascii = (bytes: Uint8Array, at: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export function joined<T extends Uint8Array | Float32Array>(
  Type: new (length: number) => T,
  parts: readonly T[],
): T {
  const whole = new Type(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Blocks, each an array for every channel, end to end. */
export const joinBlocks = (blocks: readonly Float32Array[][]): Float32Array[] =>
  (blocks[0] ?? []).map((_, c) =>
    joined<Float32Array>(
      Float32Array,
      blocks.map((block) => block[c]),
    ),
  );

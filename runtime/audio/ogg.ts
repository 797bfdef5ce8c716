/** Vorbis and Opus in Ogg. */
import { Unreadable, ascii, joinBlocks, joined, viewOf, type Binaries, type Decoded } from './decoded.ts';

const PAGE_HEADER = 27;
const LAST_PAGE = 4;

/** The packets of the file's first stream, and the count of frames that its last page declares. */
function unpack(bytes: Uint8Array): { packets: Uint8Array[]; frames: number } {
  const view = viewOf(bytes);
  const packets: Uint8Array[] = [];
  let parts: Uint8Array[] = [];
  for (let page = 0; page + PAGE_HEADER <= bytes.length && ascii(bytes, page, 4) === 'OggS';) {
    const sizes = bytes.subarray(page + PAGE_HEADER, page + PAGE_HEADER + bytes[page + 26]);
    const wanted = view.getUint32(page + 14) === view.getUint32(14);
    let at = page + PAGE_HEADER + sizes.length;
    for (const size of sizes) {
      if (wanted) parts.push(bytes.subarray(at, at + size));
      if (wanted && size < 255)
        [packets[packets.length], parts] = [joined<Uint8Array>(Uint8Array, parts), []];
      at += size;
    }
    if (wanted && bytes[page + 5] & LAST_PAGE && at <= bytes.length)
      return { packets, frames: Number(view.getBigInt64(page + 6, true)) };
    page = at;
  }
  throw new Unreadable('it is an Ogg file that has been cut short');
}

export async function decodeOgg(bytes: Uint8Array, binaries: Binaries): Promise<Decoded> {
  const { packets, frames } = unpack(bytes);
  const opus = ascii(packets[0], 0, 8) === 'OpusHead';
  if (!opus && ascii(packets[0], 1, 6) !== 'vorbis')
    throw new Unreadable('it is an Ogg file that holds neither Vorbis, Opus nor FLAC');
  const { default: create } = await (opus
    ? import('ogv/dist/ogv-decoder-audio-opus-wasm.js')
    : import('ogv/dist/ogv-decoder-audio-vorbis-wasm.js'));
  const decoder = await create({ wasmBinary: await binaries(opus ? 'opus' : 'vorbis') });
  // The callbacks are called at once.
  const done = (): void => undefined;
  decoder.init(done);
  const blocks: Float32Array[][] = [];
  for (const packet of packets) {
    decoder.audioBuffer = null;
    const header = !decoder.loadedMetadata;
    if (header) decoder.processHeader(packet, done);
    // The Opus decoder knows that the headers are over only once it has been shown the first sound.
    if (decoder.loadedMetadata && (opus || !header)) decoder.processAudio(packet, done);
    const block = decoder.audioBuffer as Float32Array[] | null;
    if (block?.length) blocks.push(block);
  }
  const length = frames - (opus ? viewOf(packets[0]).getUint16(10, true) : 0);
  return {
    channelData: joinBlocks(blocks).map((channel) => channel.subarray(0, length)),
    sampleRate: decoder.audioFormat?.rate ?? 0,
  };
}

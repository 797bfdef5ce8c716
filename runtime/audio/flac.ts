import Flac from 'libflacjs/dist/libflac.js';
import { Unreadable, joinBlocks, viewOf, type Decoded } from './decoded.ts';

function toFloats(bytes: Uint8Array, frames: number, bits: number): Float32Array {
  const [view, scale] = [viewOf(bytes), 2 ** (1 - bits)];
  const floats = new Float32Array(frames);
  // Samples of 8 bits come in two bytes, and those of 24 in four.
  for (let i = 0; i < frames; i++)
    floats[i] = (bits === 24 ? view.getInt32(4 * i, true) : view.getInt16(2 * i, true)) * scale;
  return floats;
}

export async function decodeFlac(bytes: Uint8Array, inOgg: boolean): Promise<Decoded> {
  if (!Flac.isReady()) await new Promise((resolve) => Flac.on('ready', resolve));
  const decoder = Flac.create_libflac_decoder(false);
  const blocks: Float32Array[][] = [];
  let info = { sampleRate: 0, bitsPerSample: 16, total_samples: 0 };
  let [at, damaged] = [0, false];
  const supported = (): boolean => [8, 16, 24].includes(info.bitsPerSample);
  Flac.init_decoder_stream(
    decoder,
    (size) => {
      const buffer = bytes.subarray(at, (at += size)) as Uint8Array<ArrayBuffer>;
      return { buffer, readDataLength: buffer.length, error: false };
    },
    (channels, { blocksize, bitsPerSample }) => {
      if (supported()) blocks.push(channels.map((channel) => toFloats(channel, blocksize, bitsPerSample)));
      return supported();
    },
    () => void (damaged = true),
    (metadata) => void (info = metadata ?? info),
    inOgg,
  );
  Flac.FLAC__stream_decoder_process_until_end_of_stream(decoder);
  Flac.FLAC__stream_decoder_delete(decoder);
  if (!supported()) throw new Unreadable(`it is FLAC of ${info.bitsPerSample} bits, not 8, 16 or 24`);
  const channelData = joinBlocks(blocks);
  const frames = channelData[0]?.length ?? 0;
  if (frames < info.total_samples || (damaged && !frames)) throw new Unreadable('it is a damaged FLAC file');
  return { channelData, sampleRate: info.sampleRate };
}

/** Reads a sound file by what is in it, whatever it is called. A decoder is fetched only when it is needed. */
import { LIMITS } from '../../src/limits.ts';
import { Unreadable, ascii, type Binaries, type Decoded } from './decoded.ts';

const [LOWEST_RATE, HIGHEST_RATE] = [100, 1_536_000];

/** An ID3 tag may come before MP3 or FLAC. Its length is in four bytes of seven bits. */
function withoutTag(bytes: Uint8Array): Uint8Array {
  if (ascii(bytes, 0, 3) !== 'ID3') return bytes;
  const rest = bytes.subarray(10 + bytes.subarray(6, 10).reduce((size, byte) => size * 128 + byte, 0));
  return withoutTag(rest.subarray(Math.max(0, rest.findIndex(Boolean))));
}

async function decoderFor(bytes: Uint8Array, binaries: Binaries): Promise<() => Decoded | Promise<Decoded>> {
  const [magic, form] = [ascii(bytes, 0, 4), ascii(bytes, 8, 4)];
  if (magic === 'RIFF' && form === 'WAVE') return (await import('./wav.ts')).decodeWav.bind(null, bytes);
  if (magic === 'FORM' && form.startsWith('AIF'))
    return (await import('@audio/decode-aiff')).default.bind(null, bytes);
  if (magic === 'fLaC' || (magic === 'OggS' && ascii(bytes, 29, 4) === 'FLAC'))
    return (await import('./flac.ts')).decodeFlac.bind(null, bytes, magic === 'OggS');
  if (magic === 'OggS') return (await import('./ogg.ts')).decodeOgg.bind(null, bytes, binaries);
  if (bytes[0] === 0xff && bytes[1] >= 0xe0)
    return (await import('./mp3.ts')).decodeMp3.bind(null, bytes, binaries);
  throw new Unreadable(bytes.length ? 'it is not WAV, AIFF, FLAC, MP3 or Ogg' : 'it is empty');
}

/** The file's channels at its own rate. Rejects with the reason, worded to follow "It cannot be read: ". */
export async function decodeAudio(file: Uint8Array, binaries: Binaries): Promise<Decoded> {
  const decode = await decoderFor(withoutTag(file), binaries);
  let decoded: Decoded;
  try {
    decoded = await decode();
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    const detail = error instanceof Error ? error.message : String(error);
    throw new Unreadable(`it is damaged, or in an encoding that Starling does not know (${detail})`);
  }
  const { channelData, sampleRate } = decoded;
  if (!channelData[0]?.length) throw new Unreadable('it holds no sound');
  if (!(sampleRate >= LOWEST_RATE && sampleRate <= HIGHEST_RATE))
    throw new Unreadable(`it gives its rate as ${sampleRate} Hz`);
  for (const channel of channelData)
    for (let i = 0; i < channel.length; i++) if (!Number.isFinite(channel[i])) channel[i] = 0;
  return decoded;
}

/** The file's channels at the rate `sr`. */
export async function readAudio(file: Uint8Array, sr: number, binaries: Binaries): Promise<Float32Array[]> {
  const { channelData, sampleRate } = await decodeAudio(file, binaries);
  const rate = Math.round(sampleRate);
  if ((4 * channelData.length * channelData[0].length * sr) / rate > 2 * LIMITS.stateBytes)
    throw new Unreadable(`it would take more than ${(2 * LIMITS.stateBytes) / 2 ** 30} GB of memory`);
  return rate === sr ? channelData : (await import('./resample.ts')).resample(channelData, rate, sr);
}

import decode from '@audio/decode-wav';
import { Unreadable, ascii, joined, viewOf, type Decoded } from './decoded.ts';

const [PCM, EXTENSIBLE] = [1, 0xfffe];
/** What a program that wrote to a pipe leaves as the length. */
const UNKNOWN_LENGTH = 0x7fff0000;

/** The library loses its place after a chunk of odd length, so it is given only the two that matter. */
function chunk(bytes: Uint8Array, name: string): Uint8Array {
  for (let at = 12; at + 8 <= bytes.length;) {
    const size = viewOf(bytes).getUint32(at + 4, true);
    if (ascii(bytes, at, 4) === name) {
      if (size >= UNKNOWN_LENGTH) return bytes.subarray(at);
      if (at + 8 + size > bytes.length) break;
      return bytes.subarray(at, at + 8 + size);
    }
    at += 8 + size + (size % 2);
  }
  throw new Unreadable('it is a WAV file that has been cut short');
}

export function decodeWav(bytes: Uint8Array): Decoded {
  const format = chunk(bytes, 'fmt ');
  const decoded = decode(
    joined<Uint8Array>(Uint8Array, [bytes.subarray(0, 12), format, chunk(bytes, 'data')]),
  );
  const view = viewOf(format);
  if (view.getUint16(view.getUint16(8, true) === EXTENSIBLE ? 32 : 8, true) !== PCM) return decoded;
  // The library scales the positive half by one step more than the negative, which distorts.
  const full = 2 ** (view.getUint16(22, true) - 1);
  for (const channel of decoded.channelData)
    for (let i = 0; i < channel.length; i++)
      if (channel[i] > 0) channel[i] = Math.round(channel[i] * (full - 1)) / full;
  return decoded;
}

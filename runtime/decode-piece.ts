/** Turns the bytes of a piece file into text, however the user's editor saved it. */
import { LIMITS } from '../src/limits.ts';

/** The file cannot be a piece. The message says why. */
export class NotText extends Error {}

/** UTF-32 takes four bytes for a letter, and four for its mark. */
export const MOST_PIECE_BYTES = 4 * LIMITS.textBytes + 4;
export const TOO_LONG = `The piece is too long: the limit is ${LIMITS.textBytes / 1024} KB of text.`;

export interface Decoded {
  readonly text: string;
  /** Set if the encoding was a guess that could change what plays: where, and what to do about it. */
  readonly doubt?: { readonly offset: number; readonly message: string };
}

/** Bytes 0x80 to 0x9f of Windows-1252, which some versions of Node decode as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean =>
  mark.every((byte, i) => bytes[i] === byte);

function utf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, littleEndian);
    text += point > 0x10ffff ? '\ufffd' : String.fromCodePoint(point);
  }
  return text;
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  // With no mark it still shows: code is mostly ASCII, whose high byte is zero.
  const zeros = [0, 0];
  bytes.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= bytes.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function windows1252(bytes: Uint8Array): Decoded {
  const text = Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  const code = text.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => ' '.repeat(comment.length));
  // These marks and spaces are the same in all of Windows's code pages.
  const offset = code.search(/[^\t-~‘’“”–\xa0]/);
  if (offset < 0) return { text };
  const message = `The file is not UTF-8, so this was read as Windows-1252: "${text[offset]}". If that is wrong, save it as UTF-8.`;
  return { text, doubt: { offset, message } };
}

function decode(bytes: Uint8Array): Decoded {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0)) return { text: utf32(bytes, true) };
  if (startsWith(bytes, 0, 0, 0xfe, 0xff)) return { text: utf32(bytes, false) };
  const order = utf16Order(bytes);
  if (order) return { text: new TextDecoder(order).decode(bytes) };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes) };
  } catch {
    return windows1252(bytes.subarray(startsWith(bytes, 0xef, 0xbb, 0xbf) ? 3 : 0));
  }
}

/** Throws `NotText` for a file that cannot be a piece. */
export function decodePiece(bytes: Uint8Array): Decoded {
  if (bytes.length > MOST_PIECE_BYTES) throw new NotText(TOO_LONG);
  const decoded = decode(bytes);
  const text = decoded.text.replace(/(?<!\0)\0+$/, '');
  if (text.includes('\0') || /^RIFF[^]{4}WAVE/.test(new TextDecoder('latin1').decode(bytes.subarray(0, 12))))
    throw new NotText('This is not a text file, so it cannot be a piece.');
  if (text.startsWith('{\\rtf')) throw new NotText('This is a rich-text (RTF) file. Save it as plain text.');
  return { ...decoded, text };
}

/** Bytes as letters and digits only: chat apps read `_` and `-` as formatting, or drop them from a link's end. */
const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const BASE = 62n;
const GROUP_BYTES = 8;
/** The digits that a group of 0 to 8 bytes takes. */
const WIDTHS = [0, 2, 3, 5, 6, 7, 9, 10, 11];

export const digitsFor = (bytes: number): number =>
  Math.floor(bytes / GROUP_BYTES) * WIDTHS[GROUP_BYTES] + WIDTHS[bytes % GROUP_BYTES];

/** The lowest `width` digits, most significant first. */
export function writeNumber(value: bigint, width: number): string {
  let digits = '';
  for (let rest = value; digits.length < width; rest /= BASE) digits = DIGITS[Number(rest % BASE)] + digits;
  return digits;
}

export const readNumber = (digits: string): bigint =>
  [...digits].reduce((value, digit) => value * BASE + BigInt(DIGITS.indexOf(digit)), 0n);

export function writeBytes(bytes: Uint8Array): string {
  let digits = '';
  for (let at = 0; at < bytes.length; at += GROUP_BYTES) {
    const group = bytes.subarray(at, at + GROUP_BYTES);
    const value = group.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    digits += writeNumber(value, WIDTHS[group.length]);
  }
  return digits;
}

export function readBytes(digits: string, count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  for (let at = 0; at < count; at += GROUP_BYTES) {
    const end = Math.min(count, at + GROUP_BYTES);
    let value = readNumber(digits.slice(digitsFor(at), digitsFor(end)));
    for (let i = end - 1; i >= at; i--, value >>= 8n) bytes[i] = Number(value & 255n);
  }
  return bytes;
}

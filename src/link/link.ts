/** Share links. Every version written here must be read for ever; docs/sharing.md gives the format. */
import { Inflate, deflateSync } from 'fflate';
import { LIMITS } from '../limits.ts';
import { digitsFor, readBytes, readNumber, writeBytes, writeNumber } from './base62.ts';

export interface Shared {
  readonly text: string;
  readonly seed: number;
}

export class LinkError extends Error {
  override name = 'LinkError';
}

const VERSION = '1';
const [PLAIN, DEFLATED] = ['t', 'z'];
const LENGTH_DIGITS = 4;
const CHECK_DIGITS = 4;
/** Room for the seed's line, besides the text. */
const MOST_BYTES = LIMITS.textBytes + 32;
/** Deflate grows at most 1032-fold, so a step overshoots the limit by about a megabyte at most. */
const INFLATE_STEP = 1024;

const CUT_OFF = 'This link is cut off. Ask for the whole link, or copy it again.';
const DAMAGED = 'This link is damaged: part of it was changed or cut off on the way. Ask for it again.';
const TOO_LONG = `The piece is too long for a link: the limit is ${LIMITS.textBytes / 1024} KB of text.`;
const NEWER = 'This link was made by a newer Starling. Update Starling to open it.';

/** 32-bit FNV-1a, in its lowest digits. */
function checkDigits(bytes: Uint8Array): string {
  const hash = bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5);
  return writeNumber(BigInt(hash >>> 0), CHECK_DIGITS);
}

const isTooLong = (text: string): boolean => new TextEncoder().encode(text).length > LIMITS.textBytes;

/** `base` is the address of an editor; any fragment that it has is replaced. */
export function makeLink({ text, seed = 0 }: { text: string; seed?: number }, base: string): string {
  if (isTooLong(text)) throw new LinkError(TOO_LONG);
  if (!Number.isFinite(seed)) throw new LinkError(`The seed must be a finite number, not ${seed}.`);
  const plain = new TextEncoder().encode(`${seed || ''}\n${text}`);
  const deflated = deflateSync(plain, { level: 9 });
  const [kind, body] = deflated.length < plain.length ? [DEFLATED, deflated] : [PLAIN, plain];
  const header = `v${VERSION}${kind}${writeNumber(BigInt(body.length), LENGTH_DIGITS)}${checkDigits(body)}`;
  return `${base.replace(/#.*/s, '')}#${header}${writeBytes(body)}`;
}

/** Undoes percent-encoding, also where a redirect has doubled it, and the breaks that wrap a long line. */
function unmangle(link: string): string {
  const decoded = link.replace(/%(?:25)*([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  // Percent-encoded, an invisible character has just become its UTF-8 bytes.
  return decoded.replace(/[\s\p{Cf}]|\xe2\x80[\x8b-\x8f]|\xc2\xad/gu, '');
}

/** What follows the `v` of the fragment. */
function findFields(link: string): string | undefined {
  const address = unmangle(link);
  const start = address.indexOf('#');
  return start < 0 ? undefined : /[#&?]v(\d[\dA-Za-z]*|$)/.exec(address.slice(start))?.[1];
}

/** Whether an address has a piece in it, whole or not. */
export const holdsPiece = (address: string): boolean => findFields(address) !== undefined;

/** Whether a text is a web address or a bare fragment, as opposed to code or a file's name. */
export const isAddress = (text: string): boolean => /^\s*[<(["'“]?(https?:\/\/|#v\d)\S*\s*$/i.test(text);

function inflate(body: Uint8Array): Uint8Array {
  const plain = new Uint8Array(MOST_BYTES);
  let length = 0;
  const stream = new Inflate((chunk) => {
    if (length + chunk.length > MOST_BYTES) throw new LinkError(TOO_LONG);
    plain.set(chunk, length);
    length += chunk.length;
  });
  for (let at = 0; at < body.length; at += INFLATE_STEP)
    stream.push(body.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= body.length);
  return plain.subarray(0, length);
}

function readBody(kind: string, body: Uint8Array): Shared {
  let content: string;
  try {
    content = new TextDecoder('utf-8', { fatal: true }).decode(kind === DEFLATED ? inflate(body) : body);
  } catch (error) {
    throw error instanceof LinkError ? error : new LinkError(DAMAGED);
  }
  const end = content.indexOf('\n');
  const [seed, text] = [Number(content.slice(0, end)), content.slice(end + 1)];
  if (end < 0 || !Number.isFinite(seed)) throw new LinkError(DAMAGED);
  if (isTooLong(text)) throw new LinkError(TOO_LONG);
  return { text, seed };
}

/** Reads a link to any host. Throws a `LinkError` that says what is wrong with it. */
export function readLink(link: string): Shared {
  const fields = findFields(link);
  if (fields === undefined)
    throw new LinkError('This link holds no piece: the part from its # on is missing or cut off.');
  const [, version, kind, rest] = /^(\d*)(.?)(.*)$/.exec(fields) as string[];
  if (!kind) throw new LinkError(CUT_OFF);
  if (version !== VERSION) throw new LinkError(Number(version) > Number(VERSION) ? NEWER : DAMAGED);
  if (kind !== PLAIN && kind !== DEFLATED) throw new LinkError(DAMAGED);
  if (rest.length < LENGTH_DIGITS + CHECK_DIGITS) throw new LinkError(CUT_OFF);

  const length = Number(readNumber(rest.slice(0, LENGTH_DIGITS)));
  const digits = rest.slice(LENGTH_DIGITS + CHECK_DIGITS);
  if (digits.length < digitsFor(length)) throw new LinkError(CUT_OFF);
  if (length > MOST_BYTES) throw new LinkError(TOO_LONG);
  const body = readBytes(digits, length);
  if (!rest.startsWith(checkDigits(body), LENGTH_DIGITS)) throw new LinkError(DAMAGED);
  return readBody(kind, body);
}

/** Reads the PIECE of a command line: a file, a share link, or `-` for standard input. */
import { createReadStream, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { describeProblem } from '../../src/errors.ts';
import { LinkError, holdsPiece, isAddress, readLink } from '../../src/link/link.ts';
import { MOST_PIECE_BYTES, NotText, decodePiece } from '../decode-piece.ts';
import { FileError, fileError } from './failure.ts';

export interface PieceSource {
  /** What messages call it. */
  readonly name: string;
  readonly text: string;
  /** Where its samples are looked for. */
  readonly folder: string;
  /** The seed that came with it. */
  readonly seed?: number;
}

const LINK_NAME = '<link>';

export const isLinkArgument = (argument: string): boolean =>
  (isAddress(argument) || holdsPiece(argument)) && !existsSync(argument);

/** Stops just past the limit, so that a huge file named by mistake is never read whole. */
async function readBytes(stream: Readable): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MOST_PIECE_BYTES) break;
  }
  return Buffer.concat(chunks);
}

async function read(argument: string, name: string): Promise<PieceSource> {
  if (name === LINK_NAME) return { name, folder: '.', ...readLink(argument) };
  const stream = argument === '-' ? process.stdin : createReadStream(argument);
  const bytes = await readBytes(stream).catch((error: unknown) => {
    throw fileError(name, 'read', error);
  });
  const { text, doubt } = decodePiece(bytes);
  if (!text.trim()) console.error(`${name}:1:1: warning: It is empty, so it plays silence.`);
  if (doubt) {
    const span = { from: doubt.offset, to: doubt.offset + 1 };
    console.error(describeProblem(name, text, { span, message: `warning: ${doubt.message}` }));
  }
  return { name, folder: dirname(argument), ...(isAddress(text) ? readLink(text) : { text }) };
}

export async function readPiece(argument: string): Promise<PieceSource> {
  const name = argument === '-' ? '<stdin>' : isLinkArgument(argument) ? LINK_NAME : argument;
  try {
    return await read(argument, name);
  } catch (error) {
    if (!(error instanceof LinkError || error instanceof NotText)) throw error;
    throw new FileError(`${name}:1:1: ${error.message}`);
  }
}

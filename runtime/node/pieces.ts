/** Reads the PIECE of a command line. */
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileError } from './failure.ts';

export interface PieceSource {
  /** What messages call it. */
  readonly name: string;
  readonly text: string;
  /** Where its samples are looked for. */
  readonly folder: string;
  /** The seed that came with it. */
  readonly seed?: number;
}

export async function readPiece(argument: string): Promise<PieceSource> {
  if (argument === '-')
    return { name: '<stdin>', text: new TextDecoder().decode(await buffer(process.stdin)), folder: '.' };
  const bytes = await readFile(argument).catch((error: unknown) => {
    throw fileError(argument, 'read', error);
  });
  return { name: argument, text: new TextDecoder().decode(bytes), folder: dirname(argument) };
}

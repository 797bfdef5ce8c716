/** `starling link`: prints a piece's share link. */
import { LinkError, makeLink } from '../../src/link/link.ts';
import { editorAddress } from './address.ts';
import { FileError, UsageError } from './failure.ts';
import { numberFlag, readFlags } from './flags.ts';
import { readPiece } from './pieces.ts';

function readBase(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).href;
  throw new UsageError(
    `--base needs an editor's address, as in https://example.org/starling/, not "${text}".`,
  );
}

export async function link(args: string[]): Promise<boolean> {
  const { values, positionals } = readFlags(args, {
    base: { type: 'string', default: editorAddress() },
    seed: { type: 'string' },
  });
  if (positionals.length !== 1) throw new UsageError('link needs exactly one piece.');
  const base = readBase(values.base);
  const seed = values.seed === undefined ? undefined : numberFlag('--seed', values.seed);
  const source = await readPiece(positionals[0]);
  try {
    console.log(makeLink({ text: source.text, seed: seed ?? source.seed }, base));
  } catch (error) {
    throw error instanceof LinkError ? new FileError(`${source.name}:1:1: ${error.message}`) : error;
  }
  return true;
}

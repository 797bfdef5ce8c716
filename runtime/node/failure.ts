/** The two ways that a command fails. */
import { PieceError, describeProblem } from '../../src/errors.ts';
import { adviceOn } from './advice.ts';

/** Wrong usage: exit status 2. */
export class UsageError extends Error {}

/** A fault in a piece or a file: exit status 1. The message starts with the file's name. */
export class FileError extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission was denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export function fileError(file: string, action: 'read' | 'written', error: unknown): FileError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new FileError(`${file}:1:1: It cannot be ${action}: ${REASONS[code] ?? message}.`);
}

/** Runs `work`, turning a fault in the piece into `file:line:column: message`. */
export async function blaming<T>(
  source: { name: string; text: string },
  work: () => T | Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof PieceError
      ? new FileError(describeProblem(source.name, source.text, error.problem) + adviceOn(source.text))
      : error;
  }
}

/** Prints a `FileError` and gives false; rethrows anything else. */
export function reportFailure(error: unknown): false {
  if (!(error instanceof FileError)) throw error;
  console.error(error.message);
  return false;
}

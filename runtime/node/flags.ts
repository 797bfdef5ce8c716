/** Reads command-line flags, and says what is wrong with them. */
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { UsageError } from './failure.ts';

export function readFlags<O extends ParseArgsConfig['options']>(
  args: string[],
  options: O,
): ReturnType<typeof parseArgs<{ options: O; allowPositionals: true }>> {
  // Joined to its flag, a negative number is not taken for another flag.
  const joined = args.reduce<string[]>(
    (list, arg) =>
      /^-[\d.]/.test(arg) && /^--[\w-]+$/.test(list.at(-1) ?? '')
        ? [...list.slice(0, -1), `${list.at(-1)}=${arg}`]
        : [...list, arg],
    [],
  );
  try {
    return parseArgs({ args: joined, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/\. To specify a positional.*/s, '.'));
  }
}

export function numberFlag(
  flag: string,
  text: string,
  { min = -Infinity, max = Infinity, whole = false } = {},
): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isFinite(value) && value >= min && value <= max && (!whole || Number.isInteger(value)))
    return value;
  const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : '';
  throw new UsageError(`${flag} needs a ${whole ? 'whole ' : ''}number${range}, not "${text}".`);
}

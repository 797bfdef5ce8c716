/** `--plots`: writes what `plot` draws as CSV. */
import type { Addon } from './addon.ts';
import { UsageError } from './failure.ts';

export function plotsAddon(file: string): Promise<Addon> {
  return Promise.reject(new UsageError(`--plots ${file}: there is no \`plot\` unit yet.`));
}

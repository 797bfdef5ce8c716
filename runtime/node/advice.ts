import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { SUPERCOLLIDER_NOTE, looksLikeSuperCollider } from '../../src/language/supercollider.ts';

const GUIDE = 'docs/supercollider.md';

/** A further line for the message about a refused piece, or nothing. */
export function adviceOn(text: string): string {
  if (!looksLikeSuperCollider(text)) return '';
  // Both runtime/node and dist/node are two folders below the package.
  const installed = fileURLToPath(new URL(/* @vite-ignore */ `../../${GUIDE}`, import.meta.url));
  return `\n${SUPERCOLLIDER_NOTE} Its UGens are mapped to Starling's units in ${existsSync(installed) ? installed : GUIDE}`;
}

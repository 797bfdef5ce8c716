import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';

export const percentile = (values, share) =>
  [...values].sort((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
export const round = (n) => (n >= 100 ? n.toFixed(0) : n >= 10 ? n.toFixed(1) : n.toFixed(2));
export const machine = () => `${cpus().length} × ${cpus()[0].model.trim()}, Node ${process.versions.node}`;

/** Prints a Markdown table. */
export function table(title, heads, rows) {
  console.log(`\n${title}\n`);
  for (const row of [heads, heads.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
}

/** Marks a figure that misses its goal, and makes the benchmark exit with 1. */
export function against(shown, met) {
  if (!met) process.exitCode = 1;
  return met ? shown : `${shown} (missed)`;
}

/**
 * Gives a function that tells what share of the processors' time a virtual machine's host has taken for
 * itself since now. Nothing runs then, not even the audio thread. Only Linux says.
 */
export function watchHost() {
  if (process.platform !== 'linux') return () => 'unknown';
  const ticks = () => readFileSync('/proc/stat', 'utf8').split(/\s+/, 9).slice(1).map(Number);
  const before = ticks();
  return () => {
    const spent = ticks().map((count, i) => count - before[i]);
    return `${((100 * spent[7]) / spent.reduce((a, b) => a + b)).toFixed(1)}%`;
  };
}

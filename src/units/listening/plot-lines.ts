/** How `plot` keeps its history, and how a host finds it among the probes. */
import type { Probe } from '../../compiler/program.ts';

export const PLOT_KERNEL = 'plot';
/** Stands for NaN, infinity and anything larger than itself, which would make the engine clear the history. */
export const NOT_FINITE = 1e38;

/** The line of plain samples. */
export const SAMPLES = { line: 'samples', seconds: 0.1 };
/** How many buckets each tier holds, and how many of one make a bucket of the next. */
export const BUCKETS = 3600;
export const TIER_RATIO = 32;

/** A line that holds the least and then the greatest value of each bucket of `frames`. */
export interface Tier {
  readonly line: string;
  readonly frames: number;
}

/** Buckets of about 1 ms, 32 ms and 1 s: the last reach back an hour. */
export const tiers = (sr: number): Tier[] =>
  ['fine', 'medium', 'coarse'].map((line, i) => ({ line, frames: Math.ceil(sr / 1000) * TIER_RATIO ** i }));

export interface Plot {
  readonly name: string;
  readonly channels: readonly Probe[];
}

/** Gathers channels by name, in the order of the piece. `orderOf` reads a probe's cell `order`. */
export function plotsAmong(probes: readonly Probe[], orderOf: (probe: Probe) => number): Plot[] {
  const groups = new Map<string | number, Probe[]>();
  const own = probes.filter((probe) => probe.kernel === PLOT_KERNEL).sort((a, b) => orderOf(a) - orderOf(b));
  for (const probe of own) {
    const key = (probe.options.name as string | undefined) || probe.span.from;
    groups.set(key, [...(groups.get(key) ?? []), probe]);
  }
  let unnamed = 0;
  return [...groups].map(([key, channels]) => ({
    name: typeof key === 'string' ? key : `plot${++unnamed}`,
    channels,
  }));
}

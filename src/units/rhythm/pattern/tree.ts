/** A parsed pattern. Every kind is a function of time in cycles; offsets are into the pattern's text. */
import type { Span } from '../../../errors.ts';

export interface Note extends Span {
  readonly kind: 'note';
  readonly value: number;
}

export interface Step {
  readonly pattern: Pattern;
  readonly weight: number;
}

export type Pattern =
  | Note
  | { readonly kind: 'rest' }
  | { readonly kind: 'sequence'; readonly steps: readonly Step[] }
  | { readonly kind: 'stack'; readonly layers: readonly Pattern[] }
  | { readonly kind: 'choice'; readonly options: readonly Pattern[]; readonly salt: number }
  | { readonly kind: 'fast' | 'slow'; readonly pattern: Pattern; readonly factor: Pattern }
  | { readonly kind: 'maybe'; readonly pattern: Pattern; readonly dropped: number; readonly salt: number }
  | {
      readonly kind: 'euclid';
      readonly pattern: Pattern;
      readonly hits: Pattern;
      readonly steps: Pattern;
      readonly rotate: Pattern;
    };

export const REST: Pattern = { kind: 'rest' };

/** A number that is not written in the text. */
export const implied = (value: number): Note => ({ kind: 'note', value, from: 0, to: 0 });

function children(pattern: Pattern): readonly Pattern[] {
  switch (pattern.kind) {
    case 'note':
    case 'rest':
      return [];
    case 'sequence':
      return [...new Set(pattern.steps.map((step) => step.pattern))];
    case 'stack':
      return pattern.layers;
    case 'choice':
      return pattern.options;
    default:
      return [pattern.pattern];
  }
}

/** The notes that can sound, in the order of the text. */
export const notesOf = (pattern: Pattern): Note[] =>
  pattern.kind === 'note' ? [pattern] : children(pattern).flatMap(notesOf);

/** The channels that it needs: as many as its widest chord. */
export function widthOf(pattern: Pattern): number {
  const widths = children(pattern).map(widthOf);
  return pattern.kind === 'stack' ? widths.reduce((a, b) => a + b) : Math.max(1, ...widths);
}

/** What one channel plays: a pattern with no stacks. */
export function layerOf(pattern: Pattern, channel: number): Pattern {
  const inner = (child: Pattern): Pattern => layerOf(child, channel);
  switch (pattern.kind) {
    case 'note':
    case 'rest':
      return channel === 0 ? pattern : REST;
    case 'sequence': {
      const layers = new Map(children(pattern).map((child) => [child, inner(child)]));
      const steps = pattern.steps.map((step) => ({ ...step, pattern: layers.get(step.pattern) as Pattern }));
      return { ...pattern, steps };
    }
    case 'choice':
      return { ...pattern, options: pattern.options.map(inner) };
    case 'stack': {
      let first = 0;
      for (const layer of pattern.layers) {
        const width = widthOf(layer);
        if (channel < first + width) return layerOf(layer, channel - first);
        first += width;
      }
      return REST;
    }
    default:
      return { ...pattern, pattern: inner(pattern.pattern) };
  }
}

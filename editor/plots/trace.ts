/** The page's copy of one channel's history, at the resolution that the chosen span needs. */
import type { LineHistory } from '../../runtime/browser/protocol.ts';
import { BUCKETS, NOT_FINITE, SAMPLES, tiers } from '../../src/units/listening/plot-lines.ts';

/** Which line covers a span, and how many of its points do. A point is one sample, or a least and a greatest. */
export interface Zoom {
  readonly line: string;
  readonly points: number;
  readonly cellsPerPoint: 1 | 2;
}

export function zoomFor(seconds: number, sr: number): Zoom {
  const frames = Math.round(seconds * sr);
  if (seconds <= SAMPLES.seconds) return { line: SAMPLES.line, points: frames, cellsPerPoint: 1 };
  const all = tiers(sr);
  const tier = all.find((candidate) => candidate.frames * BUCKETS >= frames) ?? all[all.length - 1];
  return { line: tier.line, points: Math.round(frames / tier.frames), cellsPerPoint: 2 };
}

/** The range of the signal within each column of a picture; NaN where there is nothing to draw. */
export interface Outline {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

export class Trace {
  /** How much of the line has been fetched. */
  count = 0;
  private readonly cells: Float64Array;

  constructor(private readonly zoom: Zoom) {
    this.cells = new Float64Array(zoom.points * zoom.cellsPerPoint).fill(NaN);
  }

  append({ count, samples }: LineHistory): void {
    if (count < this.count) this.cells.fill(NaN);
    this.count = count;
    const latest = samples.slice(Math.max(0, samples.length - this.cells.length));
    this.cells.copyWithin(0, latest.length);
    this.cells.set(latest, this.cells.length - latest.length);
  }

  /** At most `width` columns, oldest first. */
  outline(width: number): Outline {
    const { points, cellsPerPoint } = this.zoom;
    const columns = Math.min(points, width);
    const [lows, highs] = [new Float64Array(columns).fill(NaN), new Float64Array(columns).fill(NaN)];
    this.cells.forEach((value, i) => {
      if (!(value < NOT_FINITE)) return;
      const column = Math.floor((Math.floor(i / cellsPerPoint) * columns) / points);
      if (!(lows[column] <= value)) lows[column] = value;
      if (!(highs[column] >= value)) highs[column] = value;
    });
    return { lows, highs };
  }
}

/** A flock's pitches over the last few seconds. */
import { disc, sample, segment, type Painter, type Sheet } from './painter.ts';

const SPAN_SECONDS = 6;
const POINT_SECONDS = 0.05;
const MOST_TRAILS = 64;
/** In octaves. */
const LEAST_HEIGHT = 1;
const MARGIN = 0.15;
/** The share of the way that the view closes in on the flock at each drawing; it widens at once. */
const ZOOM = 0.05;

interface Moment {
  readonly seconds: number;
  /** log₂ of each frequency. */
  readonly places: Float64Array;
}

/** A line at every A. */
function drawOctaves(sheet: Sheet, lo: number, hi: number, yOf: (place: number) => number): void {
  const { pen, width, colours } = sheet;
  const a = Math.log2(440);
  pen.strokeStyle = colours.line;
  pen.fillStyle = colours.muted;
  for (let place = a + Math.ceil(lo - a); place < hi; place++) {
    segment(sheet, 0, yOf(place), width, yOf(place));
    pen.fillText(`${Math.round(2 ** place)}`, 6, yOf(place) - 3);
  }
}

export function trailPainter(): Painter {
  let past: Moment[] = [];
  let [lo, hi] = [Infinity, -Infinity];
  return (sheet, { members: [cells], seconds }) => {
    const { pen, width, height, dot, colours } = sheet;
    const now = { seconds, places: cells['pitch.place'] };
    past = past.filter((moment) => moment.seconds <= seconds && seconds - moment.seconds < SPAN_SECONDS);
    if (seconds - (past.at(-1)?.seconds ?? -Infinity) >= POINT_SECONDS) past.push(now);
    const moments = [...past, now];

    const least = Math.min(...moments.map(({ places }) => Math.min(...places)));
    const most = Math.max(...moments.map(({ places }) => Math.max(...places)));
    const room = MARGIN + Math.max(0, LEAST_HEIGHT - (most - least)) / 2;
    lo = lo < least - room ? lo + (least - room - lo) * ZOOM : least - room;
    hi = hi > most + room ? hi + (most + room - hi) * ZOOM : most + room;
    const right = width - 3 * dot;
    const xOf = (moment: Moment): number => right * (1 - (seconds - moment.seconds) / SPAN_SECONDS);
    const yOf = (place: number): number => (height * (hi - place)) / (hi - lo);

    const shown = sample(now.places.length, MOST_TRAILS);
    shown.forEach((boid, order) => {
      pen.strokeStyle = pen.fillStyle = colours.members[order % 2];
      pen.globalAlpha = shown.length > 20 ? 0.5 : 0.85;
      pen.beginPath();
      // A boid that an edit added has no earlier moments.
      for (const moment of moments)
        if (boid < moment.places.length) pen.lineTo(xOf(moment), yOf(moment.places[boid]));
      pen.stroke();
      pen.globalAlpha = 1;
      disc(sheet, right, yOf(now.places[boid]), dot * 0.7);
    });
    drawOctaves(sheet, lo, hi, yOf);
    return `${now.places.length} around ${Math.round(cells.centre[0])} Hz`;
  };
}

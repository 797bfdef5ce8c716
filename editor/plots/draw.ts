/** Draws plots one above another, each scaled to what it shows. */
import { NOT_FINITE } from '../../src/units/listening/plot-lines.ts';
import type { Outline } from './trace.ts';

export interface Lane {
  readonly name: string;
  /** The latest value, for a plot of one channel. */
  readonly now?: number;
  readonly outlines: readonly Outline[];
}

/** In CSS pixels. */
export const LANE_HEIGHT = 84;
const HEADING = 20;
const MARGIN = 6;
/** Channels past the theme's colours step round the colour wheel by this angle, which never repeats. */
const GOLDEN_ANGLE = 137.5;

export function shortNumber(value: number): string {
  if (value === NOT_FINITE) return 'NaN';
  const rounded = Number(value.toPrecision(3));
  const size = Math.abs(rounded);
  return size && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

function extent(outlines: readonly Outline[]): [number, number] | undefined {
  let [lo, hi] = [Infinity, -Infinity];
  for (const { lows, highs } of outlines) {
    for (const value of lows) if (value < lo) lo = value;
    for (const value of highs) if (value > hi) hi = value;
  }
  return lo <= hi ? [lo, hi] : undefined;
}

function range({ outlines }: Lane): string {
  const [lo, hi] = extent(outlines) ?? [];
  return lo === undefined || hi === undefined ? '' : `${shortNumber(lo)} to ${shortNumber(hi)}`;
}

/** The same facts in words, for those who cannot see the picture. */
export const describe = (lanes: readonly Lane[]): string =>
  lanes.map((lane) => `${lane.name}: ${range(lane) || 'nothing yet'}`).join('; ');

/** Each unbroken run of columns is one shape: along the highs, and back along the lows. */
function drawOutline(
  pen: CanvasRenderingContext2D,
  { lows, highs }: Outline,
  width: number,
  y: (value: number) => number,
): void {
  const x = (column: number): number => ((column + 0.5) * width) / lows.length;
  pen.beginPath();
  for (let start = 0; start < lows.length; start++) {
    if (Number.isNaN(lows[start])) continue;
    let end = start;
    pen.moveTo(x(start) - 0.5, y(highs[start]));
    for (; end < lows.length && !Number.isNaN(lows[end]); end++) pen.lineTo(x(end), y(highs[end]));
    for (let column = end - 1; column >= start; column--) pen.lineTo(x(column), y(lows[column]));
    pen.closePath();
    start = end;
  }
  pen.globalAlpha = 0.3;
  pen.fill();
  pen.globalAlpha = 1;
  pen.stroke();
}

function shortened(pen: CanvasRenderingContext2D, text: string, room: number): string {
  const letters = [...text.slice(0, 200)];
  let shown = letters.join('');
  while (letters.length && pen.measureText(shown).width > room) {
    letters.pop();
    shown = `${letters.join('')}…`;
  }
  return shown;
}

function drawLane(
  pen: CanvasRenderingContext2D,
  lane: Lane,
  width: number,
  theme: (name: string) => string,
): void {
  const bounds = range(lane);
  pen.fillStyle = theme('--muted');
  pen.textAlign = 'right';
  pen.fillText(bounds, width - MARGIN, HEADING - MARGIN);
  const reading = lane.now === undefined ? '' : ` ${shortNumber(lane.now)}`;
  const room = width - 3 * MARGIN - pen.measureText(bounds + reading).width;
  pen.fillStyle = theme('--text');
  pen.textAlign = 'left';
  pen.fillText(shortened(pen, lane.name, room) + reading, MARGIN, HEADING - MARGIN);
  pen.fillStyle = theme('--line');
  pen.fillRect(0, LANE_HEIGHT - 1, width, 1);

  const [lo, hi] = extent(lane.outlines) ?? [0, 0];
  const height = LANE_HEIGHT - HEADING - MARGIN;
  const y = (value: number): number => HEADING + height * (hi > lo ? (hi - value) / (hi - lo) : 0.5);
  if (lo < 0 && hi > 0) pen.fillRect(0, y(0), width, 1);
  const colours = ['--accent', '--accent-2', '--warning', '--error'].map(theme);
  lane.outlines.forEach((outline, channel) => {
    pen.fillStyle = pen.strokeStyle = colours[channel] ?? `hsl(${channel * GOLDEN_ANGLE} 70% 60%)`;
    drawOutline(pen, outline, width, y);
  });
}

export function drawLanes(canvas: HTMLCanvasElement, lanes: readonly Lane[]): void {
  const width = canvas.clientWidth;
  const [across, down] = [width, lanes.length * LANE_HEIGHT].map((size) =>
    Math.round(size * devicePixelRatio),
  );
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const pen = canvas.getContext('2d');
  if (!pen) return;
  const style = getComputedStyle(canvas);
  const theme = (name: string): string => style.getPropertyValue(name);
  pen.resetTransform();
  pen.clearRect(0, 0, across, down);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `11px ${theme('--mono') || 'monospace'}`;
  pen.lineJoin = 'round';
  for (const lane of lanes) {
    drawLane(pen, lane, width, theme);
    pen.translate(0, LANE_HEIGHT);
  }
}

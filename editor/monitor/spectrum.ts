/** The spectrum, and its history as a spectrogram, both on a scale of octaves. */
import { element } from '../dom.ts';
import type { Palette, Surface } from './surface.ts';

const [LOWEST_HZ, HIGHEST_HZ] = [30, 18_000];
/** The analyser reads a full-scale sine at about −14 dB. */
const [FLOOR_DB, TOP_DB] = [-100, -20];
const MARKS = { 100: '100 Hz', 1000: '1k', 10000: '10k' };

const placeOf = (hz: number): number => Math.log(hz / LOWEST_HZ) / Math.log(HIGHEST_HZ / LOWEST_HZ);

/** Regroups bins in dB as `count` bands of equal width in octaves, each from 0 to 1. */
export function bands(bins: Float32Array, sr: number, count: number): Float32Array {
  const binAt = (band: number): number =>
    (LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** (band / count) * 2 * bins.length) / sr;
  const read = (bin: number): number => Math.max(FLOOR_DB, bins[bin] ?? FLOOR_DB);
  return Float32Array.from({ length: count }, (_, band) => {
    const [from, to] = [binAt(band), binAt(band + 1)];
    const below = Math.floor(from);
    let level = read(below) + (read(below + 1) - read(below)) * (from - below);
    for (let bin = below + 1; bin < to; bin++) level = Math.max(level, read(bin));
    return Math.min(1, (level - FLOOR_DB) / (TOP_DB - FLOOR_DB));
  });
}

export function drawSpectrum(
  { pen, canvas, scale }: Surface,
  bins: Float32Array,
  sr: number,
  palette: Palette,
): void {
  const { width, height } = canvas;
  pen.clearRect(0, 0, width, height);
  pen.font = `${11 * scale}px 'JetBrains Mono', monospace`;
  for (const [hz, label] of Object.entries(MARKS)) {
    const x = Math.round(placeOf(Number(hz)) * width);
    pen.fillStyle = palette.line;
    pen.fillRect(x, 0, 1, height);
    pen.fillStyle = palette.muted;
    pen.fillText(label, x + 5 * scale, 11 * scale, width - x - 5 * scale);
  }

  const levels = bands(bins, sr, Math.ceil(width / (1.5 * scale)));
  pen.beginPath();
  levels.forEach((level, i) =>
    pen.lineTo((i / (levels.length - 1)) * width, (height - scale) * (1 - 0.92 * level)),
  );
  pen.lineWidth = 1.25 * scale;
  pen.lineJoin = 'bevel';
  pen.strokeStyle = palette.second;
  pen.stroke();
  pen.lineTo(width, height);
  pen.lineTo(0, height);
  pen.globalAlpha = 0.22;
  pen.fillStyle = palette.second;
  pen.fill();
  pen.globalAlpha = 1;
}

const [COLUMNS, ROWS] = [960, 540];
const COLUMN_MS = 1000 / 60;
/** A longer gap, as after a hidden tab, is skipped. */
const MOST_COLUMNS = 8;

const channelsOf = (hex: string): number[] => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

/** It has a fixed size and is stretched to the screen, so a projector costs no more than a laptop. */
export class Spectrogram {
  readonly canvas = element('canvas', {
    id: 'spectrogram',
    width: COLUMNS,
    height: ROWS,
    role: 'img',
    ariaLabel: 'Spectrogram',
  });
  private readonly pen = this.canvas.getContext('2d') as CanvasRenderingContext2D;
  private readonly column = new ImageData(1, ROWS);
  private written = 0;
  private drawn = 0;

  clear(): void {
    this.pen.clearRect(0, 0, COLUMNS, ROWS);
  }

  /** Adds the time since the last call. If `still`, a pen crosses the picture and nothing scrolls. */
  add(bins: Float32Array, sr: number, palette: Palette, still: boolean): void {
    const { pen, column } = this;
    const due = Math.floor(performance.now() / COLUMN_MS);
    const width = Math.min(MOST_COLUMNS, due - this.drawn);
    this.drawn = due;
    if (!width) return;
    const [weak, strong] = [palette.second, palette.accent].map(channelsOf);
    bands(bins, sr, ROWS).forEach((level, band) => {
      const at = 4 * (ROWS - 1 - band);
      // Music falls off towards the treble, which is lifted here so that it can be seen.
      const lifted = Math.min(1, level * (1 + (0.45 * band) / ROWS));
      for (let c = 0; c < 3; c++) column.data[at + c] = weak[c] + (strong[c] - weak[c]) * lifted ** 4;
      column.data[at + 3] = 255 * lifted ** 2.5;
    });
    if (!still) {
      pen.globalCompositeOperation = 'copy';
      pen.drawImage(this.canvas, -width, 0);
    }
    for (let i = 0; i < width; i++)
      pen.putImageData(column, still ? this.written++ % COLUMNS : COLUMNS - width + i, 0);
  }
}

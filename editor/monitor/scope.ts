/** The waveform of the left and right outputs. */
import type { Palette, Surface } from './surface.ts';

/** Quiet sound is magnified, but only so far, so that silence still looks like silence. */
const QUIETEST = 0.1;
const ZOOM_FALL = 0.985;

/** The start of the cycle that rises to the highest peak, which holds a periodic wave still. */
export function trigger(samples: Float32Array, reach: number): number {
  let top = 0;
  for (let i = 0; i < reach; i++) if (samples[i] > samples[top] * 1.02 && samples[i] > 0) top = i;
  while (top < reach && samples[top] > 0) top++;
  while (top < reach && samples[top] <= 0) top++;
  return top;
}

export class Scope {
  private range = QUIETEST;

  constructor(private readonly surface: Surface) {}

  /** Shows half of each of `channels`. */
  draw(channels: readonly Float32Array[], palette: Palette): void {
    const { pen, canvas, scale } = this.surface;
    const { width, height } = canvas;
    const length = channels[0].length / 2;
    const start = trigger(channels[0], length);
    this.range = Math.max(QUIETEST, this.range * ZOOM_FALL);
    for (const samples of channels)
      for (const sample of samples) this.range = Math.max(this.range, Math.abs(sample));

    pen.clearRect(0, 0, width, height);
    pen.lineWidth = Math.max(1.5 * scale, height / 220);
    pen.lineJoin = 'bevel';
    const stride = Math.max(1, Math.floor((2 * length) / width));
    const colours = [palette.accent, palette.second];
    for (let c = channels.length - 1; c >= 0; c--) {
      pen.beginPath();
      for (let i = 0; i < length; i += stride)
        pen.lineTo(
          (i / (length - stride)) * width,
          height * (0.5 - (0.44 * channels[c][start + i]) / this.range),
        );
      pen.strokeStyle = colours[c];
      pen.stroke();
    }
  }
}

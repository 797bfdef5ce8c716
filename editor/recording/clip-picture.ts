/** Draws a video clip's frames: the code, the page's pictures, and the sound's wave and spectrum. */
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { colourOf, setCode } from './clip-code.ts';

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const MARGIN = 48;
const SOUND_HEIGHT = 170;
/** The wave is scaled up to fill its room, but no further than for this level. */
const QUIETEST_PEAK = 0.2;
const MOST_PICTURES = 3;
const BARS = 96;
const [LOWEST_HZ, HIGHEST_HZ] = [30, 16_000];

export class ClipPicture {
  readonly canvas: HTMLCanvasElement;
  private readonly pen: CanvasRenderingContext2D;
  private readonly colours: Record<'background' | 'spectrum' | 'wave', string>;
  private readonly wave: Float32Array<ArrayBuffer>;
  private readonly spectrum: Uint8Array<ArrayBuffer>;
  /** The code is set again only when it or its room changes. */
  private code: { key: string; canvas: HTMLCanvasElement } | undefined;

  constructor(
    private readonly app: App,
    private readonly analyser: AnalyserNode,
    size: { width: number; height: number },
  ) {
    this.canvas = element('canvas', size);
    this.pen = this.canvas.getContext('2d', { alpha: false }) as CanvasRenderingContext2D;
    const themed = (name: string): string => colourOf(app, { style: `color: var(--${name})` });
    this.colours = { background: themed('background'), spectrum: themed('accent-2'), wave: themed('accent') };
    this.wave = new Float32Array(analyser.fftSize);
    this.spectrum = new Uint8Array(analyser.frequencyBinCount);
  }

  draw(): void {
    const { width, height } = this.canvas;
    this.pen.fillStyle = this.colours.background;
    this.pen.fillRect(0, 0, width, height);
    const top = {
      x: MARGIN,
      y: MARGIN,
      width: width - 2 * MARGIN,
      height: height - SOUND_HEIGHT - 1.5 * MARGIN,
    };
    const pictures = [...this.app.pictures.querySelectorAll('canvas')]
      .filter((c) => c.width && c.height)
      .slice(0, MOST_PICTURES);
    const side = pictures.length ? Math.round(top.width * 0.36) : 0;
    this.drawCode({ ...top, width: top.width - (side && side + MARGIN / 2) });
    this.drawPictures(pictures, { ...top, x: top.x + top.width - side, width: side });
    const sound = { x: 0, y: height - SOUND_HEIGHT, width, height: SOUND_HEIGHT };
    this.drawSpectrum(sound);
    this.drawWave(sound);
  }

  private drawCode(box: Box): void {
    const key = `${box.width} ${this.app.text}`;
    if (this.code?.key !== key) this.code = { key, canvas: setCode(this.app, box) };
    this.pen.drawImage(this.code.canvas, box.x, box.y);
  }

  private drawPictures(pictures: readonly HTMLCanvasElement[], box: Box): void {
    const room = box.height / pictures.length;
    pictures.forEach((picture, i) => {
      const scale = Math.min(box.width / picture.width, (room - 8) / picture.height);
      const [width, height] = [picture.width * scale, picture.height * scale];
      this.pen.drawImage(
        picture,
        box.x + (box.width - width) / 2,
        box.y + i * room + (room - height) / 2,
        width,
        height,
      );
    });
  }

  private drawSpectrum(box: Box): void {
    const { pen, analyser, spectrum } = this;
    analyser.getByteFrequencyData(spectrum);
    const binOf = (bar: number): number =>
      Math.floor(
        (LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** (bar / BARS) * analyser.fftSize) /
          analyser.context.sampleRate,
      );
    const step = box.width / BARS;
    pen.fillStyle = this.colours.spectrum;
    pen.globalAlpha = 0.35;
    for (let bar = 0; bar < BARS; bar++) {
      const level = Math.max(0, ...spectrum.subarray(binOf(bar), binOf(bar + 1) + 1)) / 255;
      pen.fillRect(box.x + bar * step + 1, box.y + box.height * (1 - level), step - 2, box.height * level);
    }
    pen.globalAlpha = 1;
  }

  private drawWave(box: Box): void {
    const { pen, wave } = this;
    this.analyser.getFloatTimeDomainData(wave);
    // Starting on a rise through zero holds a steady tone still.
    const start = Math.max(
      0,
      wave.subarray(0, -box.width).findIndex((value, i) => value <= 0 && wave[i + 1] > 0),
    );
    const peak = wave.reduce((most, value) => Math.max(most, Math.abs(value)), QUIETEST_PEAK);
    pen.beginPath();
    for (let x = 0; x < box.width; x++)
      pen.lineTo(box.x + x, box.y + box.height * (0.5 - (0.4 * wave[start + x]) / peak));
    Object.assign(pen, { strokeStyle: this.colours.wave, lineWidth: 2.5, lineJoin: 'round' });
    pen.stroke();
  }
}

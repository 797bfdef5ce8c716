/** A canvas that keeps as many pixels as it covers, up to a number that is cheap to draw. */
import { element } from '../dom.ts';

const MOST_WIDTH = 1920;

export interface Palette {
  readonly line: string;
  readonly muted: string;
  readonly accent: string;
  readonly second: string;
}

export class Surface {
  readonly canvas: HTMLCanvasElement;
  readonly pen: CanvasRenderingContext2D;
  /** Canvas pixels to one CSS pixel. */
  scale = 1;
  visible = false;

  constructor(id: string, ariaLabel: string, resized: () => void) {
    this.canvas = element('canvas', { id, ariaLabel, role: 'img' });
    this.pen = this.canvas.getContext('2d') as CanvasRenderingContext2D;
    new ResizeObserver(([{ contentRect }]) => {
      this.visible = contentRect.width > 0 && contentRect.height > 0;
      if (!this.visible) return;
      this.scale = Math.min(devicePixelRatio, MOST_WIDTH / contentRect.width);
      this.canvas.width = Math.ceil(contentRect.width * this.scale);
      this.canvas.height = Math.ceil(contentRect.height * this.scale);
      resized();
    }).observe(this.canvas);
  }
}

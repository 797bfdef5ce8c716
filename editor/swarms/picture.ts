/** One figure: a canvas that a painter fills, and a caption. */
import { element, themeColour } from '../dom.ts';
import type { Painter, Scene, Sheet } from './painter.ts';
import './swarms.css';

const MEMBER_COLOURS = ['--accent', '--accent-2', '--number', '--string'];

export class Picture {
  private readonly canvas = element('canvas', { role: 'img' });
  private readonly caption = element('figcaption', { ariaHidden: 'true' });
  readonly figure = element('figure', { className: 'swarm' }, this.caption, this.canvas);

  constructor(
    readonly unit: string,
    private readonly paint: Painter,
  ) {
    this.figure.dataset.unit = unit;
  }

  /** A clean sheet as large as the canvas is shown, unless it is not shown at all. */
  private sheet(): Sheet | undefined {
    const { canvas } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    const pen = canvas.getContext('2d');
    if (!pen || !width || !height) return undefined;
    const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down)
      Object.assign(canvas, { width: across, height: down });
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.lineWidth = 1;
    pen.font = `10px ${getComputedStyle(this.caption).fontFamily}`;
    const colours = {
      members: MEMBER_COLOURS.map(themeColour),
      muted: themeColour('--muted'),
      line: themeColour('--line'),
    };
    return { pen, width, height, dot: Math.max(2.5, Math.min(width, height) / 90), colours };
  }

  draw(scene: Scene, label: string | undefined): void {
    const sheet = this.sheet();
    if (!sheet) return;
    const text = `${label ?? this.unit}: ${this.paint(sheet, scene)}`;
    if (text !== this.canvas.ariaLabel) this.canvas.ariaLabel = this.caption.textContent = text;
  }
}

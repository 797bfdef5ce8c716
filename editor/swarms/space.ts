/** Particles as dots and their attractors as crosses, in one square for each pair of dimensions. */
import { SIDE } from '../../src/units/swarms/particles.ts';
import { disc, segment, type Cells, type Painter, type Sheet } from './painter.ts';

const MOST_SQUARES = 3;
const GUTTER = 8;
const LABEL_HEIGHT = 28;

interface Square {
  readonly left: number;
  readonly top: number;
  readonly side: number;
  /** The dimensions that run across and up. */
  readonly across: number;
  readonly up: number;
}

function drawSwarm(sheet: Sheet, cells: Cells, { left, top, side, across, up }: Square): void {
  const { pen } = sheet;
  const dot = sheet.dot * 0.85;
  const at = (name: string, i: number): [number, number] => [
    left + (side * cells[name + across][i]) / SIDE,
    top + side * (1 - (cells[name + up]?.[i] ?? SIDE / 2) / SIDE),
  ];
  const count = cells.x0.length;
  pen.globalAlpha = 0.6;
  for (let i = 0; i < Math.min(count, cells.placed[0]); i++) {
    const [x, y] = at('attractors', i);
    segment(sheet, x - 2 * dot, y, x + 2 * dot, y);
    segment(sheet, x, y - 2 * dot, x, y + 2 * dot);
  }
  pen.globalAlpha = 0.9;
  for (let i = 0; i < count; i++) disc(sheet, ...at('x', i), i === cells.index[0] ? 1.6 * dot : dot);
  pen.globalAlpha = 1;
}

/** `names` label the dimensions; those without one show their number. */
export const spacePainter =
  (names: readonly string[]): Painter =>
  (sheet, { members }) => {
    const { pen, width, height, colours } = sheet;
    const dims = members[0].point.length;
    const count = Math.min(MOST_SQUARES, Math.ceil(dims / 2));
    const sideWith = (columns: number): number =>
      Math.min(
        (width - GUTTER) / columns - GUTTER,
        (height - GUTTER) / Math.ceil(count / columns) - LABEL_HEIGHT,
      );
    const columns = sideWith(1) > sideWith(count) ? 1 : count;
    const side = Math.max(1, sideWith(columns));
    const [stepX, stepY] = [side + GUTTER, side + LABEL_HEIGHT];
    const name = (d: number): string => names[d] ?? `[${d}]`;

    for (let i = 0; i < count; i++) {
      const left = (width - columns * stepX + GUTTER) / 2 + (i % columns) * stepX;
      const top = (height - (count / columns) * stepY + GUTTER) / 2 + Math.floor(i / columns) * stepY;
      const square = { left, top, side, across: 2 * i, up: 2 * i + 1 };
      pen.strokeStyle = colours.line;
      pen.strokeRect(left, top, side, side);
      pen.fillStyle = colours.muted;
      pen.fillText(`→ ${name(square.across)}`, left, top + side + 11, side);
      if (square.up < dims) pen.fillText(`↑ ${name(square.up)}`, left, top + side + 22, side);
      members.forEach((cells, s) => {
        pen.strokeStyle = pen.fillStyle = colours.members[s % colours.members.length];
        drawSwarm(sheet, cells, square);
      });
    }
    const particles = members[0].x0.length;
    return `${members.length > 1 ? `${members.length} swarms of ` : ''}${particles} particles`;
  };

/** Phases as dots on a circle, with their mean as an arm of length R. */
import { TURN, disc, sample, segment, type Cells, type Painter } from './painter.ts';

const MOST_DOTS = 512;
/** Faster oscillators would only flicker, so the picture turns with their mean phase. */
const FASTEST_TURNING_HZ = 4;

/** In radians. */
const anglesOf = ({ phase, sin, cos }: Cells): Float64Array =>
  phase ? phase.map((cycles) => cycles * TURN) : sin.map((y, i) => Math.atan2(y, cos[i]));

export const paintCircle: Painter = (sheet, { members: [cells] }) => {
  const { pen, width, height, dot, colours } = sheet;
  const angles = anglesOf(cells);
  const meanOf = (part: (angle: number) => number): number =>
    angles.reduce((sum, angle) => sum + part(angle), 0) / angles.length;
  const [meanSin, meanCos] = [meanOf(Math.sin), meanOf(Math.cos)];
  const [r, psi] = [Math.hypot(meanSin, meanCos), Math.atan2(meanSin, meanCos)];
  const top = Math.abs(cells.hz[0]) > FASTEST_TURNING_HZ ? psi : 0;
  const radius = Math.max(1, Math.min(width, height) / 2 - 4 * dot);
  const at = (angle: number, length: number): [number, number] => [
    width / 2 + length * radius * Math.sin(angle - top),
    height / 2 - length * radius * Math.cos(angle - top),
  ];

  pen.strokeStyle = colours.line;
  pen.beginPath();
  pen.arc(width / 2, height / 2, radius, 0, TURN);
  pen.stroke();

  pen.fillStyle = colours.members[0];
  pen.globalAlpha = 0.7;
  for (const i of sample(angles.length, MOST_DOTS)) {
    // Each has a track of its own, so that they can still be told apart when they agree.
    const track = 1 + (((i + 0.5) / angles.length - 0.5) * 5 * dot) / radius;
    disc(sheet, ...at(angles[i], track), angles.length > 100 ? dot * 0.6 : dot);
  }

  pen.globalAlpha = 1;
  pen.strokeStyle = pen.fillStyle = colours.members[1];
  pen.lineWidth = 2;
  segment(sheet, width / 2, height / 2, ...at(psi, r));
  disc(sheet, ...at(psi, r), dot);
  return `${angles.length} phases, R ${r.toFixed(2)}`;
};

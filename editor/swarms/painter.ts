/** What the painters of swarms are given, and the marks that they share. */

export const TURN = 2 * Math.PI;

/** The state of one node, by name. */
export type Cells = Readonly<Record<string, Float64Array>>;

export interface Sheet {
  readonly pen: CanvasRenderingContext2D;
  /** In CSS pixels. */
  readonly width: number;
  readonly height: number;
  /** The size of a dot, which grows with the picture. */
  readonly dot: number;
  readonly colours: { readonly members: readonly string[]; readonly muted: string; readonly line: string };
}

export interface Scene {
  /** One for each swarm of a colony; other pictures have one. */
  readonly members: readonly Cells[];
  readonly seconds: number;
}

/** Draws a scene and says in a few words what it shows. It may remember earlier scenes. */
export type Painter = (sheet: Sheet, scene: Scene) => string;

export function disc({ pen }: Sheet, x: number, y: number, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, TURN);
  pen.fill();
}

export function segment({ pen }: Sheet, fromX: number, fromY: number, toX: number, toY: number): void {
  pen.beginPath();
  pen.moveTo(fromX, fromY);
  pen.lineTo(toX, toY);
  pen.stroke();
}

/** At most `most` indices, spread evenly below `count`. */
export const sample = (count: number, most: number): number[] =>
  Array.from({ length: Math.min(count, most) }, (_, i) => Math.floor(i * Math.max(1, count / most)));

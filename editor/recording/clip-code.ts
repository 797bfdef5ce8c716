/** Sets the piece's text on a canvas, in the editor's colours and as large as fits. */
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { highlightCode } from '@lezer/highlight';
import { highlighter } from '../code/setup.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';

interface Word {
  readonly text: string;
  readonly colour: string;
}

type Line = (Word & { readonly x: number })[];

const FONT_SIZES = [46, 40, 34, 30, 26, 22, 19, 16, 14];
const LINE_SPACING = 1.4;
/** More than fits at the smallest size. */
const MOST_CHARACTERS = 6000;
/** A word with its space; a very long one is cut so that it can wrap. */
const WORD = /\S{1,24}\s*|\s+/gu;

/** The colour that text with these attributes has in the editor. */
export function colourOf({ view }: App, attributes: Record<string, string>): string {
  const probe = view.dom.appendChild(element('span'));
  for (const [name, value] of Object.entries(attributes)) probe.setAttribute(name, value);
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function colouredLines(app: App): Word[][] {
  const code = app.text.trimEnd().slice(0, MOST_CHARACTERS);
  const colours = new Map<string, string>();
  const lines: Word[][] = [[]];
  const add = (token: string, classes: string): void => {
    const colour = colours.get(classes) ?? colourOf(app, { class: classes });
    colours.set(classes, colour);
    for (const [text] of token.matchAll(WORD)) lines[lines.length - 1].push({ text, colour });
  };
  highlightCode(code, typescriptLanguage.parser.parse(code), highlighter, add, () => lines.push([]));
  return lines;
}

function wrap(words: readonly Word[], pen: CanvasRenderingContext2D): Line[] {
  const lines: Line[] = [[]];
  let x = 0;
  for (const word of words) {
    if (x > 0 && x + pen.measureText(word.text.trimEnd()).width > pen.canvas.width) {
      lines.push([]);
      x = 0;
    }
    lines[lines.length - 1].push({ ...word, x });
    x += pen.measureText(word.text).width;
  }
  return lines;
}

export function setCode(app: App, { width, height }: { width: number; height: number }): HTMLCanvasElement {
  const pen = element('canvas', { width, height }).getContext('2d') as CanvasRenderingContext2D;
  const source = colouredLines(app);
  let lines: Line[] = [];
  let lineHeight = 0;
  for (const size of FONT_SIZES) {
    pen.font = `${size}px ${getComputedStyle(app.view.contentDOM).fontFamily}`;
    lines = source.flatMap((words) => wrap(words, pen));
    lineHeight = size * LINE_SPACING;
    if (lines.length * lineHeight <= height) break;
  }
  const top = Math.max(0, (height - lines.length * lineHeight) / 2);
  pen.textBaseline = 'middle';
  lines.forEach((line, row) => {
    for (const { text, colour, x } of line) {
      pen.fillStyle = colour;
      pen.fillText(text, x, top + (row + 0.5) * lineHeight);
    }
  });
  return pen.canvas;
}

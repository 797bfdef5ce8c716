/** Shows docs/supercollider.md, which keeps to headings, paragraphs, tables and inline code for this reason. */
import page from '../../docs/supercollider.md?raw';
import { element } from '../dom.ts';
import { panel } from '../keeping/rows.ts';

const inline = (text: string): (Node | string)[] =>
  text.split('`').map((part, i) => (i % 2 ? element('code', {}, part) : part));

function table(head: string, rows: readonly string[]): HTMLElement {
  const row = (line: string, tag: 'th' | 'td'): HTMLElement => {
    const cells = line.split('|').slice(1, -1);
    return element('tr', {}, ...cells.map((cell) => element(tag, {}, ...inline(cell.trim()))));
  };
  return element('table', {}, row(head, 'th'), ...rows.map((line) => row(line, 'td')));
}

function block(text: string): HTMLElement {
  if (text.startsWith('#')) return element('h3', {}, text.replace(/^#+ /, ''));
  if (!text.startsWith('|')) return element('p', {}, ...inline(text));
  const [head, , ...rows] = text.split('\n');
  return table(head, rows);
}

/** The rows for the UGens in `code` come first. */
export function guide(code: string): HTMLElement {
  const [, ...blocks] = page
    .trim()
    .replace(/\r/g, '')
    .split(/\n{2,}/);
  const ugens = (text: string): string[] =>
    [...text.matchAll(/\b([A-Z]\w*)\.[ak]r\b/g)].map((match) => match[1]);
  const used = new Set(ugens(code));
  const rows = page.split('\n').filter((line) => line.startsWith('|'));
  const matching = rows.filter((line) => used.has(/^\| `(\w+)/.exec(line)?.[1] ?? ''));
  const first = matching.length ? [element('h3', {}, 'In your code'), table(rows[0], matching)] : [];
  return panel(...first, ...blocks.map(block));
}

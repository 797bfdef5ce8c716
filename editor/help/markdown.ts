/** docs/reference.md, from the unit definitions. */
import { signature, type Sections, type UnitInfo } from '../../src/graph/unit.ts';
import { listed, rowsOf } from './entries.ts';

const INTRODUCTION = `# Reference

Every unit, from its definition. The editor has the same under **Reference**, where the examples play.
\`npx tsx tests/support/write-reference.js\` writes this page, and a test fails when it is out of date.

\`f(x, …)\` is also \`x.f(…)\`. A number may be a signal unless its row says otherwise, and an array makes channels.
In the tables, \`{name}\` is a key of the options object, and \`.name\` is a signal that the result carries.`;

/** Keeps Markdown from reading `*`, `_` or `<` as markup outside code. */
const escaped = (text: string): string =>
  text.replace(/(`[^`]+`)|[*_<]/g, (found, code?: string) => code ?? `\\${found}`);

const tableRow = (cells: string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

function entry(info: UnitInfo): string[] {
  const rows = rowsOf(info).map(({ name, fallback, doc }) =>
    tableRow([`\`${name}\``, fallback === undefined ? '' : `\`${fallback}\``, escaped(doc)]),
  );
  return [
    `### ${info.name}`,
    `\`${signature(info)}\``,
    escaped(info.doc),
    ...(rows.length ? [['| name | default | meaning |', '|---|---|---|', ...rows].join('\n')] : []),
    `\`\`\`ts\n${info.example}\n\`\`\``,
    ...(info.credit ? [`Source: ${escaped(info.credit)}`] : []),
  ];
}

export function referenceMarkdown(sections: Sections): string {
  const filled = listed(sections);
  const index = filled.map(([title, units]) =>
    tableRow([title, units.map((info) => `[${info.name}](#${info.name.toLowerCase()})`).join(' ')]),
  );
  // A section's heading must not take the anchor of a unit with the same name.
  const body = filled.flatMap(([title, units]) => [`## Units: ${title}`, ...units.flatMap(entry)]);
  return `${[INTRODUCTION, ['| section | units |', '|---|---|', ...index].join('\n'), ...body].join('\n\n')}\n`;
}

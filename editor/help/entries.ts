/** A unit's definition put into words. The editor's help and docs/reference.md both come from here. */
import { shownDefault, type Param } from '../../src/graph/params.ts';
import type { Sections, UnitInfo } from '../../src/graph/unit.ts';

export interface Row {
  /** As a piece writes it: `f`, `{cohere}` or `.order`. */
  readonly name: string;
  readonly fallback: string | undefined;
  readonly doc: string;
}

const FIXED: Partial<Record<Param['kind'], string>> = { number: 'not a signal', count: 'a whole number' };

/** A parameter's meaning, then its physical unit and what it accepts. */
export function describeParam({ doc, unit, min, max, choices, kind }: Param): string {
  const bounds = [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`];
  const range = min !== undefined && max !== undefined ? [`${min} to ${max}`] : bounds;
  const notes = [unit, FIXED[kind], ...range, choices?.map((choice) => `\`'${choice}'\``).join(', ')].filter(
    Boolean,
  );
  return notes.length ? `${doc} (${notes.join('; ')})` : doc;
}

const row = (name: string, param: Param): Row => ({
  name,
  fallback: shownDefault(param),
  doc: describeParam(param),
});

/** Its parameters, each followed by any option keys, and then the signals that its result carries. */
export const rowsOf = ({ params, parts = {} }: UnitInfo): Row[] => [
  ...Object.entries(params).flatMap(([name, param]) => [
    row(name, param),
    ...Object.entries(param.keys ?? {}).map(([key, option]) => row(`{${key}}`, option)),
  ]),
  ...Object.entries(parts).map(([name, doc]) => ({ name: `.${name}`, fallback: undefined, doc })),
];

/** The sections that have any units, each in alphabetical order. */
export const listed = (sections: Sections): [title: string, units: UnitInfo[]][] =>
  Object.entries(sections)
    .filter(([, units]) => units.length)
    .map(([title, units]) => [
      title,
      units.map(({ info }) => info).sort((a, b) => (a.name < b.name ? -1 : 1)),
    ]);

/** How well a unit answers a search: 0 if some word of it is nowhere, and most if it is the unit's name. */
export function relevance(info: UnitInfo, section: string, query: string): number {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const name = info.name.toLowerCase();
  const rows = rowsOf(info).flatMap(({ name, doc }) => [name, doc]);
  const [summary, details] = [
    [section, info.doc],
    [info.credit ?? '', ...rows],
  ].map((texts) => texts.join(' ').toLowerCase());
  const score = (word: string): number => {
    const bestFirst = [
      name === word,
      name.startsWith(word),
      name.includes(word),
      summary.includes(word),
      details.includes(word),
    ];
    return bestFirst.includes(true) ? bestFirst.length - bestFirst.indexOf(true) : 0;
  };
  return words.reduce((total, word) => total * score(word), 1);
}

import { shownDefault } from '../../src/graph/params.ts';

const withDefault = (name, spec) =>
  shownDefault(spec) === undefined ? name : `${name}=${shownDefault(spec)}`;

/** Everything about a unit that a piece can depend on, as short facts. */
export function surfaceOf({ info: { name, params, parts = {} } }) {
  const facts = Object.values(params).flatMap((spec, i) => [
    withDefault(`${name}#${i}`, spec),
    ...Object.entries(spec.keys ?? {}).map(([key, option]) => withDefault(`${name}{${key}}`, option)),
  ]);
  return [name, ...facts, ...Object.keys(parts).map((part) => `${name}.${part}`)];
}

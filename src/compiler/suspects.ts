/** Who to name when state stops being finite. */
import type { Span } from '../errors.ts';

export interface Suspect {
  readonly span: Span;
  readonly unit: string;
  /** It made a non-finite value out of finite ones, which may or may not have reached any state. */
  readonly witness: boolean;
}

/** A list of them as numbers, since the audio thread pays for every object that it is sent. */
export interface Suspects {
  readonly units: readonly string[];
  /** For each: the two ends of its span, the index of its unit, and 1 if it is a witness. */
  readonly fields: Int32Array<ArrayBuffer>;
}

const FIELDS = 4;

export function packSuspects(suspects: readonly Suspect[]): Suspects {
  const units = [...new Set(suspects.map(({ unit }) => unit))];
  const fields = new Int32Array(FIELDS * suspects.length);
  suspects.forEach(({ span, unit, witness }, i) =>
    fields.set([span.from, span.to, units.indexOf(unit), Number(witness)], FIELDS * i),
  );
  return { units, fields };
}

export const isWitness = ({ fields }: Suspects, index: number): boolean => fields[FIELDS * index + 3] === 1;

export function suspectAt(suspects: Suspects, index: number): Suspect {
  const { units, fields } = suspects;
  const at = FIELDS * index;
  return {
    span: { from: fields[at], to: fields[at + 1] },
    unit: units[fields[at + 2]],
    witness: isWitness(suspects, index),
  };
}

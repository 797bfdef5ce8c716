/** Many-valued logic: truth runs from 0 to 1, and at those two values every kind agrees with Boole. */
import { add, clip, max, min, sqrt, sub, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { formula, type Signal } from '../../graph/signal.ts';
import { kernelUnit, unit, type Unit } from '../../graph/unit.ts';

type Connective = (a: Val, b: Val) => Val;

const truth = (x: Val): Val => clip(x, 0, 1);
const opposite = (x: Val): Val => sub(1, x);

/** Each kind is defined by its `and`; the rest follows by De Morgan's laws. */
const CONJUNCTIONS: Readonly<Record<string, Connective>> = {
  zadeh: min,
  product: (a, b) => a.mul(b),
  yager: (a, b) => max(opposite(sqrt(add(opposite(a).squared(), opposite(b).squared()))), 0),
};

const either = (and: Connective, a: Val, b: Val): Val => opposite(and(opposite(a), opposite(b)));
const differ = (and: Connective, a: Val, b: Val): Val => either(and, a, b).sub(and(a, b));

function gate(name: string, doc: string, compute: (and: Connective, a: Val, b: Val) => Val): Unit<Signal> {
  const kinds = new Map(
    Object.entries(CONJUNCTIONS).map(([kind, and]) => [
      kind,
      formula(`${name} ${kind}`, (a, b) => compute(and, truth(a), truth(b))),
    ]),
  );
  return unit({
    name,
    doc,
    example: `saw(110).lpf(${name}(phasor(1),phasor(1.5)).expmap(200,3000),3)*.15`,
    params: {
      a: param.signal('a truth from 0 to 1'),
      b: param.signal('another'),
      kind: param.text('whose logic', { default: 'zadeh', choices: [...kinds.keys()] }),
    },
    build: ({ a, b, kind }) => (kinds.get(kind) as ReturnType<typeof formula>)(a, b),
  });
}

export const gates = [
  gate('and', 'How true both are: by default the lesser.', (and, a, b) => and(a, b)),
  gate('or', 'How true either is: by default the greater.', either),
  gate('xor', 'How true just one is: by default their distance.', differ),
  gate('nand', 'The opposite of `and`.', (and, a, b) => opposite(and(a, b))),
  gate('nor', 'The opposite of `or`: how true neither is.', (and, a, b) => opposite(either(and, a, b))),
  gate('xnor', 'The opposite of `xor`: how far they agree.', (and, a, b) => opposite(differ(and, a, b))),
  gate('implies', 'How true it is that a brings b.', (and, a, b) => opposite(and(a, opposite(b)))),
  gate('unless', 'How true a is without b: the opposite of `implies`.', (and, a, b) => and(a, opposite(b))),
];

export const not = kernelUnit({
  name: 'not',
  doc: 'The opposite of a truth from 0 to 1: 1 − x.',
  example: 'sine(330)*not(phasor(2))*.2',
  params: { x: param.signal('a truth from 0 to 1') },
  stateless: 'pure',
  tick: (_, { x }) => opposite(truth(x)),
});

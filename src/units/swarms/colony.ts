/** What the particle swarms share: their options, and the wiring that makes them each other's attractors. */
import { kernel } from '../../dsp/kernel.ts';
import { clip, max, select, sub } from '../../dsp/value.ts';
import { param, type Param, type Values } from '../../graph/params.ts';
import { Signal, apply, openLoop, signal, type Source } from '../../graph/signal.ts';
import { single } from './params.ts';
import { CONSTANTS } from './particles.ts';

/** A sweep costs the square of the count, and may fall within one block. */
export const MOST_PARTICLES = 128;

type ColonyParams = Record<(typeof CONSTANTS)[number] | 'own' | 'queue' | 'couple', Param<Signal>> & {
  swarms: Param<number>;
};

export const colonyParams = ({ swarms = 1, couple = 1, clamp = 12, mass = 4 } = {}): ColonyParams => ({
  clamp: param.signal('the furthest that a particle moves in one update', { default: clamp }),
  charge: param.signal('how hard particles repel each other', { default: 8 }),
  mass: param.signal('divides every force', { default: mass }),
  core: param.signal('the distance within which repulsion stops growing', { default: 2 }),
  limit: param.signal('how far a particle can see', { default: 128 }),
  own: single('1 draws each particle to an attractor of its own, 0 to the middle of them all', {
    default: 0,
  }),
  queue: single('how many attractors wait before they are placed, up to 64', { default: 0 }),
  swarms: param.count('how many swarms', { default: swarms, max: 8 }),
  couple: single('the chance that one swarm’s event becomes an attractor of the others', { default: couple }),
});

/** Points, one after another in `to`, with one trigger for each. */
export interface Attractors {
  readonly to: Signal;
  readonly trig: Signal;
}

/** A swarm's kernel gives the position of its latest particle as `point`, with `trig`. */
type Member = (sources: Readonly<Record<'own' | 'queue', Source>> & Record<string, Source>) => Signal;

const chance = kernel({
  name: 'couple',
  inputs: ['trig', 'couple'],
  steps: ['trig'],
  seeded: true,
  tick(k, { trig, couple }) {
    const passed = k.variable(0);
    k.when(trig.gt(0), () => passed.set(k.random().lt(couple)));
    return passed.get();
  },
});

/** How long after its last event a player still counts as playing. */
const PRESENCE_SECONDS = 3;

const deferring = kernel({
  name: 'defer',
  inputs: ['couple', 'defer', 'heard'],
  steps: ['heard'],
  tick(k, { couple, defer, heard }) {
    const present = k.state('present');
    present.set(select(heard, PRESENCE_SECONDS * k.sr, max(present.get().sub(1), 0)));
    return select(present.get(), couple.mul(sub(1, clip(defer, 0, 1))), couple);
  },
});

export const deferParam = single('how much of `couple` is given up while there is something to listen to', {
  default: 0.9,
});

/** Swarms make more events than a player does, and at full coupling would drown out the player's attractors. */
export const deferred = (options: { couple: Signal; defer: Signal }, heard: Signal): Signal =>
  apply(deferring, { ...options, heard });

/** Builds the swarms. Each hears `outside`, then each of the others one sample late. */
export function colony(
  options: Values<ColonyParams>,
  dims: number,
  outside: Attractors,
  build: Member,
): Signal[] {
  const count = options.swarms;
  const loops = Array.from({ length: count }, () => ({ to: openLoop(dims), trig: openLoop(1) }));
  return loops.map((own, s) => {
    const others = loops.filter((loop) => loop !== own);
    // A list longer than one swarm's dimensions carries on into the next swarm.
    const share = (list: Signal): Signal =>
      new Signal(Array.from({ length: dims }, (_, d) => list.channel(list.length > dims ? s * dims + d : d)));
    const member = build({
      ...Object.fromEntries(CONSTANTS.map((name) => [name, share(options[name])])),
      own: options.own,
      queue: options.queue,
      to: signal([outside.to, ...others.map((loop) => loop.to.past)]),
      trig: signal([outside.trig, ...others.map((loop) => loop.trig.past)]),
    });
    own.to.close(member.parts.point);
    own.trig.close(apply(chance, { trig: member.parts.trig, couple: options.couple }));
    return member;
  });
}

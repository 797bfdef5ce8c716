/** The bare particle swarm, whose coordinates a piece interprets as it likes. */
import { PieceError } from '../../errors.ts';
import { param, type Argument } from '../../graph/params.ts';
import { Signal, apply, signal } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { MOST_PARTICLES, colony, colonyParams } from './colony.ts';
import { ends } from './params.ts';
import { swarmer } from './swarmer.ts';

const DEFAULT_DIMS = 4;
const MOST_DIMS = 16;

/** As many dimensions as each point of `to` has, unless that is a single number. */
function dimsOf(to: Signal | undefined, sources: number): number {
  if (!to || to.length === 1) return DEFAULT_DIMS;
  const dims = to.length / sources;
  if (Number.isInteger(dims) && dims <= MOST_DIMS) return dims;
  throw new PieceError(
    `\`to\` must hold one point of up to ${MOST_DIMS} dimensions for each channel of \`trig\`, ` +
      `but it has ${to.length} channels for ${sources}.`,
  );
}

export const swarm = unit({
  name: 'swarm',
  mixes: true,
  doc: 'Events from n particles that swarm round attractors: one channel from 0 to 128 for each dimension, of which the first sets the time to the next event and the second its duration.',
  example: 's=swarm(5,{to:[40,30,drift(.2)*20+70]});sine(mtof(round(s[2])))*s.gate.lag(.03)*.2',
  credit: 'Tim Blackwell and Michael Young, “Self-organised music”',
  params: {
    n: param.count('how many particles', { max: MOST_PARTICLES }),
    options: param.options('`clamp` to `limit` may have a channel for each dimension', {
      to: param.optional(param.signal('where to put attractors: a channel for each dimension')),
      trig: param.optional(
        param.signal('when to put one; by default at each event. With several, `to` lists a point for each'),
      ),
      dims: param.optional(
        param.count('how many dimensions: by default those of `to`, or 4', { max: MOST_DIMS }),
      ),
      ...colonyParams(),
      gap: ends('the time to the next event, at 0 and at 128', { default: [0.04, 1], unit: 's' }),
      dur: ends('an event’s duration, at 0 and at 128', { default: [0.04, 1], unit: 's' }),
      start: param.optional(
        param.signal('where new particles start, point after point; by default at random'),
      ),
    }),
  },
  parts: {
    trig: '1 as each event begins',
    gate: '1 while it lasts, until the next',
    gap: 'the time to the next event, in seconds',
    dur: 'its duration, in seconds',
    index: 'which particle made it',
    centre: 'the middle of the swarm in each dimension',
  },
  build({ n, options }): Argument {
    const { to, trig, gap, dur } = options;
    if (trig && !to) throw new PieceError('`trig` places attractors at `to`, which is missing.');
    const sources = trig?.length ?? 1;
    const dims = options.dims ?? dimsOf(to, sources);
    const outside = { to: (to ?? signal(0)).resized(dims * sources), trig: trig ?? signal(0) };
    const settings = { polls: Number(Boolean(to && !trig)), start: options.start ?? -1, gap, dur };
    const members = colony(options, dims, outside, (shared) =>
      apply(swarmer, { ...shared, ...settings }, { n, dims }),
    ).map(({ parts: { point, ...parts } }) => new Signal(point.channels, parts));
    return members.length === 1 ? members[0] : members;
  },
});

/** The particle swarm of Blackwell and Young's "Self-organised music", equations 5–12, as part of a kernel. */
import type { Cell, Cells, Tick } from '../../dsp/kernel.ts';
import { powPositive } from '../../dsp/maths.ts';
import { abs, add, clip, max, min, mul, select, sub, val, type In, type Val } from '../../dsp/value.ts';
import { cycled, increase } from './cells.ts';

/** Every dimension runs from 0 to this. */
export const SIDE = 128;
/** The paper's constants c. Each is a list with one channel for each dimension. */
export const CONSTANTS = ['clamp', 'charge', 'mass', 'core', 'limit'] as const;
/** `to` holds one point for each channel of `trig`. */
export const PARTICLE_LISTS = [...CONSTANTS, 'to', 'trig'];
export const PARTICLE_INPUTS = ['own', 'queue'] as const;
export const LONGEST_QUEUE = 64;

export type SwarmShape = { n: number; dims: number };

/** Mass and core are kept above this, and the other constants below its inverse. */
const SMALL = 1e-9;

/** The time that a coordinate stands for: `shortest` at 0, `longest` at 128, in equal ratios between. */
export const timeAt = (x: In, shortest: In, longest: In): Val =>
  powPositive(max(longest, SMALL).div(max(shortest, SMALL)), mul(x, 1 / SIDE)).mul(max(shortest, SMALL));

interface Dimension {
  readonly x: Cells;
  readonly v: Cells;
  readonly attractors: Cells;
  readonly waiting: Cells;
}

export class Particles {
  readonly dimensions: readonly Dimension[];
  private readonly n: number;
  private readonly lists: Readonly<Record<string, Cells>>;
  /** How many attractors stand in the space, which one is the next to be replaced, and how many wait. */
  private readonly placed: Cell;
  private readonly oldest: Cell;
  private readonly queued: Cell;

  constructor(
    private readonly k: Tick,
    private readonly inputs: Readonly<Record<(typeof PARTICLE_INPUTS)[number], Val>>,
    { n, dims }: SwarmShape,
  ) {
    this.n = n;
    this.lists = Object.fromEntries(PARTICLE_LISTS.map((name) => [name, k.list(name)]));
    // One array to a dimension lets both the count and the dimensions change across an edit.
    this.dimensions = Array.from({ length: dims }, (_, d) => ({
      x: k.array(`x${d}`, n, (i, random) => SIDE * (0.25 + random(i) / 2)),
      v: k.array(`v${d}`, n),
      attractors: k.array(`attractors${d}`, n),
      waiting: k.array(`waiting${d}`, LONGEST_QUEUE + 1),
    }));
    [this.placed, this.oldest, this.queued] = ['placed', 'oldest', 'queued'].map((name) => k.state(name));
  }

  /** Sends point `source` of `to` to the back of the queue, and places whatever that pushes out of the front. */
  attract(source: Val): void {
    const { k, dimensions, queued, oldest, placed } = this;
    dimensions.forEach(({ waiting }, d) => {
      const coordinate = this.lists.to.at(source.mul(dimensions.length).add(d));
      waiting.set(queued.get(), clip(coordinate, 0, SIDE));
    });
    increase(queued);
    k.loop(queued.get().sub(clip(this.inputs.queue, 0, LONGEST_QUEUE)), () => {
      const count = min(placed.get(), this.n);
      const slot = select(count.lt(this.n), count, cycled(oldest.get(), this.n));
      increase(queued, -1);
      for (const { attractors, waiting } of dimensions) {
        attractors.set(slot, waiting.at(0));
        k.loop(queued.get(), (i) => waiting.set(i, waiting.at(i.add(1))));
      }
      oldest.set(slot.add(1));
      placed.set(min(count.add(1), this.n));
    });
  }

  /** Takes a point from each source whose trigger rises. */
  listen(): void {
    const { trig } = this.lists;
    const high = this.k.array('high', trig.length);
    this.k.loop(trig.length, (source) => {
      const now = trig.at(source).gt(0);
      this.k.when(now.gt(high.at(source)), () => this.attract(source));
      high.set(source, now);
    });
  }

  private mean(cells: Cells, count: In): Val {
    const total = this.k.variable(0);
    this.k.loop(count, (i) => total.set(total.get().add(cells.at(i))));
    return total.get().div(max(count, 1));
  }

  centroid(d: number): Val {
    return this.mean(this.dimensions[d].x, this.n);
  }

  /** Updates particle `index`. The dimensions are decoupled, so each is the same system in one dimension. */
  move(index: Val): void {
    const { k } = this;
    const count = min(this.placed.get(), this.n);
    this.dimensions.forEach(({ x, v, attractors }, d) => {
      const [clamp, charge, mass, core, limit] = CONSTANTS.map((name) =>
        clip(this.lists[name].at(d), -1 / SMALL, 1 / SMALL),
      );
      const here = x.at(index);
      const perceived = (apart: Val): Val => abs(apart).le(limit); // (12)
      const spring = (target: Val): Val => select(perceived(target.sub(here)), target.sub(here), 0);

      const toSwarm = spring(this.centroid(d)); // (8)
      const ownAttractor = attractors.at(cycled(index, max(count, 1)));
      const attractor = select(this.inputs.own.gt(0), ownAttractor, this.mean(attractors, count)); // (9a), (9)
      const toAttractor = select(count.gt(0), spring(attractor), 0);

      const avoidance = k.variable(0);
      k.loop(this.n, (other) => {
        const apart = here.sub(x.at(other));
        // Two particles in one place part in the order of their numbers; a particle ignores itself.
        const side = select(apart.eq(0), index.sub(other), apart);
        const size = charge.squared().div(max(abs(apart), max(core, SMALL)).squared()); // (11)
        const push = size.mul(sub(side.gt(0), side.lt(0)));
        avoidance.set(avoidance.get().add(select(perceived(apart), push, 0))); // (10)
      });

      const acceleration = add(toSwarm, toAttractor, avoidance.get()).div(max(mass, SMALL)); // (5)
      const fastest = clip(clamp, 0, SIDE);
      const velocity = clip(v.at(index).add(acceleration), fastest.neg(), fastest); // (6)
      const free = here.add(velocity); // (7)
      const reflected = select(free.gt(SIDE), val(2 * SIDE).sub(free), abs(free));
      x.set(index, reflected);
      v.set(index, select(reflected.eq(free), velocity, velocity.neg()));
    });
  }
}

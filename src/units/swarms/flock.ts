/**
 * The audioboids' law of motion. Positions are in octaves. The flock takes a step every few
 * milliseconds; between steps its frequencies glide, and the O(n²) forces are summed a few boids at a time.
 */
import { kernel, type Cells, type Tick } from '../../dsp/kernel.ts';
import { exp2, log2 } from '../../dsp/maths.ts';
import {
  abs,
  add,
  clip,
  copySign,
  max,
  min,
  mul,
  nearest,
  pairOf,
  select,
  sqrt,
  sub,
  sumOfPair,
  val,
  type In,
  type Val,
} from '../../dsp/value.ts';
import { cycled } from './cells.ts';

const SETTINGS = [
  'avoid',
  'cohere',
  'contrary',
  'walls',
  'drag',
  'speed',
  'lo',
  'hi',
  'follow',
  'fear',
  'consonance',
  'width',
] as const;
type Settings = Readonly<Record<(typeof SETTINGS)[number], Val>>;
type Shape = { n: number; planar: boolean };

/** Pairs of boids visited each second; it slows the steps of flocks above about 250. */
const PAIRS_PER_SECOND = 6e7;
const STEP_RATE = { least: 50, most: 1000 };
/** Settings are kept within this, so that no product of them overflows. */
const HUGE = 1e9;
/** New boids set off at up to this many octaves a second. */
const FIRST_SPEED = 0.5;
/** In octaves: where the push of a wall, and of a predator, stops growing. */
const WALL_CORE = 0.01;
const PREDATOR_CORE = 0.1;
/** Unison, minor third, major third and fourth, in octaves; inversions and octaves of them count too. */
const CONSONANCES = [1, 6 / 5, 5 / 4, 4 / 3].map(Math.log2);
/** Within this many octaves (5 cents) of a consonance, the pull towards it eases off. */
const IN_TUNE = 0.004;

/** 1/d, levelling off within `core` of 0. */
const inverse = (d: Val, core: number): Val => d.div(d.squared().add(core * core));

/** From −1 to 1: the way that an interval should change to reach the nearest consonance. */
function towardsConsonance(interval: Val): Val {
  const folded = interval.sub(nearest(interval));
  const size = abs(folded);
  const target = CONSONANCES.slice(1).reduce<Val>(
    (below, next, i) => select(size.gt((CONSONANCES[i] + next) / 2), next, below),
    val(0),
  );
  const error = copySign(target, folded).sub(folded);
  return error.div(abs(error).add(IN_TUNE));
}

/** One dimension of the flock. `heard` glides by `slope` towards what `place` stands for. */
interface Axis {
  readonly place: Cells;
  readonly velocity: Cells;
  readonly force: Cells;
  readonly heard: Cells;
  readonly slope: Cells;
  readonly lo: Val;
  readonly hi: Val;
  toHeard(place: Val): Val;
}

class Flock {
  readonly pitch: Axis;
  readonly pan: Axis | undefined;
  readonly axes: readonly Axis[];
  /** Samples from one step to the next. */
  readonly period: number;
  private readonly dt: number;

  constructor(
    private readonly k: Tick,
    private readonly settings: Settings,
    private readonly shape: Shape,
  ) {
    const rate = Math.min(STEP_RATE.most, Math.max(STEP_RATE.least, PAIRS_PER_SECOND / shape.n ** 2));
    this.period = Math.round(k.sr / rate);
    this.dt = this.period / k.sr;
    const lo = log2(max(settings.lo, 1e-3));
    const hi = max(log2(max(settings.hi, 1e-3)), lo);
    const edge = max(settings.width, 1e-3).mul(0.5);
    this.pitch = this.axis('pitch', lo, hi, exp2);
    this.pan = shape.planar ? this.axis('pan', edge.neg(), edge, (y) => y.div(edge)) : undefined;
    this.axes = this.pan ? [this.pitch, this.pan] : [this.pitch];
  }

  private axis(name: string, lo: Val, hi: Val, toHeard: (place: Val) => Val): Axis {
    const cells = (part: string): Cells => this.k.array(`${name}.${part}`, this.shape.n);
    const [place, velocity, force, heard, slope] = ['place', 'velocity', 'force', 'heard', 'slope'].map(
      cells,
    );
    return { place, velocity, force, heard, slope, lo, hi, toHeard };
  }

  /** Places the boids that are new, at birth or because an edit enlarged the flock. */
  hatch(axis: Axis, name: string, start: (i: Val) => Val): void {
    const { k, shape, settings } = this;
    const hatched = k.state(`${name}.hatched`);
    const first = hatched.get();
    k.when(first.ne(shape.n), () => {
      k.loop(sub(shape.n, first), (offset) => {
        const i = offset.add(first);
        const place = clip(start(i), axis.lo, axis.hi);
        axis.place.set(i, place);
        axis.heard.set(i, axis.toHeard(place));
        axis.velocity.set(i, mul(k.random().mul(2).sub(1), clip(settings.speed, 0, FIRST_SPEED)));
      });
      hatched.set(shape.n);
    });
  }

  /** Sums `terms` over the flock, two boids at a time; `read` gives an array's cells for those two. */
  private sums(count: number, terms: (read: (cells: Cells) => Val) => Val[]): Val[] {
    const { k, shape } = this;
    const totals = Array.from({ length: count }, () => k.variable(0));
    const gather = (values: Val[], weight: In): void =>
      totals.forEach((total, i) => total.set(total.get().add(values[i].mul(weight))));
    const even = shape.n - (shape.n % 2);
    k.loop(
      even,
      (j) =>
        gather(
          terms((cells) => cells.pair(j)),
          1,
        ),
      2,
    );
    if (even < shape.n)
      gather(
        terms((cells) => cells.at(even)),
        pairOf(1, 0),
      );
    return totals.map((total) => sumOfPair(total.get()));
  }

  private mean(cells: Cells): Val {
    return this.sums(1, (read) => [read(cells)])[0].div(this.shape.n);
  }

  /** The forces on boid i that come from each of the others. */
  feel(i: Val): void {
    const { k, axes, pitch, settings } = this;
    const here = axes.map((axis) => axis.place.at(i));
    // The core is as small as a step of dt can resolve, so that two boids may meet and do no harm.
    const coreSquared = abs(settings.avoid)
      .mul(4 * this.dt ** 2)
      .add(1e-12);
    const pushes = this.sums(axes.length, (read) => {
      const apart = axes.map((axis, a) => here[a].sub(read(axis.place)));
      const distanceSquared = add(coreSquared, ...apart.map((d) => d.squared()));
      return apart.map((d) => d.div(distanceSquared));
    });
    axes.forEach((axis, a) => axis.force.set(i, pushes[a].mul(settings.avoid)));
    k.when(settings.consonance.ne(0), () => {
      const [pull] = this.sums(1, (read) => [towardsConsonance(here[0].sub(read(pitch.place)))]);
      pitch.force.set(i, pitch.force.at(i).add(mul(pull, settings.consonance, 1 / this.shape.n)));
    });
  }

  /** Adds the pull of each boid's leader and the push of every predator. One at 0 Hz or below is absent. */
  feelOutsiders(i: Val): void {
    const { k, pitch, settings } = this;
    const [leaders, predators] = [k.list('leader'), k.list('predator')];
    const x = pitch.place.at(i);
    const react = (hz: Val, force: (apart: Val) => Val): void =>
      k.when(hz.gt(0), () => pitch.force.set(i, pitch.force.at(i).add(force(x.sub(log2(min(hz, HUGE)))))));
    react(leaders.at(cycled(i, leaders.length)), (apart) => apart.neg().mul(settings.follow));
    k.loop(predators.length, (j) =>
      react(predators.at(j), (apart) => inverse(apart, PREDATOR_CORE).mul(settings.fear)),
    );
  }

  /** One step of semi-implicit Euler, which neither feeds nor drains an undamped flock. */
  step(axis: Axis): void {
    const { k, dt } = this;
    const { n } = this.shape;
    const { cohere, walls, contrary, drag, speed } = this.settings;
    const { place, velocity, force, heard, slope, lo, hi } = axis;
    const centre = this.mean(place);
    k.loop(n, (i) => {
      const x = place.at(i);
      const fromWalls = sub(val(1).div(max(x.sub(lo), WALL_CORE)), val(1).div(max(hi.sub(x), WALL_CORE)));
      const acceleration = add(force.at(i), cohere.mul(centre.sub(x)), walls.mul(fromWalls));
      velocity.set(i, velocity.at(i).add(acceleration.mul(dt)));
    });
    // −contrary·Σv and −drag·v are integrated exactly, so that no strength makes them overshoot.
    const kept = (rate: Val): Val => exp2(min(rate.mul(-dt * Math.LOG2E), 1));
    const commonLoss = this.mean(velocity).mul(sub(1, kept(contrary.mul(n))));
    const [afterDrag, limit] = [kept(drag), max(speed, 0)];
    k.loop(n, (i) => {
      const v = clip(velocity.at(i).sub(commonLoss).mul(afterDrag), limit.neg(), limit);
      const free = place.at(i).add(v.mul(dt));
      const x = clip(free, lo, hi);
      place.set(i, x);
      velocity.set(i, select(x.eq(free), v, copySign(v, x.sub(free))));
      slope.set(i, axis.toHeard(x).sub(heard.at(i)).div(this.period));
    });
  }

  /** The mean of the positions, and their standard deviation. */
  outline(): [Val, Val] {
    const { place } = this.pitch;
    const centre = this.mean(place);
    const [squares] = this.sums(1, (read) => [read(place).sub(centre).squared()]);
    return [centre, sqrt(squares.div(this.shape.n))];
  }

  glide({ heard, slope }: Axis): Cells {
    const out = this.k.scratch(this.shape.n);
    const advance = (i: Val): void => {
      const now = heard.pair(i);
      out.setPair(i, now);
      heard.setPair(i, now.add(slope.pair(i)));
    };
    this.k.loop(this.shape.n, advance, 2);
    return out;
  }
}

export const flock = kernel<keyof Settings, Shape>({
  name: 'boids',
  inputs: SETTINGS,
  lists: ['start', 'leader', 'predator'],
  outputs: ['hz', 'pan', 'centre', 'spread'],
  widths: ({ n, planar }) => ({ hz: n, pan: planar ? n : 1 }),
  seeded: true,
  exposed: true,
  tick(k, inputs, shape) {
    const bounded = Object.fromEntries(SETTINGS.map((name) => [name, clip(inputs[name], -HUGE, HUGE)]));
    const boids = new Flock(k, bounded as Settings, shape);
    const { pitch, pan, period } = boids;
    const [wait, felt, centre, spread] = ['wait', 'felt', 'centre', 'spread'].map((name) => k.state(name));

    const start = k.list('start');
    boids.hatch(pitch, 'pitch', (i) => log2(max(start.at(cycled(i, start.length)), 1e-3)));
    if (pan) boids.hatch(pan, 'pan', () => mul(k.random().sub(0.5), pan.hi));

    k.when(wait.get().le(0), () => {
      for (const axis of boids.axes) boids.step(axis);
      const [mean, deviation] = boids.outline();
      centre.set(exp2(mean));
      spread.set(deviation);
      wait.set(period);
      felt.set(0);
    });
    wait.set(wait.get().sub(1));

    const first = felt.get();
    const share = min(sub(shape.n, first), Math.ceil(shape.n / period));
    k.loop(share, (offset) => {
      boids.feel(offset.add(first));
      boids.feelOutsiders(offset.add(first));
    });
    felt.set(first.add(share));

    return {
      hz: boids.glide(pitch),
      pan: pan ? boids.glide(pan) : 0,
      centre: centre.get(),
      spread: spread.get(),
    };
  },
});

/** Granulates a sound file. */
import { kernel } from '../../dsp/kernel.ts';
import { cosCycles, sinCycles } from '../../dsp/maths.ts';
import { both, clip, floor, type Val } from '../../dsp/value.ts';
import { builder } from '../../graph/builder.ts';
import { total } from '../../graph/mixing.ts';
import { param } from '../../graph/params.ts';
import { apply, signal } from '../../graph/signal.ts';
import type { Sound } from '../../graph/sound.ts';
import { seconds } from '../../graph/transport.ts';
import { unit } from '../../graph/unit.ts';
import { impulse } from '../oscillators.ts';
import { between, nameParam, soundNamed } from './sounds.ts';

/** A trigger that comes while this many grains sound is passed over. */
const MOST_GRAINS = 64;
const [SHORTEST_SECONDS, LONGEST_SECONDS] = [0.001, 10];
const FASTEST = 1024;
const GRAINS_PER_SECOND = 40;
/** Unless told otherwise, the cloud moves through the file at this share of its speed. */
const SCAN_SPEED = 1 / 8;

const FIELDS = ['head', 'step', 'age', 'length', 'left', 'right'] as const;

const granulator = kernel<'trig' | 'pos' | 'size' | 'rate' | 'spray' | 'width', { sound: Sound }>({
  name: 'cloud',
  inputs: ['trig', 'pos', 'size', 'rate', 'spray', 'width'],
  steps: ['trig'],
  outputs: ['left', 'right'],
  serial: true,
  seeded: true,
  tick(k, { trig, pos, size, rate, spray, width }, { sound }) {
    const { frames, channels } = sound;
    const read = k.table(sound.table);
    const wrapped = (position: Val): Val => position.sub(floor(position.div(frames)).mul(frames));
    const columns = FIELDS.map((name) => k.array(name, MOST_GRAINS));
    const [head, step, ages, lengths, leftGain, rightGain] = columns;
    const count = k.state('count');

    k.when(both(k.rose('high', trig), count.get().lt(MOST_GRAINS)), () => {
      const grain = count.get();
      const [scatter, side] = [k.random(), k.random()].map((draw) => draw.mul(2).sub(1));
      const angle = side
        .mul(clip(width, 0, 1))
        .add(1)
        .div(8);
      head.set(grain, wrapped(pos.mul(frames).add(scatter.mul(spray).mul(k.sr))));
      step.set(grain, clip(rate, -FASTEST, FASTEST));
      ages.set(grain, 0);
      lengths.set(grain, clip(size, SHORTEST_SECONDS, LONGEST_SECONDS).mul(k.sr));
      leftGain.set(grain, cosCycles(angle));
      rightGain.set(grain, sinCycles(angle));
      count.set(grain.add(1));
    });

    const [left, right, kept] = [k.variable(0), k.variable(0), k.variable(0)];
    k.loop(count.get(), (grain) => {
      const [position, age, length] = [head.at(grain), ages.at(grain), lengths.at(grain)];
      const window = sinCycles(age.div(length).mul(0.5)).squared();
      const heard = (channel: number): Val =>
        between((index) => read(wrapped(index).add(channel * frames)), position).mul(window);
      const first = heard(0);
      left.set(left.get().add(first.mul(leftGain.at(grain))));
      right.set(right.get().add((channels > 1 ? heard(1) : first).mul(rightGain.at(grain))));
      head.set(grain, position.add(step.at(grain)));
      ages.set(grain, age.add(1));
      // Those that go on move up over those that have ended.
      k.when(age.add(1).lt(length), () => {
        const place = kept.get();
        k.when(place.ne(grain), () => columns.forEach((column) => column.set(place, column.at(grain))));
        kept.set(place.add(1));
      });
    });
    count.set(kept.get());
    return { left: left.get(), right: right.get() };
  },
});

export const cloud = unit({
  name: 'cloud',
  doc: 'Granulates a sound file in stereo: each trigger starts a grain under a Hann window.',
  example: "cloud('chimes',phasor(.1),.15,[1,.5])*.3",
  mixes: true,
  params: {
    name: nameParam,
    pos: param.optional(
      param.signal('where grains start, from 0 to 1 and wrapping; by default it creeps through the file'),
    ),
    size: param.signal("each grain's length", { default: 0.1, unit: 's' }),
    rate: param.signal("each grain's speed: 2 is an octave up", { default: 1 }),
    options: param.options('how grains are scattered', {
      trig: param.signal(`starts a grain; at most ${MOST_GRAINS} sound at once`, {
        default: { shown: `impulse(${GRAINS_PER_SECOND})`, value: () => impulse(GRAINS_PER_SECOND) },
      }),
      spray: param.signal('how far either side of `pos` a grain may start', { default: 0.02, unit: 's' }),
      width: param.signal('how far from the centre it may be panned, from 0 to 1', { default: 1 }),
    }),
  },
  build({ name, pos, size, rate, options }) {
    const sound = soundNamed(name);
    const place = pos ?? seconds().mul((SCAN_SPEED * builder().sr) / sound.frames);
    const { left, right } = apply(granulator, { ...options, pos: place, size, rate }, { sound }).parts;
    return signal([total(left), total(right)]);
  },
});

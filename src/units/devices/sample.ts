/** Plays a sound file. */
import { kernel, type Tick } from '../../dsp/kernel.ts';
import { abs, add, both, clip, either, floor, max, min, mix, nearest, not, select } from '../../dsp/value.ts';
import type { Val } from '../../dsp/value.ts';
import { builder } from '../../graph/builder.ts';
import { param } from '../../graph/params.ts';
import { apply, signal } from '../../graph/signal.ts';
import type { Sound } from '../../graph/sound.ts';
import { beats as transport } from '../../graph/transport.ts';
import { unit } from '../../graph/unit.ts';
import { between, nameParam, soundNamed } from './sounds.ts';

/** A cut inside the sound is faded over this long. The file's own start and end are left as they are. */
const CUT_SECONDS = 0.002;
const FASTEST = 1024;

const INPUTS = ['trig', 'rate', 'start', 'end', 'loop', 'slices', 'slice', 'channel'] as const;
type Inputs = Readonly<Record<(typeof INPUTS)[number], Val>>;

const wrapped = (x: Val, length: Val): Val => x.sub(floor(x.div(length)).mul(length));

/** The first frame to play, and the one after the last. */
function region({ start, end, slices, slice }: Inputs, frames: number): [Val, Val] {
  const [a, b] = [start, end].map((edge) => clip(max(0, edge), 0, 1).mul(frames));
  const count = clip(max(1, floor(slices)), 1, frames);
  const index = clip(max(0, wrapped(floor(slice), count)), 0, count.sub(1));
  const edge = (n: Val): Val => nearest(mix(min(a, b), max(a, b), n.div(count)));
  const from = min(edge(index), frames - 1);
  return [from, max(edge(index.add(1)), from.add(1))];
}

/** The sound at a position. A loop of the whole file is read round its seam. */
function reader(k: Tick, { table, frames }: Sound, channel: Val): (position: Val, round: Val) => Val {
  const read = k.table(table);
  return (position, round) =>
    between((index) => {
      const at = index.add(select(round, index.lt(0).sub(index.ge(frames)).mul(frames), 0));
      return select(both(at.ge(0), at.lt(frames)), read(at.add(channel.mul(frames))), 0);
    }, position);
}

const player = kernel<keyof Inputs, { sound: Sound }>({
  name: 'sample',
  inputs: INPUTS,
  steps: ['trig', 'loop', 'slices', 'slice', 'channel'],
  outputs: ['out', 'phase'],
  tick(k, inputs, { sound }) {
    const { frames } = sound;
    const cutFrames = CUT_SECONDS * k.sr;
    const rate = clip(max(-FASTEST, inputs.rate), -FASTEST, FASTEST);
    const [looping, backwards] = [inputs.loop.gt(0), rate.lt(0)];
    const read = reader(k, sound, inputs.channel);
    const [head, first, last, opening, level] = ['head', 'first', 'last', 'opening', 'level'].map((name) =>
      k.state(name),
    );
    // What a new start cuts off plays on as the tail while it fades.
    const [tail, tailRate, tailLevel] = ['tail', 'tailRate', 'tailLevel'].map((name) => k.state(name));
    const end = (): Val => min(last.get(), frames);
    const outside = (): Val => either(head.get().lt(first.get()), head.get().ge(end()));
    const isWhole = (): Val => both(first.get().eq(0), end().eq(frames));

    const struck = k.rose('high', inputs.trig);
    const lapped = both(both(looping, last.get().gt(0)), outside());
    k.when(either(struck, lapped), () => {
      const [from, to] = region(inputs, frames);
      const [position, wasWhole] = [head.get(), isWhole()];
      const overshoot = position.sub(select(backwards, first.get(), end()));
      const next = from.add(
        select(struck, select(backwards, to.sub(from).sub(1), 0), wrapped(overshoot, to.sub(from))),
      );
      first.set(from);
      last.set(to);
      head.set(next);
      const seamless = both(not(struck), both(wasWhole, isWhole()));
      tail.set(position);
      tailLevel.set(select(seamless, 0, level.get()));
      opening.set(select(struck, both(from.eq(0), not(backwards)), seamless));
    });

    const [out, phase] = [k.variable(0), k.variable(0)];
    level.set(0);
    k.when(not(outside()), () => {
      const position = head.get();
      const left = select(backwards, position.sub(first.get()), end().sub(position));
      const cut = both(not(looping), select(backwards, first.get().gt(0), end().lt(frames)));
      const closing = select(cut, min(1, left.div(max(abs(rate), 1e-9).mul(cutFrames))), 1);
      level.set(opening.get().mul(closing));
      out.set(read(position, both(looping, isWhole())).mul(level.get()));
      phase.set(position.div(frames));
      opening.set(min(1, opening.get().add(1 / cutFrames)));
      head.set(position.add(rate));
    });
    k.when(
      tailLevel.get().gt(0),
      () => {
        out.set(add(out.get(), read(tail.get(), looping).mul(tailLevel.get())));
        tail.set(tail.get().add(tailRate.get()));
        tailLevel.set(tailLevel.get().sub(1 / cutFrames));
      },
      () => tailRate.set(rate),
    );
    return { out: out.get(), phase: phase.get() };
  },
});

export const sample = unit({
  name: 'sample',
  doc: 'Plays a sound file, or a slice of it, from each trigger; it has as many channels as the file.',
  example: "sample('chimes',impulse(8),[1,1.003],{slices:8,slice:jump(8)*8})*.5",
  params: {
    name: nameParam,
    trig: param.signal('when to start; by default once, at birth', { default: 1 }),
    rate: param.signal('its speed: 2 is an octave up, and below 0 is backwards', { default: 1 }),
    options: param.options('which part of it, read at each start', {
      start: param.signal('from 0 to 1', { default: 0 }),
      end: param.signal('from 0 to 1', { default: 1 }),
      loop: param.signal('goes round while this is above 0', { default: 0 }),
      slices: param.signal('into how many equal parts it is cut', { default: 1 }),
      slice: param.signal('which of them plays, from 0 and wrapping', { default: 0 }),
      beats: param.optional(
        param.number('scales the speed so that the file lasts this many beats', { min: 1e-3 }),
      ),
    }),
  },
  parts: { phase: 'the place in the file, from 0 to 1', seconds: "the file's length" },
  build({ name, trig, rate, options: { beats, ...options } }) {
    const sound = soundNamed(name);
    const seconds = sound.frames / builder().sr;
    const speed = beats ? rate.mul(transport().parts.bpm).mul(seconds / 60 / beats) : rate;
    const channel = Array.from({ length: sound.channels }, (_, c) => c);
    const { out, phase } = apply(player, { ...options, trig, rate: speed, channel }, { sound }).parts;
    return out.with({ phase, seconds: signal(seconds) });
  },
});

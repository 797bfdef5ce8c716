/** Units with two heads on one tape: when it is time to move, one fades out where it is and the other fades in. */
import { kernel } from '../../dsp/kernel.ts';
import { smoothStep } from '../../dsp/maths.ts';
import { abs, both, clip, div, either, max, min, mix, nearest, sub } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { boundedPitch, memory, position, record, speed, startOf } from './tape.ts';

const SPLICE_SECONDS = 0.005;
const LONGEST_FRAME_SECONDS = 3600;

const x = param.signal('the input');

const hopper = kernel({
  name: 'hop',
  inputs: ['x', 't', 'fade', 'max'],
  steps: ['max', 't'],
  fadesIn: 'x',
  tick(k, { x, t, fade, max: seconds }) {
    const { line, onTape } = record(k, x, seconds);
    const [from, to, progress] = [k.state('from'), k.state('to', -1), k.state('progress', 1)];
    const wanted = nearest(onTape(t.mul(k.sr)));
    k.when(both(progress.get().ge(1), wanted.ne(to.get())), () => {
      // At birth there is nowhere to fade from.
      progress.set(to.get().lt(0));
      from.set(to.get());
      to.set(wanted);
    });
    const share = min(progress.get().add(div(1, max(fade.mul(k.sr), 1))), 1);
    progress.set(share);
    return mix(line.read(from.get()), line.read(to.get()), share);
  },
});

export const hop = unit({
  name: 'hop',
  doc: 'A delay that crossfades to each new time instead of gliding there, so it never bends the pitch.',
  example: 'x=impulse(2).ring(660,.4)*.2;x+x.hop(jump([3,4]).range(.05,.5))',
  params: {
    x,
    t: param.signal('the delay, to the nearest sample; it is read again when a fade ends', { unit: 's' }),
    fade: param.signal('the length of each crossfade', { default: 0.05, unit: 's' }),
    max: param.optional(
      param.number('the longest that t may be: 2, or t if that is a greater number', {
        unit: 's',
        min: 0,
        max: 3600,
      }),
    ),
  },
  build({ max, ...inputs }) {
    const fitted = inputs.t.channels.map((t) => Math.max(2, typeof t === 'number' ? t : 0));
    return apply(hopper, { ...inputs, max: max ?? fitted });
  },
});

const framer = kernel({
  name: 'sampler',
  inputs: ['x', 'size', 'pos', 'pitch', 'max'],
  steps: ['max', 'pos', 'pitch'],
  fadesIn: 'x',
  tick(k, { x, size, pos, pitch, max: seconds }) {
    const { line, onTape } = record(k, x, seconds);
    const [incoming, outgoing] = ['incoming', 'outgoing'].map((name) => ({
      place: k.state(`${name} place`),
      pitch: k.state(`${name} pitch`, 1),
    }));
    const age = k.state('age');
    const samples = clip(abs(size), SPLICE_SECONDS, LONGEST_FRAME_SECONDS).mul(k.sr);
    k.when(either(k.newborn(), age.get().ge(samples)), () => {
      const ratio = boundedPitch(pitch);
      outgoing.place.set(incoming.place.get());
      outgoing.pitch.set(incoming.pitch.get());
      incoming.place.set(startOf(k, pos, ratio, samples.add(SPLICE_SECONDS * k.sr)));
      incoming.pitch.set(ratio);
      age.set(0);
    });
    const [fresh, old] = [incoming, outgoing].map((head) => {
      const samplesAgo = onTape(head.place.get());
      head.place.set(samplesAgo.add(sub(1, head.pitch.get())));
      return line.tap(samplesAgo);
    });
    const played = age.get().add(1);
    age.set(played);
    return mix(old, fresh, smoothStep(min(played.mul(1 / (SPLICE_SECONDS * k.sr)), 1)));
  },
});

export const sampler = unit({
  name: 'sampler',
  doc: 'Replays the recent past of x one frame after another, each with the position and pitch that it began with.',
  example: 'x=impulse(3).ring(jump(3).exprange(300,900),.5);(x+x.sampler([.5,.75],.3,[-1,2]))*.2',
  credit: 'Dario Sanfilippo',
  params: {
    x,
    size: param.signal('the length of each frame', { default: 0.5, unit: 's' }),
    pos: position,
    pitch: speed,
    max: memory(10),
  },
  build: (values) => apply(framer, values),
});

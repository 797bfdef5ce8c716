/** Sanfilippo's windowless granulator (section 4.1.1): grains meet where both cross zero in the same direction. */
import { kernel, type Line, type Tick } from '../../dsp/kernel.ts';
import { abs, both, clip, copySign, div, either, floor, max, min, select, sub } from '../../dsp/value.ts';
import type { Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { boundedPitch, memory, position, record, speed, startOf } from './tape.ts';

/** A head that stood still would never reach a crossing. */
const SLOWEST_PITCH = 1 / 64;
const SLOWEST_RATE = 0.01;

interface Crossing {
  /** True in silence too, where a grain may start or end anywhere. */
  readonly found: Val;
  /** From 0 to 1 sample. */
  readonly ago: Val;
}

function crossing(k: Tick, name: string, x: Val): Crossing {
  const state = k.state(name);
  const last = state.get();
  state.set(x);
  return {
    found: either(x.gt(0).ne(last.gt(0)), x.eq(0)),
    ago: abs(x).div(max(abs(x.sub(last)), 1e-300)),
  };
}

/** Records, beside each sample of x, how long before it x last crossed zero. */
function recordAges(k: Tick, x: Val, seconds: Val): Line {
  const ages = k.line('ages', seconds.mul(k.sr));
  const { found, ago } = crossing(k, 'input', x);
  ages.write(select(found, ago, ages.read(0).add(1)));
  return ages;
}

const granulator = kernel({
  name: 'zgrain',
  inputs: ['x', 'rate', 'pos', 'pitch', 'max'],
  outputs: ['out', 'trig'],
  steps: ['max', 'pos', 'pitch'],
  fadesIn: 'x',
  tick(k, { x, rate, pos, pitch, max: seconds }) {
    const { line, onTape } = record(k, x, seconds);
    const ages = recordAges(k, x, seconds);
    const [place, held, clock] = [k.state('place'), k.state('pitch', 1), k.state('clock', 1)];
    const step = clip(abs(rate), SLOWEST_RATE, k.sr).mul(1 / k.sr);
    const [samplesAgo, elapsed] = [onTape(place.get().add(sub(1, held.get()))), clock.get().add(step)];
    place.set(samplesAgo);
    clock.set(elapsed);

    const out = line.tap(samplesAgo);
    const end = crossing(k, 'output', out);
    const trig = both(elapsed.ge(1), end.found);
    k.when(trig, () => {
      const ratio = copySign(max(abs(boundedPitch(pitch)), SLOWEST_PITCH), pitch);
      const from = floor(onTape(startOf(k, pos, ratio, div(1, step))));
      const latest = from.add(ages.read(from));
      const before = floor(onTape(latest.add(1)));
      // Crossings alternate, so if the latest goes the wrong way the one before it is right.
      const wantsRise = out.gt(0).eq(ratio.gt(0));
      const start = select(line.read(from).gt(0).eq(wantsRise), latest, before.add(ages.read(before)));
      place.set(onTape(start.sub(end.ago.mul(ratio))));
      held.set(ratio);
      // The wait for a crossing comes off the next grain, so that `rate` holds on average.
      clock.set(min(elapsed.sub(1), 0.5));
    });
    return { out, trig };
  },
});

export const zgrain = unit({
  name: 'zgrain',
  doc: 'Splices grains from the recent past of x end to end at zero crossings, with no windows to soften them.',
  example: 'saw([55,82]).lpf(sine(.3).exprange(200,3000),4).zgrain(30,noise()+1,jump(5)>0?2:1)*.15',
  credit: 'Dario Sanfilippo',
  params: {
    x: param.signal('the input'),
    rate: param.signal('grains per second, if x crosses zero that often', { default: 100, unit: 'Hz' }),
    pos: position,
    pitch: speed,
    max: memory(4),
  },
  parts: { trig: '1 as each grain begins' },
  build(values) {
    const { out, trig } = apply(granulator, values).parts;
    return out.with({ trig });
  },
});

/** Synthesised drums. A hit never cuts the last one off, so fast rolls do not click. */
import type { Tick } from '../../dsp/kernel.ts';
import { decayFactor, sinCycles, tanh } from '../../dsp/maths.ts';
import { add, clip, fract, max, min, mix, mul, select, sub, type In, type Val } from '../../dsp/value.ts';
import { param, type Param } from '../../graph/params.ts';
import type { Signal } from '../../graph/signal.ts';
import { kernelUnit } from '../../graph/unit.ts';
import { onePole, stateVariable } from '../filters.ts';
import { hitParam, onBeat, strike } from './triggers.ts';

const hits = (...beat: number[]): Param<Signal> =>
  hitParam(
    'a trigger, whose height up to 1 is the strength of the hit; or a pattern of strengths',
    onBeat(...beat),
  );
const decayOf = (seconds: number): Param<Signal> =>
  param.signal('the time to fall by 60 dB', { default: seconds, unit: 's' });
const traits = { steps: ['trig'], seeded: true } as const;

/** The parts that drums are made of, all started by one trigger. */
class Hit {
  readonly struck: Val;
  readonly strength: Val;

  constructor(
    private readonly k: Tick,
    trig: Val,
  ) {
    ({ struck: this.struck, strength: this.strength } = strike(k, trig));
  }

  /** Jumps to 1 and falls by 60 dB in `seconds`. */
  fall(name: string, seconds: In, restart: Val = this.struck): Val {
    const state = this.k.state(name);
    const level = select(restart, 1, state.get().mul(decayFactor(seconds, this.k.sr)));
    state.set(level);
    return level;
  }

  /** A sine that starts from 0 at each hit, so that every hit is alike. */
  tone(name: string, f: Val): Val {
    const state = this.k.state(name);
    const phase = select(this.struck, 0, state.get());
    state.set(fract(phase.add(clip(f.mul(1 / this.k.sr), 0, 0.5))));
    return sinCycles(phase);
  }

  /** White noise with the same power in each hertz at any sample rate. */
  noise(): Val {
    return this.k
      .random()
      .sub(0.5)
      .mul(2 * Math.sqrt(this.k.sr / 48000));
  }

  /** `x` at the hit's strength, plus a quick fade of where the last hit had got to. */
  joined(x: Val): Val {
    const [last, left] = [this.k.state('last'), this.k.state('left')];
    const rest = select(this.struck, last.get(), left.get()).mul(decayFactor(0.02, this.k.sr));
    const y = x.mul(this.strength).add(rest);
    left.set(rest);
    last.set(y);
    return y;
  }
}

export const kick = kernelUnit({
  name: 'kick',
  doc: 'A bass drum: a saturated sine that drops to its pitch.',
  example: 'kick(beat())',
  ...traits,
  params: {
    trig: hits(),
    f: param.signal('the pitch that it lands on', { default: 50, unit: 'Hz' }),
    decay: decayOf(0.6),
    punch: param.signal('0 is a soft thud, 1 is hard and driven', { default: 0.5 }),
  },
  tick(k, { trig, f, decay, punch }) {
    const hit = new Hit(k, trig);
    const hardness = clip(punch, 0, 4);
    // The slow sweep is the thump; the fast one is the beater.
    const sweep = add(
      hit.fall('thump', 0.16).mul(hardness.mul(2).add(1.5)),
      mul(hit.fall('beater', 0.018), hardness, 36),
    );
    const body = hit.tone('phase', f.mul(sweep.add(1))).mul(hit.fall('level', decay));
    const click = stateVariable(k, hit.noise().mul(hit.fall('click', 0.012)), 3500, 0.8).band;
    const gain = hardness.mul(2.4).add(0.8);
    return hit.joined(
      tanh(body.add(mul(click, hardness, 0.5)).mul(gain))
        .mul(0.6)
        .div(tanh(gain)),
    );
  },
});

/** The second mode of a circular membrane, over the first. */
const MEMBRANE_RATIO = 1.593;

export const snare = kernelUnit({
  name: 'snare',
  doc: 'A snare drum: two modes of a skin, and noise for the wires.',
  example: 'snare(beat(.5,.5))',
  ...traits,
  params: {
    trig: hits(0.5, 0.5),
    f: param.signal('the pitch of the skin', { default: 185, unit: 'Hz' }),
    decay: decayOf(0.35),
    wires: param.signal('0 is the skin alone, like a tom; 1 is the wires alone', { default: 0.5 }),
  },
  tick(k, { trig, f, decay, wires }) {
    const hit = new Hit(k, trig);
    const pitch = f.mul(hit.fall('bend', 0.06).mul(0.6).add(1));
    const skin = add(
      hit.tone('first', pitch).mul(hit.fall('first level', decay.mul(0.7))),
      mul(hit.tone('second', pitch.mul(MEMBRANE_RATIO)), hit.fall('second level', decay.mul(0.4)), 0.5),
    );
    const hiss = onePole(k, stateVariable(k, hit.noise(), 1300, 0.8).high, 7500, 'top');
    const rattle = mul(hiss, hit.fall('level', decay), 2.6);
    return hit.joined(tanh(mix(skin, rattle, clip(wires, 0, 1)).mul(1.6)).mul(0.5));
  },
});

/** The frequencies in Hz of the six square waves in the cymbal circuit of Roland's TR-808. */
const METAL_HZ = [205.3, 304.4, 369.6, 522.7, 540, 800];

export const hat = kernelUnit({
  name: 'hat',
  doc: 'A hi-hat: clashing square waves and noise, high-passed. A longer decay opens it.',
  example: 'hat(beat(4),seq([.1,.1,.5,.1],beat(4)))',
  ...traits,
  params: {
    trig: hits(2),
    decay: decayOf(0.12),
    f: param.signal('the low edge of its sound', { default: 7000, unit: 'Hz' }),
  },
  tick(k, { trig, decay, f }) {
    const hit = new Hit(k, trig);
    const squares = METAL_HZ.map((hz) => {
      const state = k.state(`${hz} Hz`);
      const phase = fract(state.get().add(hz / k.sr));
      state.set(phase);
      return phase.lt(0.5);
    });
    const source = add(...squares)
      .sub(METAL_HZ.length / 2)
      .add(hit.noise().mul(0.45));
    const edge = clip(f, 100, 0.35 * k.sr);
    const band = stateVariable(k, source, min(edge.mul(1.3), 0.45 * k.sr), 1, 'peak ').band;
    const sizzle = stateVariable(k, band, edge, 0.8).high;
    return mul(tanh(mul(sizzle, hit.fall('level', decay), 3.5)), hit.strength, 0.5);
  },
});

/** When each pair of hands after the first meets, in seconds. */
const HANDS = [0.011, 0.021, 0.032];

export const clap = kernelUnit({
  name: 'clap',
  doc: 'A hand clap: three quick bursts of band-passed noise, and a fourth with a tail.',
  example: 'clap(beat(.5,.5))',
  ...traits,
  params: {
    trig: hits(0.5, 0.5),
    decay: decayOf(0.35),
    f: param.signal('the centre of its sound', { default: 1200, unit: 'Hz' }),
  },
  tick(k, { trig, decay, f }) {
    const hit = new Hit(k, trig);
    const state = k.state('age', 1e9);
    const age = select(hit.struck, 0, state.get().add(1));
    state.set(age);
    const meetings = HANDS.map((seconds) => age.eq(Math.round(seconds * k.sr)));
    const burst = hit.fall('burst', 0.028, add(hit.struck, ...meetings));
    const tail = hit.fall('level', decay, meetings[HANDS.length - 1]).mul(0.55);
    const band = stateVariable(k, hit.noise().mul(max(burst, tail)), max(f, 50), 1.4).band;
    const thinned = sub(band, onePole(k, band, max(f, 50).mul(0.4), 'bottom'));
    return mul(tanh(thinned.mul(5)), hit.strength, 0.5);
  },
});

/** Envelopes. Each starts from where it stands, so a note that cuts another short does not click. */
import { decayFactor } from '../../dsp/maths.ts';
import { both, clip, div, either, max, min, mix, select, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { kernelUnit } from '../../graph/unit.ts';
import { gateParam, onBeat, strike, triggerParam } from './triggers.ts';

const perSample = (seconds: Val, sr: number): Val => div(1, max(1, seconds.mul(sr)));
/** Lets an attack of a whole number of samples end on the last of them despite rounding. */
const ARRIVED = 1 - 1e-9;

export const perc = kernelUnit({
  name: 'perc',
  doc: 'A percussive envelope: at each trigger it rises to the trigger’s height, at most 1, and dies away.',
  example: 'sine(330)*perc(euclid(3,8),.5)*.4',
  family: 'envelope',
  params: {
    trig: triggerParam('a trigger or a pattern', onBeat()),
    decay: param.signal('the time to fall by 60 dB', { default: 0.4, unit: 's' }),
    attack: param.signal('the time to rise', { default: 0.002, unit: 's' }),
  },
  steps: ['trig'],
  tick(k, { trig, decay, attack }) {
    const { struck, strength } = strike(k, trig);
    const [level, from, progress] = [k.state('level'), k.state('from'), k.state('progress', 1)];
    const [last, done] = [level.get(), select(struck, 0, progress.get())];
    const [start, along] = [select(struck, last, from.get()), min(done.add(perSample(attack, k.sr)), 1)];
    const y = select(done.lt(ARRIVED), mix(start, strength, along), last.mul(decayFactor(decay, k.sr)));
    from.set(start);
    progress.set(along);
    level.set(y);
    return y;
  },
});

export const adsr = kernelUnit({
  name: 'adsr',
  doc: 'An envelope that rises to 1 when its gate opens, falls to the sustain level, and dies away when it closes.',
  example: 'saw([110,165]).lpf(1200)*adsr(beats%2<1,.05,.3,.5,.8)*.2',
  family: 'envelope',
  params: {
    gate: gateParam('open while above 0; or a pattern'),
    attack: param.signal('the time to rise from 0 to 1', { default: 0.01, unit: 's' }),
    decay: param.signal('the time to come within 60 dB of the sustain', { default: 0.3, unit: 's' }),
    sustain: param.signal('the level while the gate stays open', { default: 0.6 }),
    release: param.signal('the time to fall by 60 dB', { default: 0.3, unit: 's' }),
  },
  steps: ['gate'],
  tick(k, { gate, attack, decay, sustain, release }) {
    const [level, rising] = [k.state('level'), k.state('rising')];
    const [last, open] = [level.get(), gate.gt(0)];
    const attacking = both(open, either(k.rose('high', gate), rising.get()));
    const falling = select(
      open,
      mix(clip(sustain, 0, 1), last, decayFactor(decay, k.sr)),
      last.mul(decayFactor(release, k.sr)),
    );
    const y = select(attacking, min(last.add(perSample(attack, k.sr)), 1), falling);
    rising.set(both(attacking, y.lt(ARRIVED)));
    level.set(y);
    return y;
  },
});

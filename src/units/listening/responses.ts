/** Ways for one control signal to answer another. */
import { powPositive } from '../../dsp/maths.ts';
import { clip, div, fract, max, mix, select, sub } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { formula, signal } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { delayed } from '../delays.ts';
import { pick } from '../structure.ts';
import { CREDIT } from './followers.ts';
import { recalled } from './memory.ts';

const x = param.signal('the input');

export const hysteresis = kernelUnit({
  name: 'hysteresis',
  doc: 'A switch that turns to 1 when x reaches hi, and back to 0 only when x falls to lo.',
  example: 'sine(220+110*hysteresis(wander(6),-.3,.3))*.2',
  params: {
    x,
    lo: param.signal('where it turns off', { default: 0.4 }),
    hi: param.signal('where it turns on', { default: 0.6 }),
  },
  tick(k, { x, lo, hi }) {
    const state = k.state('on');
    const on = select(x.le(lo), 0, select(x.ge(hi), 1, state.get()));
    state.set(on);
    return on;
  },
});

/** Longer periods than this are for control signals, which do not need every sample kept. */
const LONGEST_EXACT_SECONDS = 10;

export const delta = unit({
  name: 'delta',
  doc: 'How much x has changed in the last t seconds; periods over 10 s keep 1,024 points, so hours cost nothing.',
  example: 'f=jump(2).exprange(200,800).lag(.4);sine(f)*tanh(abs(delta(f,.1))/50)*.2',
  params: {
    x,
    t: param.signal('the period', { default: 0.1, unit: 's' }),
    max: param.optional(
      param.number('the longest that t may be: by default t itself, or 2 where t is a signal', {
        unit: 's',
        min: 0,
      }),
    ),
  },
  build({ x, t, max }) {
    const longest = max ?? t.numbers?.reduce((a, b) => Math.max(a, b)) ?? 0;
    if (longest > LONGEST_EXACT_SECONDS) return x.sub(recalled(x, t, max ?? t));
    return x.sub(delayed(x, t, max === undefined ? undefined : signal(max)));
  },
});

const between = formula('blend', (a, b, i) => mix(a, b, fract(i)));

export const blend = unit({
  name: 'blend',
  doc: 'Like `pick`, but between two whole indices it crossfades their items.',
  example: 'blend([sine(110),saw(110),pulse(165)],time/2).lpf(2000)*.15',
  params: { list: param.any('an array, or the channels of a signal'), i: param.signal('the index, from 0') },
  build: ({ list, i }) => between(pick(list, i), pick(list, i.add(1)), i),
});

const index = param.signal('an index from 0 to 1');
const centre = param.signal('the point of equilibrium', { default: 0.5 });

export const converge = kernelUnit({
  name: 'converge',
  doc: 'Negative feedback: answers a high index with a low one and a low with a high, within 0…1.',
  example: 'fb(y=>saw(110).lpf(900)*converge(rms(y,.5).delay(.4)*4,4)*.4)',
  credit: CREDIT,
  params: { x: index, gain: param.signal('how strongly it opposes', { default: 1 }), centre },
  stateless: 'pure',
  tick: (_, { x, gain, centre }) => clip(centre.sub(x.sub(centre).mul(gain)), 0, 1),
});

export const diverge = kernelUnit({
  name: 'diverge',
  doc: 'Positive feedback: answers a high index with a higher one and a low with a lower, within 0…1.',
  example: 'saw(55).lpf(diverge(wander(2)/2+.5,4).expmap(200,3000),3)*.15',
  credit: CREDIT,
  params: { x: index, gain: param.signal('how strongly it exaggerates', { default: 2 }), centre },
  stateless: 'pure',
  tick: (_, { x, gain, centre }) => clip(centre.add(x.sub(centre).mul(gain)), 0, 1),
});

export const absorb = kernelUnit({
  name: 'absorb',
  doc: 'Buffering: looks at x once every t seconds, and spends that time travelling to what it saw.',
  example: 'sine(noise().absorb(.3,4).exprange(200,800))*.2',
  credit: CREDIT,
  params: {
    x,
    t: param.signal('the time between looks', { default: 1, unit: 's' }),
    haste: param.signal('1 travels in a straight line; more arrives sooner', { default: 1 }),
  },
  tick(k, { x, t, haste }) {
    const [origin, goal, progress] = [k.state('from'), k.state('to'), k.state('along')];
    const [newborn, travelled] = [k.newborn(), progress.get()];
    const arrived = travelled.ge(1);
    const from = select(newborn, x, select(arrived, goal.get(), origin.get()));
    const to = select(newborn.add(arrived), x, goal.get());
    const along = fract(travelled);
    origin.set(from);
    goal.set(to);
    progress.set(along.add(div(1, max(t.mul(k.sr), 1))));
    return mix(to, from, powPositive(sub(1, along), clip(haste, 1e-9, 1e9)));
  },
});

const leaning = formula('relate', (fader, direction) =>
  clip(fader, 0, 1)
    .sub(0.5)
    .mul(clip(direction, -1, 1))
    .add(0.5),
);

export const relate = unit({
  name: 'relate',
  mixes: true,
  doc: 'Cybernetic mapping: one fader moves a chain of indices, each reinforcing or offsetting the one before.',
  example: '[g,f,q]=relate(mouseX,[-1,1],[1,-1,1]);saw(55).hpf(f.expmap(60,2000),q.linmap(1,6))*g*.3',
  credit: CREDIT,
  params: {
    fader: param.signal('from 0 to 1; the first index follows it'),
    links: param.signal('for each further index, 1 to reinforce the one before or −1 to offset it'),
    effects: param.signal(
      'for each index, 1 if raising it raises the quality in question or −1 if it lowers it',
      {
        default: 1,
      },
    ),
  },
  build({ fader, links, effects }) {
    const directions = [signal(1)];
    for (let i = 0; i < links.length; i++)
      directions.push(directions[i].mul(links.at(i)).mul(effects.at(i).mul(effects.at(i + 1))));
    return leaning(fader, directions);
  },
});

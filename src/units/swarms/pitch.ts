/** Two ways to hear a frequency: by autocorrelation, which finds a missing fundamental, and by zero crossings. */
import { kernel, type Cells, type Tick } from '../../dsp/kernel.ts';
import { TAU } from '../../dsp/maths.ts';
import { add, both, clip, max, min, mix, select, sub, sumOfPair, val, type Val } from '../../dsp/value.ts';
import { PieceError } from '../../errors.ts';
import { param } from '../../graph/params.ts';
import { apply } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { increase } from './cells.ts';

/** Given until something has been heard, so that a logarithm or a division of it is safe. */
const FIRST_GUESS_HZ = 440;
/** Above this sample rate, samples are averaged in groups before the analysis. */
const HIGHEST_RATE = 50_000;
/** The shortest period wins whose peak reaches this share of the highest. */
const GOOD_ENOUGH = 0.93;
/** Below this clarity, the last pitch is held. */
const LEAST_CLARITY = 0.5;
/** The mean square of a signal at −90 dB. */
const SILENCE = 1e-9;
/** Running totals in the inner loop, so that each addition need not wait for the last. */
const TOTALS = 4;

/** Σ past[j]·past[j + lag] over the first `window` cells. */
function correlate(k: Tick, past: Cells, lag: Val, window: number): Val {
  const totals = Array.from({ length: TOTALS }, () => k.variable(0));
  const gather = (j: Val): void =>
    totals.forEach((total, t) => {
      const at = j.add(2 * t);
      total.set(total.get().add(past.pair(at).mul(past.pair(at.add(lag)))));
    });
  k.loop(window, gather, 2 * TOTALS);
  return sumOfPair(add(...totals.map((total) => total.get())));
}

/** The top of the parabola through cell `lag` and its neighbours. */
function vertex(likeness: Cells, lag: Val): { period: Val; height: Val } {
  const [before, here, after] = [-1, 0, 1].map((step) => likeness.at(lag.add(step)));
  const bend = min(before.add(after).sub(here.mul(2)), -1e-12);
  const shift = clip(before.sub(after).div(bend.mul(2)), -0.5, 0.5);
  return { period: lag.add(shift), height: here.add(after.sub(before).mul(shift).mul(0.25)) };
}

/** McLeod and Wyvill's choice: the top of the first positive stretch that comes close to the highest. */
function choosePeak(k: Tick, likeness: Cells, shortest: number): { period: Val; height: Val } {
  const eachPeak = (visit: (peak: { period: Val; height: Val }) => void, done: (here: Val) => Val): void => {
    const dipped = k.variable(0);
    k.loop(likeness.length - 2, (i) => {
      const lag = i.add(1);
      const here = likeness.at(lag);
      k.exit(done(here));
      dipped.set(max(dipped.get(), here.lt(0)));
      const isPeak = both(here.gt(likeness.at(i)), here.ge(likeness.at(i.add(2))));
      k.when(both(both(dipped.get(), lag.ge(shortest)), isPeak), () => visit(vertex(likeness, lag)));
    });
  };
  const [highest, period, height] = [0, 1, 0].map((initial) => k.variable(initial));
  eachPeak(
    (peak) => highest.set(max(highest.get(), peak.height)),
    () => val(0),
  );
  eachPeak(
    (peak) =>
      k.when(peak.height.gt(max(height.get(), highest.get().mul(GOOD_ENOUGH))), () => {
        period.set(peak.period);
        height.set(peak.height);
      }),
    (here) => both(height.get().gt(0), here.lt(0)),
  );
  return { period: period.get(), height: height.get() };
}

/** Works out one lag for each sample that it hears, so that its cost is even. */
const tracker = kernel<'x', { lo: number; hi: number }>({
  name: 'pitch',
  inputs: ['x'],
  outputs: ['hz', 'clarity'],
  serial: true,
  tick(k, { x }, { lo, hi }) {
    const group = Math.ceil(k.sr / HIGHEST_RATE);
    const rate = k.sr / group;
    const lags = Math.ceil(rate / lo) + 3;
    const window = 2 * TOTALS * Math.ceil(lags / (2 * TOTALS));
    const line = k.line('heard', window + lags);
    /** A still copy of the line, newest first. */
    const past = k.array('past', window + lags + 1);
    const likeness = k.array('likeness', lags);
    const hz = k.state('hz', FIRST_GUESS_HZ);
    const [clarity, offset, gathered, count, lag, ownEnergy, laggedEnergy] = [
      'clarity',
      'offset',
      'gathered',
      'count',
      'lag',
      'ownEnergy',
      'laggedEnergy',
    ].map((name) => k.state(name));

    const conclude = (): void => {
      const { period, height } = choosePeak(k, likeness, Math.max(2, Math.floor(rate / hi)));
      clarity.set(min(height, 1));
      hz.set(select(height.ge(LEAST_CLARITY), val(rate).div(period), hz.get()));
    };
    const begin = (): void => {
      k.loop(window + lags, (j) => past.set(j, line.read(j)));
      const energy = correlate(k, past, val(0), window);
      ownEnergy.set(energy);
      laggedEnergy.set(energy);
      lag.set(0);
    };
    // The normalised square difference: 2·Σxy / (Σx² + Σy²).
    const compare = (): void => {
      const [now, energy] = [lag.get(), laggedEnergy.get()];
      const total = max(ownEnergy.get().add(energy), 2 * window * SILENCE);
      likeness.set(now, correlate(k, past, now, window).mul(2).div(total));
      laggedEnergy.set(energy.add(past.at(now.add(window)).squared()).sub(past.at(now).squared()));
      increase(lag);
    };

    // A constant offset would make every lag alike.
    const input = clip(x, -1e6, 1e6);
    offset.set(mix(offset.get(), input, (TAU * lo) / 4 / k.sr));
    increase(gathered, input.sub(offset.get()));
    increase(count);
    k.when(count.get().ge(group), () => {
      line.write(gathered.get().div(group));
      gathered.set(0);
      count.set(0);
      k.when(lag.get().ge(lags), () => {
        conclude();
        begin();
      });
      compare();
    });
    return { hz: hz.get(), clarity: clarity.get() };
  },
});

export const pitch = unit({
  name: 'pitch',
  doc: 'The pitch of x in Hz, even where its fundamental is missing; it holds the last pitch while there is none.',
  example: 'x=mean(sine(jump(1).exprange(100,300)*[2,3,4]));[x,sine(pitch(x))]*.2',
  credit: 'McLeod and Wyvill’s normalised autocorrelation',
  params: {
    x: param.signal('the sound'),
    lo: param.number('the lowest pitch; it answers once in each such period', {
      default: 50,
      min: 20,
      max: 2000,
      unit: 'Hz',
    }),
    hi: param.number('the highest pitch', { default: 5000, min: 20, unit: 'Hz' }),
  },
  parts: { clarity: 'how nearly x repeats: 1 for a steady tone, near 0 for noise, 0 for silence' },
  build({ x, lo, hi }) {
    if (hi <= lo) throw new PieceError(`\`hi\` of \`pitch\` must be above \`lo\`, which is ${lo} Hz.`);
    const { hz, clarity } = apply(tracker, { x }, { lo, hi }).parts;
    return hz.with({ clarity });
  },
});

export const crossings = kernelUnit({
  name: 'crossings',
  doc: 'The frequency of x in Hz from the time between its last two rises through 0: right for a simple wave, erratic for a mixture.',
  example: 'sine(crossings(mean(sine([220,277,sine(.1)*99+330]))).lag(.1))*.2',
  params: { x: param.signal('the sound') },
  tick(k, { x }) {
    const [last, age, started] = ['last', 'age', 'started'].map((name) => k.state(name));
    const hz = k.state('hz', FIRST_GUESS_HZ);
    const before = last.get();
    last.set(x);
    increase(age);
    k.when(both(before.le(0), x.gt(0)), () => {
      const late = x.div(sub(x, before));
      hz.set(select(started.get(), val(k.sr).div(max(age.get().sub(late), 2)), hz.get()));
      age.set(late);
      started.set(1);
    });
    return hz.get();
  },
});

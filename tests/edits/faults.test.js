import { describe, expect, test } from 'vitest';
import { Conductor } from '../../runtime/conductor.ts';
import { describeFault } from '../../runtime/faults.ts';
import { between, component, dB, mean, peak, rms, worstError } from '../support/measure.js';
import { RATES, evaluate, mono, openStage, render } from '../support/render.js';

const BYSTANDER = 'fb(y=>sin(y.delay(.0031).lp1(900)*40+saw(31.7))).out(1)';
const during = '(time>.2&&time<.3)';

describe('NaN and infinity', () => {
  test.each([
    [`(sine(220)*sqrt(${during}?-1:1)).lpf(900)`, 'sqrt'],
    [`(sine(220)/(${during}?0:1)).comb(.01,.1)`, '/'],
    [`sine(220*exp(${during}?1e4:0))`, 'exp'],
    [`sine(220+tanh(sin(exp(sqrt(sine(3)+(${during}?-9:2))))))`, 'sqrt'],
    [`sine(220)*log(${during}?-1:2)`, 'log'],
    [`fb(y=>y.delay(.001)*(${during}?1e200:.5)+sine(220))`, /fb|delay/],
    [`(sine(220)*(${during}?NaN:1)).reverb().mean()`, 'reverb'],
  ])('%s is named, harms no other voice, and sounds again', async (voice, culprit) => {
    const text = `${voice}\n${BYSTANDER}`;
    const [heard, alone] = [await render(text, 0.8), await render(BYSTANDER, 0.8)];
    expect(heard[0].every(Number.isFinite)).toBe(true);
    expect(worstError(heard[1], alone[1])).toBe(0);
    expect(rms(between(heard[0], 0.5))).toBeGreaterThan(0.2);
    expect(peak(between(heard[0], 0.5))).toBeLessThan(4);
    const { span, message } = describeFault(heard.faults[0].suspect);
    expect(text.slice(span.from, span.to)).toMatch(culprit);
    expect(message).toContain('NaN or infinity');
  });

  test('only the poisoned state is cleared: the oscillator before it keeps its phase, and so does the channel beside it', async () => {
    const [bad, good] = await render(`(sine(221.3)*[${during}?NaN:1,1]).lp1(3000)`, 0.5);
    expect(worstError(between(bad, 0.4), between(good, 0.4))).toBeLessThan(1e-9);
    expect(worstError(good, await mono('sine(221.3).lp1(3000)', 0.5))).toBe(0);
  });

  test('a fault that lasts is reported once for each piece', async () => {
    const text = 'lp1(sqrt(-1-time),99)';
    const { faults } = await render(text, 0.4, { swaps: [[0.2, text]] });
    expect(faults.map(({ seconds }) => seconds.toFixed(1))).toEqual(['0.0', '0.2']);
  });

  test('a poisoned delay line is emptied', async () => {
    const x = await mono('delay(time<.1?1:time<.11?NaN:0,.3)', 0.6);
    expect(peak(x)).toBe(0);
  });

  test('a NaN that a condition leaves out is no fault', async () => {
    expect((await render('x=sine(50);lp1(x>0?log(x):0,99)', 0.2)).faults).toEqual([]);
  });

  test('an edit that removes the cause brings the voice back', async () => {
    const x = await mono('(sine(220)/(time*0)).lpf(900)', 0.6, { swaps: [[0.3, 'sine(220).lpf(900)']] });
    expect(rms(between(x, 0.4))).toBeCloseTo(Math.SQRT1_2, 2);
  });
});

test('a decaying tail reaches exact zero instead of turning denormal', async () => {
  const stage = openStage({ channels: 0 });
  await stage.play('x=dirac();x.lpf(3000)+x.comb(.001,.01)+x.decay(.01)+fb(y=>y*.9+x)');
  for (let step = 0; step < 150; step++) {
    stage.run(0.01);
    const denormal = stage.engine.memory.cells.filter((v) => Math.abs(v) > 1e-313 && Math.abs(v) < 1e-300);
    // Tables of addresses look like tiny numbers too, but lie below this range.
    expect([...denormal]).toEqual([]);
  }
});

describe.each(RATES)('the master stage at %i Hz', (sr) => {
  const master = (text, seconds = 1) => mono(text, seconds, { sr, raw: false });

  test.each([
    'sine(50)*9',
    'noise()*1e30',
    'dust(9)*99',
    'pulse(20)*(time>.5)*3',
    'fb(y=>y.delay(.01)*1.5+noise())',
    'sine(99)/(time>.5)',
  ])('holds %s to −1 dBFS', async (text) => {
    const level = dB(peak(await master(text)));
    expect(level).toBeLessThanOrEqual(-1);
    expect(level).toBeGreaterThan(-1.5);
  });

  test('leaves a quiet signal alone, and limits a loud one cleanly', async () => {
    expect(component(await master('sine(1000)*.5'), 1000, sr).amplitude).toBeCloseTo(0.5, 4);
    const loud = between(await master('sine(60)*3'), 0.5, 1, sr);
    expect(dB(component(loud, 180, sr).amplitude)).toBeLessThan(-60);
  });

  test('removes DC', async () =>
    expect(mean(between(await master('sine(100)*.1+.5'), 0.5, 1, sr))).toBeCloseTo(0, 4));
});

test('a runaway voice lights the limiter and leaves the others audible', async () => {
  const stage = openStage({ channels: 2, raw: false });
  await stage.play('fb(y=>y.delay(.01)*1.1+sine(300))\nsine(1234)*.3');
  stage.run(2);
  expect(stage.engine.master.leastGain).toBeLessThan(0.5);
  expect(component(stage.run(0.5)[0], 1234).amplitude).toBeGreaterThan(0.04);
});

test('a piece too heavy for real time is refused with its load, changes nothing, and still renders', async () => {
  const heavy = 'x=sine(dup(4000,i=>99+i));for(i=0;i<4;i++)x=sinh(atan(x));mean(x)';
  const conductor = new Conductor(48000);
  const first = await conductor.admit(await evaluate('sine(220)'), {});
  const piece = await evaluate(heavy);
  await expect(conductor.admit(piece, {})).rejects.toThrow(
    /too heavy for this machine: it takes \d{3,}% of real time/,
  );
  const next = await conductor.admit(await evaluate('sine(330)'), {});
  expect(Object.keys(next.plan.moves)).toEqual([String(first.plan.entry.id)]);
  expect(next.summary.fresh).toEqual([]);
  expect((await mono(heavy, 0.001)).at(-1)).not.toBe(0);
});

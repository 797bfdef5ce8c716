import { describe, expect, test } from 'vitest';
import { between, component, dB, energyShare, mean, peak, peakAbove } from '../support/measure.js';
import { rms, triggers, worstError } from '../support/measure.js';
import { RATES, SR, mono, refusal, render } from '../support/render.js';

const level = (y, hz, sr) => component(y, hz, sr).amplitude;
/** A ramp that tells the time: what comes out of a unit says when it went in. */
const CLOCK = 'time';
const lagAt = (y, seconds) => seconds - y[Math.round(seconds * SR)];

describe('zgrain', () => {
  test.each(RATES)('keeps a 1 kHz sine whole at 879 random grains a second, at %i Hz', async (sr) => {
    const text = 'g=sine(1000).zgrain(879,noise()*.45+.5,1,1);[g,g.trig]';
    const [y, trig] = (await render(text, 2.5, { sr })).map((c) => between(c, 1, 2.5, sr));
    expect(energyShare(y, 950, 1050, sr)).toBeGreaterThan(0.999);
    expect(Math.abs(triggers(trig).length / 1.5 - 879)).toBeLessThan(2);
  });

  test('the same splices made anywhere but at crossings scatter the energy', async () => {
    const y = await mono('sine(1000).hop((noise()*.45+.5).hold(impulse(879)),0)', 2.5);
    expect(energyShare(between(y, 1), 950, 1050)).toBeLessThan(0.3);
  });

  test.each([2, 0.5, -1, -1.5])('transposes by %d with no break in the wave', async (pitch) => {
    const y = between(await mono(`sine(443).zgrain(50,noise()*.2+.3,${pitch})`, 2.5), 1);
    const hz = 443 * Math.abs(pitch);
    expect(energyShare(y, hz - 10, hz + 10)).toBeGreaterThan(0.999);
  });

  test('reads from where it is told', async () => {
    const y = await mono('(sine(1000)*time).zgrain(100,.4)', 1);
    expect(peak(between(y, 0.89, 0.9))).toBeCloseTo(0.5, 2);
  });

  test('wakes after silence and after a steady offset', async () => {
    const y = await mono('(time<.2?0:time<.5?1:sine(500)).zgrain(100,.01,2,.1)', 1.5);
    expect(energyShare(between(y, 0.8), 980, 1020)).toBeGreaterThan(0.99);
  });
});

describe('grain', () => {
  test.each([0, -0.5, 0.9])('with skew %d its windows add up to 1, leaving a plain delay', async (skew) => {
    const [x, y] = await render(`x=noise();[x,x.grain(37,.125,1,${skew})]`, 0.5);
    expect(worstError(y, (i) => x[i - SR / 8] ?? 0)).toBeLessThan(1e-6);
  });

  test('takes a new position for each grain', async () => {
    const y = await mono(`${CLOCK}.grain(10,time<1.01?.2:.5)`, 1.5);
    expect(lagAt(y, 1.09)).toBeCloseTo(0.2, 4);
    expect(lagAt(y, 1.15)).toBeCloseTo(0.35, 3);
    expect(lagAt(y, 1.21)).toBeCloseTo(0.5, 4);
  });

  test('does not click however its settings move', async () => {
    const y = await mono('sine(100).grain(30+wander(9)*25,noise()*.2+.3,noise()*2,wander(7)*.5)', 2);
    expect(peakAbove(between(y, 1), 4000)).toBeLessThan(-50);
  });
});

test.each([2, 1.5, 0.5])('pitchshift moves a tone by %d', async (pitch) => {
  const y = between(await mono(`sine(443).pitchshift(${pitch})`, 2), 0.5);
  expect(energyShare(y, 443 * pitch - 25, 443 * pitch + 25)).toBeGreaterThan(0.99);
});

test('stretch changes the timing and keeps the pitch', async () => {
  const [when, tone] = await render(`[${CLOCK},sine(443)].stretch(.25)`, 2);
  expect(mean(between(when, 1.8, 1.9)) - mean(between(when, 0.8, 0.9))).toBeCloseTo(0.25, 3);
  expect(energyShare(between(tone, 0.5), 418, 468)).toBeGreaterThan(0.99);
});

describe('sampler', () => {
  test.each([0.5, -1, 2])('plays each frame from its position at speed %d', async (pitch) => {
    const y = await mono(`${CLOCK}.sampler(.25,.3,${pitch})`, 1.5);
    const headroom = Math.max(0, pitch - 1) * 0.255;
    for (const t of [1.05, 1.2, 1.3])
      expect(lagAt(y, t)).toBeCloseTo(0.3 + headroom + (1 - pitch) * (t % 0.25), 4);
  });

  test('splices frames without a click', async () => {
    const y = await mono('sine(100).sampler(.037,noise()*.2+.3,noise()*2)', 2);
    expect(peakAbove(between(y, 1), 4000)).toBeLessThan(-60);
  });
});

describe('hop', () => {
  test('fades in a straight line between two fixed delays, and finishes before it moves again', async () => {
    const [x, y] = await render('x=noise();[x,x.hop(time<.2?.01:time<.25?.03:.02,.1)]', 0.5);
    const fade = (i, start) => Math.min(Math.max((i + 1 - start * SR) / (0.1 * SR), 0), 1);
    const past = (i, t) => x[i - Math.round(t * SR)] ?? 0;
    const expected = (i) =>
      past(i, 0.01) * (1 - fade(i, 0.2)) +
      past(i, 0.03) * (fade(i, 0.2) - fade(i, 0.3)) +
      past(i, 0.02) * fade(i, 0.3);
    expect(worstError(y, expected)).toBeLessThan(1e-3);
  });

  test('keeps the pitch while its time slides, where delay does not', async () => {
    const [hopped, slid] = await render('x=sine(1000);[x.hop(time*.2,.1),x.delay(time*.2)]', 2);
    expect(energyShare(hopped, 980, 1020)).toBeGreaterThan(0.99);
    expect(energyShare(slid, 780, 820)).toBeGreaterThan(0.99);
  });

  test('an edit of its time keeps the tape and does not click', async () => {
    const y = await mono('sine(103).hop(.1)', 1, { swaps: [[0.5, 'sine(103).hop(.3)']] });
    expect(peakAbove(between(y, 0.4), 4000)).toBeLessThan(-60);
    expect(worstError(between(y, 0.6), (i) => Math.sin(2 * Math.PI * 103 * (i / SR + 0.3)))).toBeLessThan(
      1e-5,
    );
  });
});

describe('fshift', () => {
  test.each([
    [44100, 1000, 150],
    [48000, 60, 25],
    [48000, 15000, -700],
    [96000, 1000, -150],
  ])('at %i Hz moves %i Hz by %i Hz, with the mirror image 40 dB down', async (sr, hz, by) => {
    const y = between(await mono(`sine(${hz}).fshift(${by})`, 1, { sr }), 0.3, 1, sr);
    expect(level(y, hz + by, sr)).toBeCloseTo(1, 3);
    expect(dB(level(y, hz - by, sr))).toBeLessThan(-40);
  });
});

test.each([0.9, 0, -0.6])('pole %d has the response of its one-pole filter', async (p) => {
  const y = await mono(`dirac().pole(${p})`, 0.01);
  expect(worstError(y, (i) => (1 - Math.abs(p)) * p ** i)).toBeLessThan(1e-6);
});

test('the shape of pole raises it to a power of 1000', async () => {
  const y = await mono('dirac().pole(-.9,1/3)', 0.01);
  expect(y[1] / y[0]).toBeCloseTo(-(0.9 ** 10), 6);
});

test.each([0, 0.01, 0.3, 0.9, 1])('pwm of width %d has the spectrum of that pulse wave', async (width) => {
  const [gain, y] = await render(`[1,sine(2000)].pwm(20,${width},.0005)`, 1);
  expect(mean(gain)).toBeCloseTo(width, 3);
  expect(level(y, 2020)).toBeCloseTo(Math.sin(Math.PI * width) / Math.PI, 3);
});

test('svf is each plain filter at a whole number, and their mean half way', async () => {
  const plain = ['lpf', 'bpf', 'hpf', 'notch', 'apf'].map((name) => `x.${name}(900,3)`);
  const channels = await render(`x=noise();[${plain},x.svf(900,3,[0,1,2,3,4,4.5,-4.5])]`, 0.1);
  const [low, band, , , all] = channels;
  for (let i = 0; i < 5; i++) expect(worstError(channels[5 + i], channels[i])).toBeLessThan(1e-6);
  expect(worstError(channels[10], (i) => (all[i] + low[i]) / 2)).toBeLessThan(1e-6);
  expect(worstError(channels[11], (i) => (low[i] + band[i]) / 2)).toBeLessThan(1e-6);
});

describe('crossover', () => {
  test.each([
    [1, (r) => 1 / Math.hypot(1, r)],
    [2, (r) => 1 / (1 + r ** 2)],
    [4, (r) => 1 / (1 + r ** 4)],
  ])('of order %i has mirrored bands that sum flat', async (order, lowGain) => {
    for (const hz of [200, 800, 3000]) {
      const text = `[lo,hi]=sine(${hz}).crossover(800,${order});[lo,hi,lo+hi]`;
      const [low, high, sum] = (await render(text, 0.3)).map((y) => level(between(y, 0.1), hz));
      const ratio = Math.tan((Math.PI * hz) / SR) / Math.tan((Math.PI * 800) / SR);
      expect(low).toBeCloseTo(lowGain(ratio), 3);
      expect(high).toBeCloseTo(lowGain(1 / ratio), 3);
      expect(sum).toBeCloseTo(1, 3);
    }
  });

  test('refuses other orders', async () => {
    expect(await refusal('noise().crossover(800,3)')).toMatchObject({ at: '3' });
  });
});

describe('reshape', () => {
  test('adds harmonics of its input, higher ones with more zeros, and keeps changing them', async () => {
    const [few, many] = (await render('sine(201).reshape([3,30],.5)', 6)).map((y) => between(y, 3));
    let harmonic = 0;
    for (let n = 1; n <= 20; n++) harmonic += energyShare(few, 201 * n - 30, 201 * n + 30);
    expect(harmonic).toBeGreaterThan(0.9);
    expect(energyShare(many, 2500, 24000)).toBeGreaterThan(0.3);
    expect(energyShare(few, 2500, 24000)).toBeLessThan(0.05);
    const third = [0, 1, 2].map((t) => level(between(few, t, t + 0.1), 603));
    expect(Math.max(...third) / Math.min(...third)).toBeGreaterThan(1.3);
  });

  test('a pen that draws one cycle of a sine makes a sine-shaped curve', async () => {
    // sin(πx + φ) has the harmonics of phase modulation: the fifth is J₅(π)/J₃(π) of the third.
    const y = between(await mono('sine(201).reshape(64,.5,sine(2))', 5), 4);
    expect(level(y, 1005) / level(y, 603)).toBeCloseTo(0.05214 / 0.33346, 1);
  });

  test('falls silent with its input', async () => {
    const y = await mono('(sine(201)*(time<1)).reshape(8,.2)', 2);
    expect(rms(between(y, 0.5, 1))).toBeGreaterThan(0.05);
    expect(peak(between(y, 1.5))).toBeLessThan(1e-6);
  });
});

/** The reference figures were measured on Sanfilippo's own library at 48 kHz; the rest follow from theory. */
import { describe, expect, test } from 'vitest';
import { SECTIONS } from '../../src/units/listening/index.ts';
import { between, mean, peak, triggers } from '../support/measure.js';
import { SR, mono, render } from '../support/render.js';

/** The mean of each channel from one second to another. */
async function means(text, from, to, sr = SR) {
  const channels = await render(text, to, { sr });
  expect(channels.faults).toEqual([]);
  return channels.map((x) => mean(between(x, from, to, sr)));
}

function expectRatios(found, wanted, tolerance) {
  expect(found).toHaveLength(wanted.length);
  found.forEach((value, i) => expect(Math.abs(value / wanted[i] - 1), `${value}`).toBeLessThan(tolerance));
}

function expectNear(found, wanted, tolerance) {
  expect(found).toHaveLength(wanted.length);
  found.forEach((value, i) => expect(Math.abs(value - wanted[i]), `${value}`).toBeLessThan(tolerance));
}

describe('the reference values', () => {
  test('bright', async () => {
    const inputs = 'sine([100,1000,5000]),sine(1000)*[1e-6,100],noise(),sine(300)+sine(3000)*[1,.5]';
    const found = await means(`bright([${inputs}],15)`, 1, 3);
    expectRatios(found, [101, 1000, 5000, 1000, 1000, 12000, 954, 384], 0.02);
  });

  test('noisiness', async () => {
    const found = await means('noisiness([sine(1000),noise().bpf([1000,10000],1),noise()],1)', 4, 10);
    expectNear(found, [0, 0.2, 0.32, 0.98], 0.05);
  });

  test('roughness', async () => {
    const found = await means('roughness([sine(1000),phasor([5,20,45,75,150])<.01],1)', 4, 6);
    expectNear(found, [0, 0.51, 0.98, 1, 0.53, 0], 0.05);
  });

  test('lowest, highest and bandwidth', async () => {
    const text = 'x=sine([300,1200,5000]).sum();[lowest(x,15),highest(x,15),bandwidth(x,15)]';
    expectRatios(await means(text, 1, 2), [300, 5000, 4700], 0.03);
  });
});

test.each([22050, 96000])('a sound reads the same at %i Hz', async (sr) => {
  const text = `x=sine([300,1200,5000]).sum();s=sine(700)
    ;[bright(s),lowest(x),highest(x),dominant(s),zcr(s),frequency(s),steepness(s),rms(s),loudness(s)]`;
  expectRatios(await means(text, 1, 2, sr), await means(text, 1, 2), 0.02);
  const indices = '[noisiness(noise().bpf(1000,1).lpf(3000),4),roughness((phasor(20)<.05)*sine(2000),4)]';
  expectNear(await means(indices, 2, 5, sr), await means(indices, 2, 5), 0.05);
});

test('every measure is finite in silence, before a sound and after it', async () => {
  const calls = SECTIONS.Listening.map(({ info }) => `${info.name}(x)`);
  const channels = await render(`x=[0,saw(200)*(time>.2)*(time<.4)];[${calls}]`, 1.5);
  expect(channels).toHaveLength(2 * calls.length);
  expect(channels.faults).toEqual([]);
});

describe('level', () => {
  test('rms of a sine is its amplitude over √2, and its power rises as 1 − e^(−2π·rate·t)', async () => {
    expectRatios(await means('rms(sine(1000)*[1,.1])', 0.5, 1), [0.7071, 0.07071], 0.001);
    expect((await mono('rms(1,2)', 0.2))[SR / 10] ** 2).toBeCloseTo(1 - Math.exp(-0.4 * Math.PI), 3);
  });

  test('rms keeps its accuracy at one cycle in ten hours', async () => {
    expectRatios([(await mono('rms(1,1/36000+time*0)', 1)).at(-1) ** 2], [(2 * Math.PI) / 36000], 0.001);
  });

  test('peak holds, then falls by 60 dB in its release', async () => {
    const y = await mono('peak(-dirac(),.5,.2)', 1);
    expect([y[0], y[0.2 * SR]]).toEqual([1, 1]);
    expect(y[0.7 * SR]).toBeCloseTo(0.001, 6);
  });

  test('top and bottom keep the sign, and let go after their time', async () => {
    const [top, bottom] = await render('[top(dirac()-3,.1),bottom(3-dirac(),.1)]', 0.2);
    expect([top[4700], top[4900], bottom[4700], bottom[4900]]).toEqual([-2, -3, 2, 3]);
  });

  test('loudness follows the A curve: −19.1 dB at 100 Hz, 0 at 1 kHz, +1 at 4 kHz', async () => {
    const found = await means('20*log10(loudness(sine([100,1000,4000]))*SQRT2+1e-9)', 1, 2);
    expectNear(found, [-19.1, 0, 1], 0.2);
  });
});

describe('spectrum', () => {
  test('bright, steered less often at a low rate, stays within 0.2% of bright steered on every sample', async () => {
    // Around 3 kHz the ripple of its averages keeps step with the steering, which is the worst case.
    const inputs = 'sine([30,50,440,1500,2995,3000,3003,6000,9000,12000]),saw(100),noise()';
    const channels = await render(`x=[${inputs}];bright(x,5)/bright(x,5.000001)-1`, 2);
    for (const error of channels) expect(peak(between(error, 1))).toBeLessThan(0.002);
  });

  test('bright stays where it was when the sound stops', async () => {
    const y = await mono('bright(sine(5000)*(time<.3),1)', 4);
    expect(y[0.3 * SR]).toBeGreaterThan(500);
    expect(y.at(-1)).toBe(y[0.5 * SR]);
  });

  test('lowest and highest find a sound that leaps into the part they had shut out', async () => {
    const text = '[lowest(sine(time<1?80:6000)),highest(sine(time<1?6000:80))]';
    expectRatios(await means(text, 2, 3), [6000, 80], 0.03);
  });

  test('dominant finds the stronger of two partials, a tone in noise, and a newcomer', async () => {
    const inputs =
      'sine(300)*.6+sine(3000),sine(700)*.3+noise()*.5,sine(200)*.5+sine(5000)*(time>1),sine(110)';
    expectRatios(await means(`dominant([${inputs}])`, 2, 3), [3000, 700, 5000, 110], 0.02);
  });

  test('spread falls as a band of noise narrows, to 0 for a sine', async () => {
    const [wide, medium, narrow, tone] = await means(
      'spread([noise().bpf(1000,[1,10,100]),sine(1000)])',
      1,
      4,
    );
    // Two band-passes at one centre pass Q₁/(Q₁ + Q₂) of the first one's power.
    expectNear(
      [wide, medium, narrow],
      [1, 10, 100].map((q) => 1 - Math.sqrt(q / (q + 10))),
      0.08,
    );
    expect(tone).toBeLessThan(0.01);
  });
});

describe('waveform', () => {
  test('magnitude and frequency follow modulation sample by sample', async () => {
    const text = `a=.6+sine(5)*.3;f=800+sine(3)*300;[magnitude(sine(2000)*a)/a-1,frequency(sine(f))/f-1]`;
    for (const error of await render(text, 1)) expect(peak(between(error, 0.5))).toBeLessThan(0.02);
  });

  test('zcr counts two crossings a cycle, also through samples of exactly 0', async () => {
    expectRatios(await means('zcr([sine(440),round(sine(100)),noise()])', 1, 2), [880, 200, SR / 2], 0.02);
  });

  test('steepness is (2√2/π)·sin(πf/sr) for a sine at any level', async () => {
    const wanted = [200, 3001].map((f) => ((2 * Math.SQRT2) / Math.PI) * Math.sin((Math.PI * f) / SR));
    expectRatios(await means('steepness(sine([200,3001])*[1,.001])', 0.5, 1), wanted, 0.01);
  });

  test('polarity hears a faint offset under a tone, ignores the tone, and makes noise a wide control', async () => {
    expectNear(await means('polarity([sine(100)+[.01,-.01,0],0],2)', 3, 4), [1, 0, 0.5, 0.5], 0.02);
    const y = between(await mono('polarity(noise()*1e-4,4)', 8), 1);
    expect(y.reduce((a, b) => Math.max(a, b)) - y.reduce((a, b) => Math.min(a, b))).toBeGreaterThan(0.7);
  });
});

describe('onsets', () => {
  test.each([
    ['plucks', 'impulse(8).ring(440,.4)'],
    ['quiet bursts of noise', 'noise()*impulse(8).decay(.1)*.01'],
    ['a bass drum', 'impulse(8).ring(55,.15)'],
    ['ticks over a louder drone', 'sine(60)+impulse(8).ring(3000,.1)*.4'],
  ])('%s each give one trigger within 10 ms', async (_, sound) => {
    const found = triggers(await mono(`onset(${sound})`, 2));
    expect(found).toHaveLength(16);
    found.forEach((frame, i) => expect(Math.abs(frame / SR - i / 8 - 0.005)).toBeLessThanOrEqual(0.0051));
  });

  test('a steady sound begins once, and one under the floor never', async () => {
    const channels = await render('onset([sine(40),saw([30,220]),noise(),impulse(4).ring(440,.1)*1e-4])', 3);
    expect(channels.map((y) => triggers(y).length)).toEqual([1, 1, 1, 1, 0]);
  });

  test('density counts events per second', async () => {
    expectRatios(await means('density(impulse([2,9]).ring(900,.05),.5)', 3, 5), [2, 9], 0.02);
  });
});

describe('form', () => {
  test('heterogeneity is (10 − n)/9 for a signal spread evenly over n of the ten regions', async () => {
    const found = await means('heterogeneity([.33,phasor(97)*[.2,.5,1]],.5)', 2, 3);
    expectNear(found, [1, 8 / 9, 5 / 9, 0], 0.03);
  });

  test('dynamicity ranks a steady tone below a phrase', async () => {
    const phrase = 'saw(jump(4).exprange(100,900)).lpf(2000)*impulse(4).decay(.6)';
    const [tone, moving] = await means(`dynamicity([sine(440)*.5,${phrase}])`, 4, 8);
    expect(tone).toBeLessThan(0.02);
    expect(moving).toBeGreaterThan(0.2);
  });

  test('complexity ranks a steady tone and steady noise below a sound that moves between them', async () => {
    const text = 'complexity([sine(440),noise(),xfade(sine(440),noise(),sine(.09)*2)]*.5)';
    const [tone, hiss, moving] = await means(text, 10, 24, 24000);
    expect(tone).toBeLessThan(0.02);
    expect(moving).toBeGreaterThan(3 * hiss);
  });
});

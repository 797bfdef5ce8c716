/** Swarm Granulator: its grains, and how they follow what it hears. */
import { expect, test } from 'vitest';
import { between, dB, energyShare, mean, peak, peakAbove, rms, triggers } from '../support/measure.js';
import { mono, render } from '../support/render.js';
import { SLOW, column, watch } from './support.js';

test('three swarms make three different clouds, and nothing from silence', async () => {
  const clouds = await render('granulate(time>1?sine(300)*.3:0)', 3);
  expect(clouds).toHaveLength(3);
  for (const x of clouds) {
    expect(peak(between(x, 0, 1))).toBe(0);
    expect(rms(between(x, 2))).toBeGreaterThan(0.02);
  }
  expect(clouds[0]).not.toEqual(clouds[1]);
});

test('grains are the input, transposed no further than `octaves`, and do not click', async () => {
  const source = 'sine(500)*min(time*20,1)*.5';
  const plain = between(await mono(`granulate(${source},{octaves:0}).sum()`, 3), 1);
  expect(energyShare(plain, 440, 560)).toBeGreaterThan(0.98);
  const moved = between(await mono(`granulate(${source}).sum()`, 3), 1);
  expect(energyShare(moved, 230, 1050)).toBeGreaterThan(0.99);
  expect(energyShare(moved, 440, 560)).toBeLessThan(0.7);
  expect(peakAbove(moved, 6000)).toBeLessThan(-70);
});

test('it passes over the quiet parts of what it hears', async () => {
  const level = async (floor) => {
    const text = `granulate(sine(400)*(phasor(1)<.05?.5:1e-4),{floor:${floor},memory:1,couple:0}).sum()`;
    return rms(between(await mono(text, 8, SLOW), 4, 8, SLOW.sr));
  };
  expect(dB((await level(-40)) / (await level(-120)))).toBeGreaterThan(6);
});

test('`at` chooses between the newest and the oldest of the buffer', async () => {
  const newShare = async (at) => {
    const text = `granulate(sine(time<2?300:900)*.3,{at:${at},octaves:0,dur:.1,memory:3}).sum()`;
    return energyShare(between(await mono(text, 3.5), 2.5), 700, 1100);
  };
  expect(await newShare(0)).toBeGreaterThan(0.99);
  expect(await newShare(1)).toBeLessThan(0.01);
});

test('the swarms follow the gap, duration, pitch and amplitude of what they hear', async () => {
  const centres = async (source) => {
    const rows = (await watch(`granulate(${source}).centre`, 30, 0.25, SLOW)).slice(40);
    return [0, 1, 2, 3].map((d) => mean([0, 6, 12].flatMap((swarm) => column(rows, swarm + d))));
  };
  const brief = await centres('sine(700)*(phasor(4)<.5).lag(.01)*.7');
  const long = await centres('sine(130)*(phasor(.7)<.6).lag(.01)*.03');
  expect(long[0] - brief[0]).toBeGreaterThan(20);
  expect(long[1] - brief[1]).toBeGreaterThan(30);
  expect(brief[2] - long[2]).toBeGreaterThan(50);
  expect(brief[3] - long[3]).toBeGreaterThan(35);
});

test('a grain lasts as long as its particle says, between Hann slopes', async () => {
  const text = 'g=granulate(1,{swarms:1,n:1,gap:.2,dur:.1,at:0,octaves:0});[g,g.trig]';
  const [x, trig] = await render(text, 1);
  const start = triggers(trig)[3];
  const grain = x.subarray(start, start + 9600);
  expect(grain.findLastIndex((value) => value > 0)).toBe(4799);
  // sin² starts as a parabola.
  expect(grain[40] / grain[20]).toBeCloseTo(4, 1);
});

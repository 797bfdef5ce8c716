import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { samplesIn } from '../../runtime/node/samples.ts';
import { workspace } from '../support/cli.js';
import { between, component, frequency, peak, peakAbove, rms, worstError } from '../support/measure.js';
import { RATES, SR, mono, refusal, render } from '../support/render.js';
import { tone, wav } from './files.js';

const RAMP = Float32Array.from({ length: 4800 }, (_, i) => (i + 1) / 4800);
const STEPS = [300, 500, 700, 900];
const files = workspace({
  'Ramp.WAV': wav([RAMP]),
  'tone.wav': wav([tone(200, 1, SR)]),
  'stereo.wav': wav([tone(300, 1, 44100), tone(500, 1, 44100)], { sr: 44100 }),
  'steps.wav': wav([Float32Array.from(STEPS.flatMap((hz) => [...tone(hz, 0.25, SR)]))]),
  'ones.wav': wav([new Float32Array(4800).fill(1)]),
  'broken.wav': 'RIFF....WAVEnothing',
});
afterAll(() => files.remove());
const options = { samples: samplesIn(files.folder) };
const play = (text, seconds, more) => mono(text, seconds, { ...options, ...more });

describe('sample', () => {
  test('it plays the file once, sample for sample, from the very trigger', async () => {
    expect(worstError(await play("sample('ramp')", 0.2), (i) => RAMP[i] ?? 0)).toBe(0);
    expect(worstError(await play("sample('Ramp.WAV',beat())", 0.7), (i) => RAMP[i % 24000] ?? 0)).toBe(0);
    expect(peak(await play("sample('ramp',0,1,{loop:1})", 0.1))).toBe(0);
  });

  test.each(RATES)('at %i Hz each channel keeps its pitch, times the rate', async (sr) => {
    const channels = await render("sample('stereo',1,1.5)", 0.5, { ...options, sr });
    const pitches = channels.map((channel) => frequency(between(channel, 0.1, 0.5, sr), sr));
    expect(pitches).toEqual([expect.closeTo(450, 1), expect.closeTo(750, 1)]);
  });

  test('a negative rate plays it backwards, and start and end cut it', async () => {
    const backwards = await play("sample('ramp',1,-1)", 0.2);
    expect(worstError(backwards.subarray(100), (i) => RAMP[4699 - i] ?? 0)).toBe(0);
    const part = await play("sample('ramp',1,1,{start:.25,end:.5})", 0.1);
    expect(worstError(part.subarray(100, 1100), RAMP.subarray(1300))).toBe(0);
    expect(peak(part.subarray(1200))).toBe(0);
  });

  test.each([1, 1.37, -0.81])('a loop of the whole file has no seam at rate %f', async (rate) => {
    const looped = await play(`sample('tone',1,${rate},{loop:true})`, 3);
    const start = rate < 0 ? SR - 1 : 0;
    const expected = (i) => 0.5 * Math.sin((2 * Math.PI * 200 * (start + (i + 100) * rate)) / SR);
    expect(worstError(looped.subarray(100), expected)).toBeLessThan(1e-6);
  });

  test('slices are chosen at the trigger, and wrap', async () => {
    const x = await play("sample('steps',beat(),1,{slices:4,slice:seq([2,0,7,-3])})", 2);
    const pitches = [0, 1, 2, 3].map((i) => Math.round(frequency(between(x, i / 2 + 0.02, i / 2 + 0.23))));
    expect(pitches).toEqual([700, 300, 900, 500]);
    expect(peak(between(x, 0.25, 0.5))).toBe(0);
  });

  test('`beats` fits the file to the tempo', async () => {
    const x = await play("bpm(90);sample('tone',1,1,{beats:2,loop:1})", 1);
    expect(frequency(x)).toBeCloseTo(200 * 0.75, 2);
  });

  test.each([
    "sample('tone',impulse(7.3),1,{start:.1013})",
    "sample('tone',1,1,{start:.0013,end:.1037,loop:1})",
    "sample('tone',impulse(3),1,{start:.0013,end:.1013})",
  ])('%s makes no step larger than a fade of 2 ms does', async (text) => {
    const x = await play(text, 1);
    const steepest = 0.5 * ((2 * Math.PI * 200) / SR) + 1 / 96;
    expect(peak(x.subarray(1).map((v, i) => v - x[i]))).toBeLessThan(steepest);
    expect(peak(x)).toBeGreaterThan(0.49);
  });

  test('an edit keeps its place in the file, and another file fades in without a click', async () => {
    const text = "sample('tone',1,1,{loop:1})";
    const edited = await play(text, 0.6, { swaps: [[0.3011, `sine(0);${text}`]] });
    expect(worstError(edited, await play(text, 0.6))).toBe(0);
    const changed = await play(text, 0.6, { swaps: [[0.3011, text.replace('tone', 'stereo')]] });
    expect(peakAbove(between(changed, 0.1), 2000)).toBeLessThan(-60);
    expect(frequency(between(changed, 0.4))).toBeCloseTo(300, 0);
  });

  test('wild arguments do no lasting harm', async () => {
    const wild = 'w=time<.2?jump(300)**9*1e30:0;';
    for (const call of [
      "sample('tone',impulse(20),1+w,{start:w,end:1+w,slices:w,slice:w,loop:w})",
      "cloud('tone',w,.05+w*(w<0),1+w,{spray:w,width:w})",
    ]) {
      const channels = await render(wild + call, 0.5, options);
      expect(channels.faults).toEqual([]);
      expect(frequency(between(channels[0], 0.352, 0.398))).toBeCloseTo(200, -1);
    }
  });
});

describe('cloud', () => {
  test('a grain is the file under a Hann window, at constant power', async () => {
    const [left, right] = await render("cloud('ramp',.25,.02,2,{trig:dirac(),spray:0})", 0.05, options);
    const expected = (i) => (i < 960 ? RAMP[1200 + 2 * i] * Math.sin((Math.PI * i) / 960) ** 2 : 0);
    expect(
      worstError(
        left.map((x, i) => Math.hypot(x, right[i])),
        expected,
      ),
    ).toBeLessThan(1e-6);
  });

  test('overlapping windows add up to a constant, and no more than 64 sound', async () => {
    const sum = await play("cloud('ones',0,.1,1,{width:0,spray:0})", 0.5);
    expect(worstError(between(sum, 0.1), () => 2 * Math.SQRT1_2)).toBeLessThan(0.002);
    const crowd = await play("cloud('ones',0,.4,1,{width:0,trig:impulse(8000)})", 0.3);
    expect(peak(crowd) / Math.SQRT1_2).toBeCloseTo(64, 0);
  });

  test('position chooses the sound and rate its pitch; a stereo file keeps its sides', async () => {
    const frozen = await play("cloud('steps',.55,.1,2,{spray:0})", 1);
    expect(component(frozen, 1400).amplitude).toBeGreaterThan(0.95 * Math.SQRT2 * rms(frozen));
    const sides = await render("cloud('stereo',.2,.1,1,{spray:0,trig:impulse(20)})", 1, options);
    expect(sides.map((side) => Math.round(frequency(between(side, 0.1))))).toEqual([300, 500]);
  });
});

describe('finding files', () => {
  test.each([
    ["sine(1)+sample('nope')", "'nope'", /There is no sample 'nope'\. Put the file beside the piece/],
    ["cloud('broken')", "'broken'", /broken\.wav cannot be read: it is a WAV file that has been cut short/],
    ["sample('../tone')", "'../tone'", /outside the piece's folder/],
  ])('%s is refused at the name', async (text, at, message) => {
    expect(await refusal(text, options)).toMatchObject({ at, message });
  });

  test('folders are searched, and a file that has changed is read again', async () => {
    mkdirSync(join(files.folder, 'samples/drums'), { recursive: true });
    for (const level of [0.25, 0.5]) {
      writeFileSync(
        join(files.folder, 'samples/drums/hit.wav'),
        wav([new Float32Array(level * 40).fill(level)]),
      );
      expect((await play("sample('drums/hit')", 0.001))[0]).toBe(level);
    }
  });

  test('a piece may rely on the channels of a file that it has not loaded yet', async () => {
    await play('sine(1)', 0);
    const right = await play("[l,r]=sample('ste'+'reo');r", 0.5);
    expect(frequency(between(right, 0.1))).toBeCloseTo(500, 0);
  });
});

test('input gives each channel as it comes, and says which are there', async () => {
  const inputs = [tone(100, 0.01, SR), tone(700, 0.01, SR)];
  const out = await render('x=input([1,0,2]);[x,x.on]', 0.01, { inputs });
  expect([worstError(out[0], inputs[1]), worstError(out[1], inputs[0]), peak(out[2])]).toEqual([0, 0, 0]);
  expect(out.slice(3).map((on) => on[0])).toEqual([1, 1, 0]);
});

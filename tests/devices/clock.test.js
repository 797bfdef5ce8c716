import { expect, test } from 'vitest';
import { randomNumber } from '../../src/dsp/integer.ts';
import { triggers } from '../support/measure.js';
import { SR } from '../support/render.js';
import { midiStage } from './rig.js';

const [PULSE, START, CONTINUE, STOP] = [[0xf8], [0xfa], [0xfb], [0xfc]];

/** Schedules so many beats of pulses, each up to `jitter` seconds out, and gives the time after them. */
function pulses(stage, from, bpm, beats, { jitter = 0, device } = {}) {
  for (let i = 0; i < 24 * beats; i++)
    stage.at(from + (i * 60) / bpm / 24 + jitter * (2 * randomNumber(1, i) - 1), PULSE, device);
  return from + (beats * 60) / bpm;
}
const beatTimes = (stage, seconds) => triggers(stage.run(seconds)[0]).map((frame) => frame / SR);
const worst = (times, expected) => Math.max(...times.map((time, i) => Math.abs(time - expected(i))));

test.each([
  [0, 0.0001],
  [0.002, 0.0015],
])('with pulses up to %f s out, beats fall within %f s of the leader', async (jitter, limit) => {
  const stage = await midiStage('clockin();beat()');
  stage.at(0.29, START);
  const end = pulses(stage, 0.3, 137, 64, { jitter });
  const [, ...times] = beatTimes(stage, end - 0.01);
  expect(times).toHaveLength(64);
  expect(worst(times.slice(4), (i) => 0.3 + ((i + 4) * 60) / 137)).toBeLessThan(limit);
  expect(worst(times, (i) => 0.3 + (i * 60) / 137)).toBeLessThan(0.005);
});

test('it follows a sudden change of tempo with no beat lost or doubled', async () => {
  const stage = await midiStage('clockin();beat()');
  stage.at(0, START);
  const change = pulses(stage, 0, 100, 8);
  const times = beatTimes(stage, pulses(stage, change, 140, 12) - 0.01);
  expect(times).toHaveLength(20);
  expect(worst(times.slice(14), (i) => change + ((i + 6) * 60) / 140)).toBeLessThan(0.001);
});

test('stop holds the place, and continue goes on from the song position', async () => {
  const stage = await midiStage('clockin();seq([1,2,3,4,5,6,7,8])*beat()');
  const { transport } = stage.engine;
  stage.at(0, START);
  stage.at(pulses(stage, 0, 120, 2.5), STOP);
  pulses(stage, 1.26, 120, 2);
  expect(beatTimes(stage, 3)).toEqual([0, 0.5, 1].map((time) => expect.closeTo(time, 3)));
  expect(transport.beats).toBeCloseTo(2.5, 2);
  stage.at(3, [0xf2, 0, 1]);
  stage.at(3, CONTINUE);
  pulses(stage, 3.1, 120, 2);
  expect(beatTimes(stage, 1.05)).toEqual([0.1, 0.6].map((time) => expect.closeTo(time, 3)));
  expect(transport.beats).toBeCloseTo(32 + 1.9, 2);
});

test('when the pulses cease it plays on at their tempo; without `clockin` the piece has its own again', async () => {
  const stage = await midiStage('bpm(90);clockin();beat()');
  stage.run(pulses(stage, 0, 150, 6) + 2);
  expect(stage.engine.transport.bpm).toBeCloseTo(150, 1);
  await stage.play('bpm(90);beat()');
  stage.run(pulses(stage, 4.5, 150, 2) - 4.4);
  expect(stage.engine.transport.bpm).toBe(90);
});

test('it keeps count while the engine stands still, and so starts again in step', async () => {
  const stage = await midiStage('clockin();beat()');
  stage.run(0.01);
  stage.send(START);
  for (let pulse = 0; pulse <= 24 * 5; pulse++) {
    stage.engine.midi.clock.idle(stage.engine.frame, 1000);
    stage.send(PULSE);
  }
  expect(stage.engine.transport.beats).toBeCloseTo(5, 6);
});

test('a clock from another device than the one named is ignored', async () => {
  const stage = await midiStage("bpm(90);clockin('digitakt');beat()");
  stage.run(pulses(stage, 0, 150, 2, { device: 'Volca' }));
  expect(stage.engine.transport.bpm).toBe(90);
  stage.run(pulses(stage, 0.8, 150, 4, { device: 'Elektron Digitakt' }) - 0.81);
  expect(stage.engine.transport.bpm).toBeCloseTo(150, 0);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { peakAbove, triggers } from '../support/measure.js';
import { SR, refusal } from '../support/render.js';
import { hz, midiStage } from './rig.js';

const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));
const SOUNDING = (voices, rest = '') => `k=keys(${voices}${rest});k.key*k.gate`;
const held = (stage) =>
  stage
    .values(0.003)
    .filter(Boolean)
    .sort((a, b) => a - b);

describe('cc', () => {
  test('it is from 0 to 1, by channel and by device, and starts where it is told', async () => {
    const stage = await midiStage("[cc(7),cc(7,2),cc(7,3,{start:.25}),cc(7,2,{device:'nano'}),cc(8)]", 5);
    stage.values();
    stage.send([0xb1, 7, 127], 'nanoKONTROL');
    stage.send([0xb1, 7, 32]);
    stage.send([0xb0, 7, 64]);
    expect(stage.values()).toEqual(near([64 / 127, 32 / 127, 0.25, 1, 0]));
  });

  test('its value survives an edit, even one that only now mentions it', async () => {
    const stage = await midiStage('cc(1)');
    stage.send([0xb0, 1, 127]);
    stage.send([0xb0, 2, 40]);
    stage.values();
    await stage.play('sine(0)');
    stage.values();
    await stage.play('cc(1)+cc(2)', { fade: 0 });
    expect(stage.run(0.01)[0][0]).toBeCloseTo(1 + 40 / 127, 6);
  });

  test('a jump of the knob does not click', async () => {
    const stage = await midiStage('sine(220)*cc(1)*.8');
    stage.at(0.2011, [0xb0, 1, 127]);
    expect(peakAbove(stage.run(0.5)[0], 2000)).toBeLessThan(-60);
  });
});

describe('keys', () => {
  test('a note starts and ends on its sample, and velocity 0 ends it', async () => {
    const stage = await midiStage('k=keys(1);[k,k.gate,k.trig,k.vel]', 4);
    stage.at(1001 / SR, [0x90, 57, 100]);
    stage.at(2002 / SR, [0x90, 57, 0]);
    const [pitch, gate, trig, vel] = stage.run(0.1);
    expect([gate.indexOf(1), gate.lastIndexOf(1), triggers(trig)]).toEqual([1001, 2001, [1001]]);
    expect([pitch[1001], pitch.at(-1), vel.at(-1)]).toEqual(near([220, 220, 100 / 127]));
  });

  test('the oldest note is stolen, and its gate starts again', async () => {
    const stage = await midiStage(SOUNDING(2), 2);
    [60, 64, 67].forEach((key, i) => stage.at(i / 100, [0x90, key, 90]));
    const [first, second] = stage.run(0.05);
    expect([...first.subarray(959, 962), second.at(-1)]).toEqual([60, 0, 67, 64]);
    stage.send([0x80, 60, 0]);
    expect(held(stage)).toEqual([64, 67]);
  });

  test('the pedal holds notes until it is lifted, but not those still under a finger', async () => {
    const stage = await midiStage(SOUNDING(4), 4);
    for (const bytes of [
      [0x90, 60, 90],
      [0xb0, 64, 127],
      [0x90, 64, 90],
      [0x80, 60, 0],
      [0x90, 60, 9],
      [0x80, 60, 0],
    ])
      stage.send(bytes);
    expect(held(stage)).toEqual([60, 64]);
    stage.send([0xb0, 64, 0]);
    expect(held(stage)).toEqual([64]);
    stage.send([0xb0, 123, 0]);
    expect(held(stage)).toEqual([]);
  });

  test('the wheel bends two semitones, or as far as it is told', async () => {
    const stage = await midiStage('[keys(1),keys(1,1,{bend:12}),keys(1,2)]', 3);
    stage.send([0x90, 69, 90]);
    stage.send([0xe0, 127, 127]);
    expect(stage.values(0.3)).toEqual(near([hz(71), 880, hz(60)], 2));
    stage.send([0xe0, 0, 0]);
    expect(stage.values(0.3)).toEqual(near([hz(67), 220, hz(60)], 2));
  });

  test('held notes survive edits with no new trigger, and still end', async () => {
    const stage = await midiStage('k=keys(4);[sum(k.gate),sum(k.trig)]', 2);
    for (const key of [60, 64, 67]) stage.send([0x90, key, 90]);
    stage.values();
    await stage.play('k=keys(7);[sum(k.gate),sum(k.trig)]');
    const [gates, trigs] = stage.run(0.1);
    expect([new Set(gates), triggers(trigs)]).toEqual([new Set([3]), []]);
    await stage.play('k=keys(7);[sum(k.gate),sum(k.trig)]', { restart: 'all' });
    expect(stage.values()[0]).toBe(3);
    await stage.play('k=keys(2);[sum(k.gate),sum(k.trig)]');
    stage.run(0.01);
    for (const key of [60, 64, 67]) stage.send([0x80, key, 0]);
    expect(stage.values()[0]).toBe(0);
  });

  test('with enough voices, exactly the keys that are down sound, whatever is edited between', async () => {
    const step = fc.oneof(
      { weight: 8, arbitrary: fc.tuple(fc.integer({ min: 60, max: 65 }), fc.constantFrom(0, 90)) },
      { weight: 1, arbitrary: fc.integer({ min: 6, max: 9 }) },
    );
    const property = fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 40 }), async (steps) => {
      const stage = await midiStage(SOUNDING(9), 9);
      const down = new Set();
      for (const step of steps) {
        if (typeof step === 'number') {
          await stage.play(SOUNDING(step), { fade: 0 });
        } else {
          stage.send([0x90, ...step]);
          down[step[1] ? 'add' : 'delete'](step[0]);
        }
        expect(held(stage)).toEqual([...down].sort());
      }
    });
    await fc.assert(property, { seed: 4, numRuns: 8 });
  });
});

test('played gives each note of a chord its own trigger, and then each release', async () => {
  const stage = await midiStage('p=played();[p,p.trig,p.off,p.vel,p.held]', 5);
  for (const key of [57, 69, 81]) stage.at(0.01, [0x90, key, key]);
  stage.at(0.02, [0x80, 69, 64]);
  const [pitch, trig, off, vel, count] = stage.run(0.03);
  expect([triggers(trig), triggers(off)]).toEqual([[480, 482, 484], [960]]);
  expect([480, 482, 484, 960].map((i) => pitch[i])).toEqual(near([220, 440, 880, 440], 2));
  expect([vel[482], count[500], count[960]]).toEqual(near([69 / 127, 3, 2]));
});

test('notes that came and went during a stop are not played at the start', async () => {
  const stage = await midiStage('[keys(2).trig,played().trig]', 3);
  stage.run(0.01);
  for (const bytes of [
    [0x90, 60, 90],
    [0x90, 64, 90],
    [0x80, 60, 0],
  ])
    stage.send(bytes);
  stage.engine.midi.input.skipBacklog();
  expect(stage.run(0.01).map(triggers)).toEqual([[], [0], []]);
});

test.each([
  ['cc(128)', '128', /at most 127/],
  ['cc(1,0)', '0', /at least 1/],
  ['keys(4,17)', '17', /at most 16/],
  ['input(1.5)', '1.5', /whole number from 0 to 31/],
])('%s is refused at its argument', async (text, at, message) => {
  expect(await refusal(text)).toMatchObject({ at, message });
});

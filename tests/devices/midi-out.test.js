import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SR } from '../support/render.js';
import { hanging, midiStage } from './rig.js';

async function sentBy(text, seconds) {
  const stage = await midiStage(text);
  stage.run(seconds);
  return stage.sent.map(({ frame, bytes }) => [frame, ...bytes]);
}

test('a trigger makes a note of 0.1 s, a gate one of its own length, and `length` overrides both', async () => {
  expect(await sentBy('note(440,dirac(),1,10)', 1)).toEqual([
    [0, 0x99, 69, 127],
    [4800, 0x89, 69, 0],
  ]);
  expect(await sentBy('note(226,time>=.25&&time<.27,.5)', 1)).toEqual([
    [12000, 0x90, 57, 64],
    [12960, 0x80, 57, 0],
  ]);
  expect((await sentBy('note(220,1,.5,1,{length:.5})', 1)).map(([frame]) => frame)).toEqual([0, 24000]);
});

test('a pattern is sent with its own gate, chords and rests', async () => {
  const sent = await sentBy("note(pat('c4 c4 ~ [e4,g4]'))", 1.99);
  expect(sent.filter(([, status]) => status === 0x90).map(([frame, , key]) => [frame, key])).toEqual([
    [0, 60],
    [24000, 60],
    [72000, 64],
    [72000, 67],
  ]);
});

test('what MIDI cannot say is not sent', async () => {
  expect(await sentBy('note([0,-5,1,1e5],dirac());note(440,dirac(),0);_off:note(440,dirac())', 0.2)).toEqual(
    [],
  );
});

test('a controller is sent when it changes, at most 100 times a second, or on a trigger', async () => {
  expect(await sentBy('ccout(time>=.5?2:.5,74)', 1)).toEqual([
    [0, 0xb0, 74, 64],
    [24000, 0xb0, 74, 127],
  ]);
  const busy = (await sentBy('ccout(noise()*.5+.5,1)', 1)).length;
  expect([busy > 95, busy <= 100]).toEqual([true, true]);
  expect(await sentBy('ccout(.25,7,beat(),3)', 0.9)).toEqual([0, 24000].map((frame) => [frame, 0xb2, 7, 32]));
});

test('an edit leaves an untouched note alone, and ends one that it removes or mutes', async () => {
  const stage = await midiStage('a:note(220,1)\nb:note(330,1)\nc:note(440,1)');
  stage.run(0.1);
  await stage.play('a:note(220,1)\n_c:note(440,1)');
  stage.run(0.1);
  expect(hanging(stage.sent)).toEqual([' 0 57']);
  expect(stage.sent).toHaveLength(5);
});

test('no sequence of edits, restarts and faults leaves a note hanging', async () => {
  const pieces = [
    'note([220,330],1)',
    "note(220,1,1,1,{device:'Other'})",
    'note(dup(5,i=>220+jump(30)*40),pulse(20+rand()*9))',
    'note(220,impulse(40),1,2+jump(9),{length:9})',
    'note(220,pulse(15),1,1,{length:sqrt(sine(11))});note(sqrt(sine(7))*500,pulse(33))',
    'sine(100)',
  ];
  const edit = fc.record({
    text: fc.constantFrom(...pieces),
    fade: fc.constantFrom(0, 0.02, 1),
    restart: fc.constantFrom(undefined, 'all'),
  });
  const property = fc.asyncProperty(fc.array(edit, { minLength: 4, maxLength: 8 }), async (edits) => {
    const stage = await midiStage(pieces[0]);
    for (const { text, ...options } of [...edits, { text: 'sine(100)' }]) {
      stage.run(0.11);
      await stage.play(text, options);
    }
    stage.run(0.001);
    expect(stage.sent.length).toBeGreaterThan(3);
    expect(hanging(stage.sent)).toEqual([]);
  });
  await fc.assert(property, { seed: 7, numRuns: 8 });
});

test('clock pulses fall within a sample of their time for a minute at 137 bpm, across edits', async () => {
  const stage = await midiStage('bpm(137);clockout()');
  for (let i = 1; i <= 6; i++) {
    stage.run(10);
    await stage.play(`bpm(137);sine(${i});clockout()`);
  }
  const [start, ...pulses] = stage.sent;
  expect([start.frame, start.bytes]).toEqual([0, [0xfa]]);
  expect(pulses.map(({ bytes }) => bytes[0])).toEqual(Array(137 * 24).fill(0xf8));
  const errors = pulses.map(({ frame }, i) => Math.abs(frame - (i * 60 * SR) / 137 / 24));
  expect(Math.max(...errors)).toBeLessThan(1);
});

test('a clock that is added later starts on the next bar line, and stops when it is removed', async () => {
  const stage = await midiStage('sine(100)');
  stage.run(0.7);
  await stage.play('clockout()');
  stage.run(1.8);
  await stage.play('sine(100)');
  stage.run(1);
  const others = stage.sent.filter(({ bytes }) => bytes[0] !== 0xf8);
  expect(others.map(({ frame, bytes }) => [frame / SR, bytes[0]])).toEqual([
    [2, 0xfa],
    [2.5, 0xfc],
  ]);
});

/** The engine and the browser's MIDI code, joined to virtual ports of `web-midi-api`. */
import JZZ from 'web-midi-api';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { AudioClock } from '../../runtime/browser/audio-clock.ts';
import { MidiLink } from '../../runtime/browser/midi-link.ts';
import { WebMidi } from '../../runtime/browser/web-midi.ts';
import { randomNumber } from '../../src/dsp/integer.ts';
import { SR } from '../support/render.js';
import { hanging, midiStage } from './rig.js';

const PATIENT = { timeout: 20_000 };
const unplugs = [];
let access;

beforeAll(async () => {
  await JZZ({ engine: 'none' });
  JZZ.addMidiOut('Midi Through', JZZ.Widget());
  access = await JZZ.requestMIDIAccess();
});
afterEach(() => unplugs.splice(0).forEach((unplug) => unplug()));
afterAll(() => JZZ.close());

/** `clock.time` stands in for the stamps of arriving messages, so that no test waits on a real clock. */
async function connect(text, channels) {
  const stage = await midiStage(text, channels);
  const link = new MidiLink(stage.engine);
  const now = () => stage.engine.frame / SR;
  const clock = { toPage: () => 0, toAudio: now };
  const message = (received) => link.receive(received, now());
  const midi = new WebMidi(access, clock, { message, changed: () => undefined });
  const opened = (name) =>
    [...access.inputs.values()].some((port) => port.name === name && port.connection === 'open');
  return {
    ...stage,
    midi,
    run(seconds) {
      stage.run(seconds);
      for (const sent of link.take() ?? []) midi.send(sent);
    },
    async plugKeyboard(name) {
      const widget = JZZ.Widget();
      JZZ.addMidiIn(name, widget);
      unplugs.push(() => JZZ.removeMidiIn(name));
      await vi.waitUntil(() => opened(name), PATIENT);
      return (bytes) => widget.emit(bytes);
    },
    async plugSynth(name) {
      const heard = [];
      JZZ.addMidiOut(name, JZZ.Widget({ _receive: (bytes) => heard.push({ bytes: Array.from(bytes) }) }));
      unplugs.push(() => JZZ.removeMidiOut(name));
      await vi.waitUntil(() => midi.outputNames.includes(name), PATIENT);
      await midi.outputFor(name).open();
      return heard;
    },
  };
}

test('a keyboard plugged in while playing is heard, and unplugging it lets go of its notes', async () => {
  const rig = await connect("k=keys(1,1,{device:'keystation'});[k.key*k.gate,cc(7)]", 2);
  const [keyboard, pads] = [await rig.plugKeyboard('M-Audio Keystation'), await rig.plugKeyboard('Pads')];
  for (const bytes of [
    [0x90, 64, 90],
    [0xb0, 64, 127],
    [0xb0, 7, 127],
  ])
    keyboard(bytes);
  pads([0x90, 36, 90]);
  expect(rig.values()).toEqual([64, expect.closeTo(1, 4)]);
  JZZ.removeMidiIn('M-Audio Keystation');
  await vi.waitUntil(() => rig.midi.inputNames.length === 1, PATIENT);
  expect(rig.values()).toEqual([0, expect.closeTo(1, 4)]);
});

test('an input that is switched off is heard only by a unit that names it', async () => {
  const rig = await connect("[keys(1).gate,keys(1,1,{device:'loop'}).gate]", 2);
  const loop = await rig.plugKeyboard('Loopback');
  rig.midi.choose({ unlisted: ['Loopback'] });
  loop([0x90, 60, 90]);
  expect(rig.values()).toEqual([0, 1]);
});

test('notes go to the device named or chosen, and choosing another ends them', async () => {
  const rig = await connect("note(220,1);note(440,1,1,10,{device:'drum'})");
  const [synth, drums] = [await rig.plugSynth('Synth'), await rig.plugSynth('DrumBrute')];
  rig.run(0.1);
  expect([synth, drums]).toEqual([[{ bytes: [0x90, 57, 102] }], [{ bytes: [0x99, 69, 127] }]]);
  rig.midi.choose({ unlisted: [], output: 'DrumBrute' });
  expect([hanging(synth), hanging(drums)]).toEqual([[], [' 9 69']]);
  rig.midi.silence();
  expect(hanging(drums)).toEqual([]);
});

test('a device plugged in late gets pulses at once, a start on the bar line, and a stop', async () => {
  const rig = await connect("clockout('late')");
  rig.run(1);
  const heard = await rig.plugSynth('Latecomer');
  rig.run(1.5);
  rig.midi.silence();
  const pulses = (count) => Array(count).fill(0xf8);
  expect(heard.map(({ bytes }) => bytes[0])).toEqual([...pulses(48), 0xfa, ...pulses(24), 0xfc]);
});

test('a clock from a port starts, leads and stops the transport', async () => {
  const rig = await connect('clockin()');
  const leader = await rig.plugKeyboard('Sequencer');
  rig.run(0.3);
  leader([0xfa]);
  for (let pulse = 0; pulse < 4 * 24; pulse++) {
    leader([0xf8]);
    rig.run(60 / 100 / 24);
  }
  expect(rig.engine.transport.bpm).toBeCloseTo(100, 1);
  leader([0xfc]);
  rig.run(1);
  expect(rig.engine.transport.beats).toBeCloseTo(4, 2);
});

test('stamps stay within 1 ms of the audio for half an hour, though the clocks differ and readings wobble', () => {
  const heardAt = (seconds) => 5000 + seconds * 1000 * (1 + 100e-6);
  const context = {
    currentTime: 0,
    getOutputTimestamp: () => ({
      contextTime: context.currentTime,
      performanceTime: heardAt(context.currentTime) + 4 * (randomNumber(2, context.currentTime * 50) - 0.5),
    }),
  };
  const clock = new AudioClock(context, () => heardAt(context.currentTime));
  let worst = 0;
  for (let step = 1; step <= 1800 * 50; step++) {
    const time = (context.currentTime = step / 50) + 0.02;
    const error = Math.abs(clock.toPage(time) - heardAt(time));
    if (step > 100) worst = Math.max(worst, error);
  }
  expect(worst).toBeLessThan(1);
});

/** MIDI coming in. The kernels only read their own cells, which `runtime/midi/input.ts` writes. */
import { kernel } from '../../dsp/kernel.ts';
import { exp2 } from '../../dsp/maths.ts';
import { both, floor, not, select, type Val } from '../../dsp/value.ts';
import { builder } from '../../graph/builder.ts';
import { param } from '../../graph/params.ts';
import { Signal, apply, formula, keepRunning } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { smoothed } from '../controls.ts';
import { NEEDS, PLAYED_QUEUE, type Route } from './wiring.ts';

const MIDDLE_C = 60;
const MOST_VOICES = 128;

const hertz = (key: Val): Val => exp2(key.sub(69).div(12)).mul(440);
const keyToHertz = formula('key', hertz);

const channel = param.optional(param.count('from 1 to 16; all of them if left out', { max: 16 }));
const device = param.text("part of the device's name; by default the inputs chosen under Devices", {
  default: '',
});

const controller = kernel<'n' | 'start', Route>({
  name: 'cc',
  inputs: ['n', 'start'],
  steps: ['n', 'start'],
  exposed: true,
  needs: NEEDS.midiIn,
  tick(k, { n, start }) {
    k.control('number', n);
    const received = k.control('received', -1).get();
    return smoothed(k, select(received.lt(0), start, received));
  },
});

export const cc = unit({
  name: 'cc',
  doc: 'A MIDI controller, from 0 to 1 and smoothed; it keeps its value across edits.',
  example: 'saw(55).lpf(200*20**cc(74),3)*.15',
  params: {
    n: param.count('its number, from 0 to 127', { min: 0, max: 127 }),
    channel,
    options: param.options('where it comes from', {
      start: param.number('its value until it first moves', { default: 0 }),
      device,
    }),
  },
  build: ({ n, channel = 0, options: { start, device } }) =>
    apply(controller, { n, start }, { channel, device }),
});

const keyboard = kernel<never, Route & { voices: number }>({
  name: 'keys',
  inputs: [],
  outputs: ['key', 'vel', 'gate', 'trig', 'wheel', 'pressure'],
  widths: ({ voices }) => ({ key: voices, vel: voices, gate: voices, trig: voices }),
  exposed: true,
  needs: NEEDS.midiIn,
  tick(k, _, { voices }) {
    const key = k.array('key', voices, () => MIDDLE_C);
    // Every note has a number of its own, so a new one shows even on a voice that was never let go.
    const [vel, down, note, heard, gate] = ['vel', 'down', 'note', 'heard', 'gate'].map((name) =>
      k.array(name, voices),
    );
    k.array('changed', voices);
    k.state('latest');
    const trig = k.scratch(voices);
    k.loop(
      voices,
      (i) => {
        const struck = note.pair(i).ne(heard.pair(i));
        heard.setPair(i, note.pair(i));
        trig.setPair(i, struck);
        // A stolen voice's gate drops for one sample, so that its envelope starts again.
        gate.setPair(i, both(down.pair(i), not(both(struck, gate.pair(i)))));
      },
      2,
    );
    return { key, vel, gate, trig, wheel: k.state('wheel').get(), pressure: k.state('pressure').get() };
  },
});

const smoother = kernel({ name: 'wheel', inputs: ['x'], tick: (k, { x }) => smoothed(k, x) });

export const keys = unit({
  name: 'keys',
  doc: 'A MIDI keyboard as one channel for each voice, in Hz, with pitch bend and sustain pedal.',
  example: 'k=keys(6);sum(saw(k)*(k.gate*k.vel+.02).lag(.2)).lpf(1500)*.2',
  mixes: true,
  params: {
    voices: param.count('how many notes can sound at once', { default: 8, max: MOST_VOICES }),
    channel,
    options: param.options('how it is played', {
      bend: param.signal("the wheel's reach", { default: 2, unit: 'semitones' }),
      device,
    }),
  },
  parts: {
    gate: '1 while the key or the pedal holds the note',
    trig: 'a trigger as it starts',
    vel: 'its velocity, from 0 to 1, which lasts through the release',
    key: 'its MIDI number, unbent',
    bend: 'the wheel, from −1 to 1',
    pressure: 'channel aftertouch, from 0 to 1',
  },
  build({ voices, channel = 0, options }) {
    const { parts } = apply(keyboard, {}, { voices, channel, device: options.device });
    const { key, vel, gate, trig } = parts;
    const [bend, pressure] = [parts.wheel, parts.pressure].map((x) => apply(smoother, { x }));
    return keyToHertz(key.add(bend.mul(options.bend))).with({ gate, trig, vel, key, bend, pressure });
  },
});

const noteEvents = kernel<never, Route>({
  name: 'played',
  inputs: [],
  outputs: ['key', 'vel', 'trig', 'off', 'held'],
  serial: true,
  exposed: true,
  needs: NEEDS.midiIn,
  tick(k) {
    const queue = k.array('queue', 2 * PLAYED_QUEUE);
    const [written, read, busy, vel] = ['written', 'read', 'busy', 'vel'].map((name) => k.state(name));
    const key = k.state('key', MIDDLE_C);
    const on = k.variable(0);
    // A sample passes between two events, so that each is a trigger of its own.
    const due = both(read.get().lt(written.get()), not(busy.get()));
    busy.set(due);
    k.when(due, () => {
      const count = read.get();
      const slot = count.sub(floor(count.div(PLAYED_QUEUE)).mul(PLAYED_QUEUE)).mul(2);
      const velocity = queue.at(slot.add(1));
      key.set(queue.at(slot));
      on.set(velocity.gt(0));
      vel.set(select(on.get(), velocity, vel.get()));
      read.set(count.add(1));
    });
    const trig = on.get();
    return { key: key.get(), vel: vel.get(), trig, off: both(due, not(trig)), held: k.state('held').get() };
  },
});

export const played = unit({
  name: 'played',
  doc: 'The key last pressed or let go on a MIDI keyboard, in Hz; the notes of a chord come two samples apart.',
  example: 'p=played();sine(p.hold(p.trig+dirac()))*(p.trig+dirac()).decay(2)*.3',
  params: { channel, options: param.options('where it comes from', { device }) },
  parts: {
    trig: 'a trigger as a key goes down',
    off: 'a trigger as one comes up',
    vel: 'the velocity of the last key down, from 0 to 1',
    key: 'the MIDI number',
    held: 'how many keys are down',
  },
  build({ channel = 0, options: { device } }) {
    const { parts } = apply(noteEvents, {}, { channel, device });
    return new Signal(keyToHertz(parts.key).channels, parts);
  },
});

const follower = kernel<never, Route>({
  name: 'clockin',
  inputs: [],
  exposed: true,
  needs: NEEDS.midiIn,
  tick: (k) => k.state('present').get(),
});

export const clockin = unit({
  name: 'clockin',
  doc: "Follows a MIDI clock, with its start, stop and song position; until one arrives the piece's tempo holds.",
  example: 'clockin();sine(220)*.2',
  params: { device },
  build: ({ device }) =>
    void builder().once('clockin', () => keepRunning(apply(follower, {}, { channel: 0, device }))),
});

/** MIDI going out. The kernels emit events, which `runtime/midi/output.ts` turns into messages. */
import { kernel } from '../../dsp/kernel.ts';
import { log2, round } from '../../dsp/maths.ts';
import { both, clip, either, floor, max, not, select } from '../../dsp/value.ts';
import { builder } from '../../graph/builder.ts';
import { param } from '../../graph/params.ts';
import { apply, formula, keepRunning } from '../../graph/signal.ts';
import { beats } from '../../graph/transport.ts';
import { unit } from '../../graph/unit.ts';
import { MIDI_EVENT, NEEDS, PULSES_PER_BEAT } from './wiring.ts';

type Destination = { readonly device: string };

const TRIGGERED_SECONDS = 0.1;
/** A MIDI cable carries about a thousand messages a second in all. */
const SHORTEST_GAP_SECONDS = { note: 0.002, control: 0.01 };

const channel = param.signal('from 1 to 16', { default: 1 });
const device = param.text("part of the device's name; by default the output chosen under Devices", {
  default: '',
});

/** A muted statement keeps running and sends nothing. */
function audible(): number {
  const { call, statement } = builder();
  return [call.site.label, statement.label].some((label) => label?.startsWith('_')) ? 0 : 1;
}

const NOTE_INPUTS = ['f', 'gate', 'vel', 'channel', 'length', 'audible'] as const;

const noteSender = kernel<(typeof NOTE_INPUTS)[number], Destination>({
  name: 'note',
  inputs: NOTE_INPUTS,
  steps: NOTE_INPUTS,
  serial: true,
  exposed: true,
  needs: NEEDS.midiOut,
  tick(k, { f, gate, vel, channel, length, audible }) {
    const sender = k.state('sender').get();
    const [sounding, gated, lasts] = ['sounding', 'gated', 'lasts'].map((name) => k.state(name));
    const age = k.state('age', k.sr);
    const frames = age.get().add(1);
    age.set(frames);
    k.when(sounding.get(), () => {
      // A gate that is still up on its second sample is no mere trigger, so it decides the length.
      gated.set(select(frames.eq(1), both(gate.gt(0), length.le(0)), gated.get()));
      const over = select(gated.get(), not(gate.gt(0)), frames.ge(lasts.get()));
      k.when(either(over, not(audible)), () => {
        k.emit(MIDI_EVENT.noteOff, sender);
        sounding.set(0);
      });
    });
    const ready = both(audible, frames.ge(SHORTEST_GAP_SECONDS.note * k.sr));
    k.when(both(k.rose('high', gate), ready), () => {
      const key = round(log2(f.div(440)).mul(12).add(69));
      k.when(both(both(f.gt(0), vel.gt(0)), both(key.ge(0), key.le(127))), () => {
        k.emit(MIDI_EVENT.noteOn, sender, channel, key, clip(round(vel.mul(127)), 1, 127));
        lasts.set(round(select(length.gt(0), clip(length, 0, 1e6), TRIGGERED_SECONDS).mul(k.sr)));
        sounding.set(1);
        age.set(0);
      });
    });
    return 0;
  },
});

const everyBeat = formula('each beat', (position) => position.sub(floor(position)).lt(0.5));

export const note = unit({
  name: 'note',
  doc: 'Sends the nearest MIDI note each time the gate rises, and ends it when the gate falls.',
  example: 't=impulse(4);f=220*2**(jump(4).round(1/4));note(f,t);sine(f)*t.decay(.3)*.2',
  params: {
    f: param.signal('its pitch; several channels make a chord', { unit: 'Hz' }),
    gate: param.signal(`a gate, or a trigger for a note of ${TRIGGERED_SECONDS} s`, {
      default: { shown: 'f.gate', value: ({ f }) => f.parts.gate ?? f.parts.trig ?? everyBeat(beats()) },
    }),
    vel: param.signal('velocity, from 0 to 1', { default: 0.8 }),
    channel,
    options: param.options('how it is sent', {
      length: param.optional(param.signal('how long each note lasts, whatever the gate does', { unit: 's' })),
      device,
    }),
  },
  build({ options: { length = 0, device }, ...inputs }): undefined {
    keepRunning(apply(noteSender, { ...inputs, length, audible: audible() }, { device }));
  },
});

const CONTROL_INPUTS = ['x', 'n', 'trig', 'channel', 'audible'] as const;

const controlSender = kernel<(typeof CONTROL_INPUTS)[number], Destination & { triggered: boolean }>({
  name: 'ccout',
  inputs: CONTROL_INPUTS,
  steps: ['n', 'trig', 'channel', 'audible'],
  serial: true,
  exposed: true,
  needs: NEEDS.midiOut,
  tick(k, { x, n, trig, channel, audible }, { triggered }) {
    const sender = k.state('sender').get();
    const [last, wait] = [k.state('last', -1), k.state('wait')];
    const value = round(clip(max(0, x), 0, 1).mul(127));
    // All three bytes as one number, so that a change to any is sent.
    const message = clip(max(0, channel), 0, 17)
      .mul(128)
      .add(clip(max(0, n), 0, 127))
      .mul(128)
      .add(value);
    const wanted = triggered ? k.rose('high', trig) : message.ne(last.get());
    wait.set(max(0, wait.get().sub(1)));
    k.when(both(both(wanted, audible), not(wait.get())), () => {
      k.emit(MIDI_EVENT.control, sender, channel, n, value);
      last.set(message);
      wait.set(Math.round(SHORTEST_GAP_SECONDS[triggered ? 'note' : 'control'] * k.sr));
    });
    return 0;
  },
});

export const ccout = unit({
  name: 'ccout',
  doc: 'Sends a MIDI controller on each trigger, or without one whenever it changes, up to 100 times a second.',
  example: 'x=sine(.5)*.5+.5;ccout(x,74);sine(220)*x*.2',
  params: {
    x: param.signal('its value, from 0 to 1'),
    n: param.signal('its number, from 0 to 127'),
    trig: param.optional(param.signal('when to send it')),
    channel,
    options: param.options('where it goes', { device }),
  },
  build({ options: { device }, trig, ...inputs }): undefined {
    const sources = { ...inputs, trig: trig ?? 0, audible: audible() };
    keepRunning(apply(controlSender, sources, { device, triggered: trig !== undefined }));
  },
});

const pulseSender = kernel<'position', Destination>({
  name: 'clockout',
  inputs: ['position'],
  steps: ['position'],
  serial: true,
  exposed: true,
  needs: NEEDS.midiOut,
  tick(k, { position }) {
    const [sender, last] = [k.state('sender').get(), k.state('last', -1)];
    // The hair keeps a pulse that falls exactly on a sample from being rounded to the next.
    const exact = position.mul(PULSES_PER_BEAT).add(1e-9);
    const pulse = floor(exact);
    k.when(pulse.ne(last.get()), () => {
      const joinedLate = both(last.get().lt(0), exact.sub(pulse).gt(0.02));
      k.when(not(joinedLate), () => k.emit(MIDI_EVENT.pulse, sender, pulse));
      last.set(pulse);
    });
    return 0;
  },
});

export const clockout = unit({
  name: 'clockout',
  doc: 'Sends MIDI clock, with a start on the next bar line and a stop when the piece stops.',
  example: 'bpm(132);clockout();sine(220)*.2',
  params: { device },
  build({ device }): undefined {
    if (audible()) keepRunning(apply(pulseSender, { position: beats() }, { device }));
  },
});

/** The transport, as a piece sees it. */
import { PieceError } from '../../errors.ts';
import { builder } from '../../graph/builder.ts';
import { param } from '../../graph/params.ts';
import { beats as transport, setTempo } from '../../graph/transport.ts';
import { unit } from '../../graph/unit.ts';
import { BEATS_PER_BAR } from '../../limits.ts';
import { NUDGE, setSwing } from './playhead.ts';

export const bpm = unit({
  name: 'bpm',
  doc: 'Sets the tempo, 120 by default, and keeps the place in the bar.',
  example: 'bpm(132);saw(seq([55,55,110,65.4],beat(4))).lpf(900,3)*perc(euclid(5,8))*.3',
  params: { n: param.signal('beats per minute') },
  build: ({ n }) => void setTempo(n.at(0)),
});

export const sync = unit({
  name: 'sync',
  doc: 'Holds this evaluation until the next multiple of so many beats; 4 is the next bar.',
  example: "sync(4);tri(seq([0,2,4,7],beat(2)).scale('a3 minor'))*perc(beat(2),.6)*.3",
  params: { beats: param.number('beats to line up with', { default: BEATS_PER_BAR, min: 0, max: 1024 }) },
  build: ({ beats }) => void (builder().settings.sync = beats),
});

export const swing = unit({
  name: 'swing',
  doc: 'Makes every second step late, in all of the piece’s beats and patterns.',
  example: 'swing(.3);noise().hpf(5000)*perc(beat(4),.08)*.3',
  params: {
    amount: param.signal('how late, as a share of a step: 0 is straight, 1/3 is triplets', { default: 0.2 }),
    perBeat: param.number('steps in a beat: 4 swings sixteenths, 2 eighths', {
      default: 4,
      min: 1 / 16,
      max: 64,
    }),
  },
  build({ amount, perBeat }) {
    if (builder().call.skipped && !amount.numbers)
      throw new PieceError('`swing` applies to the whole piece. Write it by itself, as in `swing(.2)`.');
    setSwing(amount.at(0), perBeat);
    return undefined;
  },
});

export const beats = unit({
  name: 'beats',
  doc: 'Beats since the clock started, rising smoothly and without swing.',
  example: 'saw(55).lpf(200*16**(beats/4%1),3)*.15',
  value: true,
  params: {},
  // Nudged as triggers are, so that `beat()*(beats>=16)` cannot miss the beat that it starts on.
  build: () => transport().add(transport().parts.stride.mul(NUDGE)),
});

export const tempo = unit({
  name: 'tempo',
  doc: 'The tempo in force in beats per minute, so that 60/tempo is a beat in seconds.',
  example: 'saw(55).lpf(sine(tempo/30).exprange(150,2000),3)*.15',
  value: true,
  params: {},
  build: () => transport().parts.bpm,
});

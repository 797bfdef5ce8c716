/** The two clocks that every piece has, whether or not it reads them: seconds and beats. */
import { kernel } from '../dsp/kernel.ts';
import { HOST, TRANSPORT } from '../dsp/memory-map.ts';
import { both, clip, select } from '../dsp/value.ts';
import { DEFAULT_BPM } from '../limits.ts';
import { builder } from './builder.ts';
import type { Port } from './graph.ts';
import { apply, keepRunning, openLoop, type Signal } from './signal.ts';

export const MAX_BPM = 10_000;

const stopwatch = kernel({
  name: 'time',
  inputs: [],
  tick(k) {
    const frames = k.state('frames');
    const count = frames.get();
    frames.set(count.add(1));
    return count.div(k.sr);
  },
});

/** Its state is the engine's, so no edit disturbs it. Counting from an anchor keeps it free of drift. */
export const transportKernel = kernel({
  name: 'transport',
  inputs: ['bpm'],
  outputs: ['beats', 'bpm', 'stride'],
  serial: true,
  steps: ['bpm'],
  tick(k, { bpm }) {
    const cells = k.host(HOST.transport);
    const [frames, running, external] = [TRANSPORT.frames, TRANSPORT.bpm, TRANSPORT.externalBpm].map((i) =>
      cells.at(i),
    );
    const beats = cells.at(TRANSPORT.anchor).add(frames.mul(running).div(60 * k.sr));
    const wanted = select(external.gt(0), external, clip(bpm, 0, MAX_BPM));
    cells.set(TRANSPORT.frames, frames.add(1));
    k.when(both(wanted.ne(running), wanted.eq(wanted)), () => {
      cells.set(TRANSPORT.anchor, beats);
      cells.set(TRANSPORT.frames, 1);
      cells.set(TRANSPORT.bpm, wanted);
    });
    return { beats, bpm: cells.at(TRANSPORT.bpm), stride: running.mul(1 / (60 * k.sr)) };
  },
});

/** Seconds since the piece began, across edits. */
export const seconds = (): Signal => builder().once('time', () => apply(stopwatch, {}));

interface Transport {
  readonly beats: Signal;
  setTempo(bpm: Signal): void;
}

function transport(): Transport {
  return builder().once('transport', () => {
    // The tempo may be set after the clock is first read, and may depend on it, so it arrives by a loop.
    const loop = openLoop(1);
    const beats = apply(transportKernel, { bpm: DEFAULT_BPM });
    const { inputs } = (beats.channel(0) as Port).node;
    return {
      beats,
      setTempo(bpm) {
        loop.close(bpm);
        inputs[0] = bpm.numbers?.[0] ?? loop.past.channel(0);
      },
    };
  });
}

/** Beats since the transport started. Its parts are the `bpm` in force and the `stride`, in beats, that led to this sample. */
export const beats = (): Signal => transport().beats;

export const setTempo = (bpm: Signal): void => transport().setTempo(bpm);

export function addTimekeepers(): void {
  keepRunning(seconds());
  keepRunning(beats());
}

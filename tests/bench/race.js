/** Times compiled works side by side. It runs as it is in Node, and bundled in Chromium. */
import { FaustMonoWebAudioDsp, FaustWasmInstantiator } from '@grame/faustwasm/dist/esm/index.js';
import { Engine } from '../../runtime/engine.ts';

export const SR = 48000;
const BLOCK = 128;

/** A function that renders the next block of an entrant, through its own usual runtime, and gives it. */
function start(entrant) {
  const outputs = Array.from({ length: entrant.stereo ? 2 : 1 }, () => new Float32Array(BLOCK));
  if (entrant.plan) {
    const engine = new Engine({ sr: SR, channels: outputs.length, raw: !entrant.stereo });
    engine.submit(entrant.plan);
    return () => (engine.render(outputs, BLOCK), outputs[0]);
  }
  const factory = { json: entrant.json, module: new WebAssembly.Module(entrant.code) };
  const sampleBytes = entrant.flags.includes('-double') ? 8 : 4;
  const dsp = new FaustMonoWebAudioDsp(
    FaustWasmInstantiator.createSyncMonoDSPInstance(factory),
    SR,
    sampleBytes,
    BLOCK,
    {},
  );
  dsp.start();
  return () => (dsp.compute([], outputs), outputs[0]);
}

/** Times real time, over at least `ms`. */
function speed(next, ms) {
  const begun = performance.now();
  let blocks = 0;
  for (; performance.now() - begun < ms; blocks += 16) for (let i = 0; i < 16; i++) next();
  return (blocks * BLOCK * 1000) / SR / (performance.now() - begun);
}

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Each entrant's median speed over interleaved rounds. */
export function race(entrants, { rounds = 9, ms = 120 } = {}) {
  const runners = entrants.map(start);
  for (const next of runners) speed(next, 3 * ms);
  const speeds = runners.map(() => []);
  for (let round = 0; round < rounds; round++) runners.forEach((next, i) => speeds[i].push(speed(next, ms)));
  return speeds.map(median);
}

export function record(entrant, seconds) {
  const next = start(entrant);
  const samples = new Float32Array(Math.ceil((seconds * SR) / BLOCK) * BLOCK);
  for (let at = 0; at < samples.length; at += BLOCK) samples.set(next(), at);
  return samples;
}

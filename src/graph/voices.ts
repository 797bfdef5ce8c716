/** How a signal becomes a voice: one speaker node for each output channel that it reaches. */
import { kernel } from '../dsp/kernel.ts';
import { decayFactor } from '../dsp/maths.ts';
import { abs, clip, isFinite, max, select } from '../dsp/value.ts';
import { builder } from './builder.ts';
import type { Node, Port } from './graph.ts';
import { spread } from './mixing.ts';
import { apply, type Signal } from './signal.ts';

/** A voice is held to this level, so that one runaway cannot push the others under the master limiter. */
export const VOICE_CEILING = 4;
const METER_FALL_SECONDS = 1;
/** Past this the level is no longer followed, so that a voice recovers soon after its cause is gone. */
const LOUDEST = 1e4;
const MUTE_SECONDS = 0.02;

export const speaker = kernel<'x' | 'audible' | 'channel', { raw?: boolean }>({
  name: 'speaker',
  inputs: ['x', 'audible', 'channel'],
  serial: true,
  exposed: true,
  fadesIn: 'x',
  tick(k, { x, audible, channel }, { raw }) {
    // The fault scan finds this poisoned even when nothing upstream has state.
    const health = k.state('health');
    health.set(health.get().add(x.sub(x)));
    const finite = select(isFinite(x), x, 0);
    if (raw) {
      k.output(channel, finite.mul(audible));
      return 0;
    }
    const bounded = clip(finite, -LOUDEST, LOUDEST);
    const peak = k.state('peak');
    const level = max(abs(bounded), peak.get().mul(decayFactor(METER_FALL_SECONDS, k.sr)));
    peak.set(level);
    // The host writes `wanted` to mute or solo the voice.
    const [wanted, open] = [k.state('wanted', 1).get(), k.state('open', 1)];
    const was = open.get();
    const step = 1 / (MUTE_SECONDS * k.sr);
    const gate = clip(wanted, was.sub(step), was.add(step));
    open.set(gate);
    k.output(channel, bounded.mul(gate.mul(audible)).div(max(1, level.mul(1 / VOICE_CEILING))));
    return 0;
  },
});

export const outputChannel = (node: Node): number => node.inputs[2] as number;

/** Plays `x` channel for channel from output `first` up, as a voice of the running statement. */
export function route(x: Signal, first: number): void {
  const graph = builder();
  const labels = [graph.call.site.label, graph.statement.label];
  const muted = labels.some((label) => label?.startsWith('_'));
  const channel = x.channels.map((_, i) => first + i);
  const made = graph.within({ site: graph.call.site, unit: 'voice' }, () =>
    apply(speaker, { x, audible: muted ? 0 : 1, channel }, graph.environment.raw ? { raw: true } : {}),
  );
  const speakers = made.channels.map((port) => (port as Port).node);
  graph.sinks.push(...speakers);
  graph.voices.push({ span: graph.statement.span, label: labels[0] ?? labels[1], muted, speakers });
}

/** Signals that `out` has sent already, which a statement must not play again. */
export const routed = new WeakSet<Signal>();

/** One channel goes to both speakers, two to left and right, and more are spread between them. */
export function play(x: Signal): void {
  if (routed.has(x)) return;
  if (builder().environment.raw) route(x, 0);
  else route(x.length > 2 ? spread(x) : x.resized(2), 0);
}

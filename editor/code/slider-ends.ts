/** A slider's ends, and its probe in the playing piece. */
import type { Probe } from '../../src/compiler/program.ts';
import type { App } from '../contract.ts';
import { asLiteral, type Literal } from './literals.ts';
import { callsAround, textOf, treeOf } from './syntax.ts';

export interface Ends {
  readonly lo: number;
  readonly hi: number;
}

const probeAt = (app: App, literal: Literal): Probe | undefined =>
  app.playing?.outcome.probes.find(
    ({ kernel, options, args }) =>
      kernel === 'slider' && 'lo' in options && args.length > 0 && app.locate(args[0])?.from === literal.from,
  );

/** An end that is written as an expression is known once a slider with that very expression has played. */
function playedEnd({ playing }: App, written: string, index: number): number | undefined {
  const probe = playing?.outcome.probes.find(
    ({ kernel, args }) =>
      kernel === 'slider' && args[index] && playing.text.startsWith(written, args[index].from),
  );
  return probe?.options[index === 1 ? 'lo' : 'hi'] as number | undefined;
}

export function endsOf(app: App, literal: Literal): Ends | undefined {
  const { state } = app.view;
  const [{ args }] = callsAround(treeOf(state), state.doc, literal.to);
  const end = (index: number, fallback: number): number | undefined =>
    args[index]
      ? (asLiteral(args[index], state.doc)?.value ?? playedEnd(app, textOf(state.doc, args[index]), index))
      : fallback;
  const [lo, hi] = [end(1, 0), end(2, 1)];
  return lo === undefined || hi === undefined || lo === hi ? undefined : { lo, hi };
}

export function touch(app: App, literal: Literal): void {
  const probe = probeAt(app, literal);
  if (probe) app.touchSlider(probe.uid);
}

/** Enters each evaluation in the history before it runs, and adds the reason if it is refused. */
import type { App } from '../contract.ts';
import type { Desk } from './desk.ts';
import { writeHistory, type Evaluation } from './history.ts';
import { newId } from './pieces.ts';
import { storageTrouble } from './trouble.ts';

export function keepHistory(app: App, desk: Desk): void {
  let last: Evaluation | undefined;
  let warned = false;
  const running = new Map<string, Evaluation>();

  const write = (entry: Evaluation): void =>
    void writeHistory([entry]).catch((error: unknown) => {
      const text = `${storageTrouble(error)}, so evaluations are not entering the history.`;
      if (!warned) app.notify('history', { kind: 'warning', text });
      warned = true;
    });

  app.on('evaluating', ({ text }) => {
    if (last?.text === text && last.seed === desk.piece.seed) return;
    last = { ...desk.piece, id: newId(), text, time: Math.max(Date.now(), (last?.time ?? 0) + 1) };
    running.set(text, last);
    write(last);
  });
  app.on('evaluated', ({ text, outcome }) => {
    const entry = running.get(text);
    running.delete(text);
    if (entry && !outcome.ok) write({ ...entry, refusal: outcome.message });
  });
}

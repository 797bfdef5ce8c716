/** Evaluating, restarting and stopping. */
import { blockAt, statementAt, withBlock } from '../code/blocks.ts';
import { flash } from '../code/marks.ts';
import type { App } from '../contract.ts';

/** The type stripper is a large download, which waits until the music is well under way. */
const PRELOAD_MS = 10_000;

async function evaluateBlock(app: App): Promise<void> {
  const { text, view } = app;
  const block = blockAt(text, view.state.selection.main.head);
  if (!block) return app.notify('hint', { text: 'Put the cursor in a block of code to evaluate it.' });
  const others = app.playing?.cause === 'example' ? '' : (app.sounding ?? '');
  const outcome = await app.perform(withBlock(others, text, block), 'block');
  if (outcome.ok && app.text === text) flash(view, { evaluated: [block] });
}

async function restartVoice(app: App): Promise<void> {
  const { state } = app.view;
  const restart = statementAt(state, state.selection.main.head)?.from;
  if (restart !== undefined) {
    const outcome = await app.evaluate({ restart });
    if (!outcome.ok || outcome.voices.some(({ span }) => span.from <= restart && restart <= span.to)) return;
  }
  app.notify('hint', { text: 'There is no voice under the cursor to restart.' });
}

function loadAhead(app: App): void {
  // The sandbox and compiler get ready before the first press. If they cannot, that press says why.
  setTimeout(() => app.player().catch(() => undefined));
  app.on('player', (player) => {
    const forget = player.on('swapped', () => {
      forget();
      const frugal = (navigator as { connection?: { saveData?: boolean } }).connection?.saveData;
      if (!frugal) setTimeout(() => player.preloadTypeScript(), PRELOAD_MS);
    });
  });
}

function followPointer(app: App): void {
  app.on('player', (player) => {
    const share = (offset: number, size: number): number => Math.max(0, Math.min(1, offset / size));
    const move = ({ clientX, clientY }: PointerEvent): void =>
      player.setMouse(share(clientX, innerWidth), 1 - share(clientY, innerHeight));
    addEventListener('pointermove', move, { capture: true });
    addEventListener('pointerdown', move, { capture: true });
  });
}

function showWaiting(app: App): void {
  const button = document.querySelector('[data-command=play]');
  app.on('evaluating', () => button?.setAttribute('aria-busy', 'true'));
  app.on('evaluated', () => button?.removeAttribute('aria-busy'));
}

export function install(app: App): void {
  app.addCommand({
    id: 'play',
    title: 'Evaluate',
    group: 'Play',
    button: 'Play',
    keys: ['Mod-Enter', 'Ctrl-Enter', 'Alt-Enter'],
    run: () => void app.evaluate(),
  });
  app.addCommand({
    id: 'stop',
    title: 'Stop',
    group: 'Play',
    button: 'Stop',
    keys: ['Mod-.', 'Ctrl-.', 'Alt-.', 'Alt-q'],
    run: () => app.stop(),
  });
  app.addCommand({
    id: 'block',
    title: 'Evaluate this block',
    group: 'Play',
    keys: ['Shift-Enter'],
    yieldsToFields: true,
    run: () => evaluateBlock(app),
  });
  app.addCommand({
    id: 'restart-voice',
    title: 'Restart this voice',
    group: 'Play',
    keys: ['Mod-Shift-Enter'],
    run: () => restartVoice(app),
  });
  app.addCommand({
    id: 'restart-all',
    title: 'Restart everything',
    group: 'Play',
    keys: ['Alt-Shift-Enter'],
    run: () => void app.evaluate({ restart: 'all' }),
  });
  loadAhead(app);
  followPointer(app);
  showWaiting(app);
}

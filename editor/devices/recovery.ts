/** Starts the sound again when the browser or the system has halted it, or else says why it is silent. */
import type { Player } from '../../runtime/browser/player.ts';
import type { App } from '../contract.ts';

const CHECK_MS = 1000;
/** A device may take this many checks to start. */
const PATIENCE = 2;

const REASONS: Readonly<Record<string, string>> = {
  suspended: 'The browser has paused the sound, and wants a press before it goes on.',
  interrupted: 'A call or another app has taken the sound. It comes back when that ends.',
  running: 'The output device has stopped taking sound. Plug it in again, or choose another under Devices.',
  closed: 'The browser has shut the sound down. Reload the page.',
};

export function keepSounding(app: App, player: Player): void {
  const context = player.context as AudioContext;
  let [lastTime, stalls] = [-1, 0];

  const resume = (): void => {
    // A refusal shows in the next check.
    if (player.playing && context.state !== 'running') context.resume().catch(() => undefined);
  };
  // A context can stay `running` with its clock standing, and only a stop and a start reopen the device.
  const reopen = (): void => {
    if (context.state === 'running') context.suspend().catch(() => undefined);
    else resume();
  };
  const check = (): void => {
    const before = stalls;
    stalls = player.playing && context.currentTime === lastTime ? stalls + 1 : 0;
    lastTime = context.currentTime;
    if (stalls === 0 && before >= PATIENCE) app.notify('silence');
    if (stalls > 0) resume();
    if (stalls !== PATIENCE) return;
    const actions =
      context.state === 'closed' ? [] : [{ label: 'Resume', run: () => ((stalls = 0), reopen()) }];
    app.notify('silence', { kind: 'warning', text: REASONS[context.state], actions });
    reopen();
  };

  setInterval(check, CHECK_MS);
  context.addEventListener('statechange', resume);
  document.addEventListener('visibilitychange', resume);
  for (const gesture of ['pointerup', 'keydown']) addEventListener(gesture, resume, { capture: true });
  player.input.addEventListener('processorerror', () =>
    app.notify('engine', {
      kind: 'error',
      text: 'The sound engine has failed. Reload the page to start it again.',
    }),
  );
}

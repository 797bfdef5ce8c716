/** Tap tempo. It writes `bpm` into the text, and plays that change but no other that is half typed. */
import { DEFAULT_FADE_SECONDS } from '../../src/limits.ts';
import type { App } from '../contract.ts';
import { LEAST_TAPS, Taps } from '../rhythm/taps.ts';
import { changed, tempoChange } from '../rhythm/tempo-text.ts';

const NOTICE = 'tap-tempo';

export function install(app: App): void {
  const taps = new Taps();
  /** Whether what is playing is the editor's piece. */
  let live = false;
  app.on('evaluated', ({ outcome, cause }) => outcome.ok && (live = cause !== 'example'));
  app.on('loaded', () => (live = false));
  app.on('stopped', () => (live = false));

  function setTempo(bpm: number): void {
    const change = tempoChange(app.text, bpm);
    if (!change) {
      const text = `You tapped ${bpm} bpm. This piece computes its \`bpm\`, so its text was left alone.`;
      return app.notify(NOTICE, { text });
    }
    app.view.dispatch({ changes: change });
    app.notify(NOTICE, { text: `${bpm} bpm` });
    const { sounding, playing } = app;
    const heard = live && sounding !== undefined && tempoChange(sounding, bpm);
    if (!heard || changed(sounding, heard) === sounding) return;
    const options = { seed: playing?.seed, now: true, fade: DEFAULT_FADE_SECONDS };
    void app.perform(changed(sounding, heard), 'number', options);
  }

  app.addCommand({
    id: 'tap-tempo',
    title: 'Tap tempo',
    group: 'Play',
    keys: ['Alt-t'],
    run() {
      const bpm = taps.tap(performance.now());
      if (bpm) setTempo(bpm);
      else if (taps.count < LEAST_TAPS)
        app.notify(NOTICE, { text: `Tap on each beat: ${taps.count} of ${LEAST_TAPS}` });
    },
  });
}

/** Follows the file that `starling serve PIECE` watches. */
import { WATCH, WATCHED_SAMPLES, type Watched } from '../../runtime/watched.ts';
import type { App } from '../contract.ts';

export const isWatching = (): boolean => new URLSearchParams(location.search).has(WATCH);

/** Where the sound files beside the watched piece are, if there is one. */
export const watchedSamples = (): string | undefined =>
  isWatching() ? new URL(WATCHED_SAMPLES, location.href).href : undefined;

export function followFile(app: App): void {
  app.on('player', (player) => (player.samples = watchedSamples()));
  const events = new EventSource(WATCH);
  let last: Watched | undefined;

  events.onmessage = ({ data }: MessageEvent<string>) => {
    const file = JSON.parse(data) as Watched;
    const { name, text, seed } = file;
    const [isFirst, isRepeat] = [!last, last?.savedAt === file.savedAt];
    last = file;
    app.notify('watch');
    if (isRepeat) return;
    app.load({ name, text, seed, from: 'file' });
    // Browsers make no sound until the page has been clicked.
    if (!isFirst && navigator.userActivation?.hasBeenActive !== false) void app.evaluate();
    else app.notify('watch', { text: `Following ${name}. Press Play once; then each save is heard.` });
  };
  events.onerror = () => {
    if (last)
      app.notify('watch', {
        kind: 'warning',
        text: `${last.name} is no longer being followed: starling serve has stopped.`,
      });
  };
}

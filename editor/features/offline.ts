/** Has the service worker keep the editor for use with no network. */
import type { App } from '../contract.ts';
import type { Complete } from '../offline/protocol.ts';

/** What the first sound does not need comes this long after it, or this far into a silent visit. */
const AFTER_SOUND_MS = 1500;
const AFTER_SILENCE_MS = 15_000;

async function keepOffline(app: App): Promise<void> {
  const quiet = new Promise((resolve) => {
    const silence = setTimeout(resolve, AFTER_SILENCE_MS);
    addEventListener('pagehide', resolve);
    app.on('evaluating', () => clearTimeout(silence));
    app.on('evaluated', () => setTimeout(resolve, AFTER_SOUND_MS));
  });
  const { serviceWorker } = navigator;
  if (document.readyState !== 'complete') await new Promise((resolve) => addEventListener('load', resolve));
  await serviceWorker.register('./service-worker.js');
  const [registration] = await Promise.all([serviceWorker.ready, quiet]);
  const complete = (): void =>
    registration.active?.postMessage({ script: import.meta.url } satisfies Complete);
  complete();
  addEventListener('online', complete);
}

export function install(app: App): void {
  // It fails where storage is blocked, which the first edit reports; the page then just needs the network.
  if (import.meta.env.PROD) keepOffline(app).catch(() => undefined);
}

/** Keeps a copy of the editor, so that it works with no network. It never reloads a page. */
import type { Complete } from './protocol.ts';

/** Put in by the build. The `later` files are left until the page asks, so that they cannot delay the first sound. */
declare const BUILD: { readonly id: string; readonly first: string[]; readonly later: string[] };

interface Extendable {
  waitUntil(work: Promise<unknown>): void;
}
interface Events {
  install: Extendable;
  activate: Extendable;
  message: Extendable & { data: Complete };
  fetch: Extendable & { request: Request; respondWith(response: Promise<Response>): void };
}
/** The little of a service worker's scope that is used here; the project is typed for the DOM. */
declare const self: {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void>; matchAll(options: object): Promise<{ url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener<K extends keyof Events>(type: K, listener: (event: Events[K]) => void): void;
};

/** How long a bad network may hold up the page before the copy is used. */
const PATIENCE_MS = 2000;

const { scope } = self.registration;
/** Editors under other paths of this origin have caches of their own. */
const PREFIX = `starling ${scope} `;
const CACHE = PREFIX + BUILD.id;
const EVERYTHING = [...BUILD.first, ...BUILD.later];
const PAGE = 'index.html';
const ANY_VARIANT = { ignoreVary: true };

const address = (file: string): string => new URL(file, scope).href;
/** These have a hash of their content in their name, so a copy from any build will do. */
const isAsset = (url: string): boolean => url.startsWith(address('assets/'));

async function keep(files: readonly string[]): Promise<void> {
  const cache = await caches.open(CACHE);
  const keepOne = async (file: string): Promise<void> => {
    const url = address(file);
    if (await cache.match(url, ANY_VARIANT)) return;
    const copy = isAsset(url) ? await caches.match(url, ANY_VARIANT) : undefined;
    const response = copy ?? (await fetch(url, { cache: isAsset(url) ? 'force-cache' : 'no-cache' }));
    if (!response.ok) throw new Error(`${url}: ${response.status}`);
    // Some hosts redirect index.html, and a redirected response may not answer a navigation.
    await cache.put(url, response.redirected ? new Response(response.body, response) : response);
  };
  await Promise.all(files.map(keepOne));
}

/** An older build's files stay for as long as a page might still need them. */
async function removeOlderBuilds({ script }: Complete): Promise<void> {
  const pages = await self.clients.matchAll({ includeUncontrolled: true });
  const isAlone = pages.filter(({ url }) => url.startsWith(scope)).length === 1;
  if (!isAlone || self.registration.installing || !BUILD.first.map(address).includes(script)) return;
  for (const name of await caches.keys())
    if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
}

const ownCopy = (url: string): Promise<Response | undefined> =>
  caches.match(url, { cacheName: CACHE, ...ANY_VARIANT });

async function newestPage(request: Request): Promise<Response> {
  const fresh = fetch(request);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([fresh.catch(() => undefined), late]);
  if (answer && answer.status < 400) return answer;
  return (await ownCopy(address(PAGE))) ?? fresh;
}

self.addEventListener('install', (event) => {
  // An update has to be whole before it replaces a copy that is.
  const files = self.registration.active ? EVERYTHING : BUILD.first;
  event.waitUntil(keep(files).then(() => self.skipWaiting()));
});

self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('message', (event) =>
  event.waitUntil(keep(EVERYTHING).then(() => removeOlderBuilds(event.data))),
);

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const url = request.url.replace(/[?#].*/, '');
  const orNetwork = (copy?: Response): Response | Promise<Response> => copy ?? fetch(request);
  if (request.method !== 'GET') return;
  if (url === scope || url === address(PAGE)) event.respondWith(newestPage(request));
  else if (isAsset(url)) event.respondWith(caches.match(url, ANY_VARIANT).then(orNetwork));
  else if (EVERYTHING.some((file) => address(file) === url)) event.respondWith(ownCopy(url).then(orNetwork));
});

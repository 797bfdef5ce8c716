import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];
const ELSEWHERE = ['/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'];

export const onPath = (names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

/** Installs Debian packages if this is root on Debian; gives whether it did. */
export function aptInstall(...packages) {
  if (process.getuid?.() !== 0 || !onPath(['apt-get'])) return false;
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  spawnSync('apt-get', ['update', '-qq'], options);
  return (
    spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], options).status ===
    0
  );
}

const installed = () => onPath(NAMES) ?? [...ELSEWHERE, chromium.executablePath()].find(existsSync);

/** The path of a Chromium or Chrome: from STARLING_CHROMIUM, from PATH, or newly installed. */
export function findChromium() {
  const setting = process.env.STARLING_CHROMIUM;
  if (setting && !existsSync(setting))
    throw new Error(`STARLING_CHROMIUM is ${setting}, which does not exist.`);
  if (!setting && !installed() && !aptInstall('chromium', 'fonts-dejavu-core')) {
    spawnSync('npx playwright-core install chromium', { stdio: 'inherit', shell: true });
  }
  const path = setting || installed();
  if (path) return path;
  throw new Error(
    'The browser tests need Chromium. Run `sudo apt-get install chromium` or `npx playwright-core install chromium`, or set STARLING_CHROMIUM to its path.',
  );
}

/** Keeps Chromium off the network, and from starting a process for the address bar of each window. */
export const QUIET = [
  // This replaces Playwright's own list, so it repeats what matters of that.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,DestroyProfileOnBrowserClose,HttpsUpgrades,MediaRouter,OptimizationHints,PaintHolding',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

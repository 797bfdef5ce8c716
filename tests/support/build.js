import { execSync } from 'node:child_process';
import { findChromium } from './find-browser.js';

/** The browser and command-line tests run what `npm run build` makes. */
export function setup() {
  // Installed here, once, so that two test files do not both try.
  findChromium();
  execSync('npm run --silent build', { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'production' } });
}

import { execSync } from 'node:child_process';

/** The browser and command-line tests run what `npm run build` makes. */
export function setup() {
  execSync('npm run --silent build', { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'production' } });
}

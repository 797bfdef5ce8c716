/** Retakes docs/screenshot.png from the build: `node tests/support/take-screenshot.js`. */
import { fileURLToPath } from 'node:url';
import { launch, play } from './browser.js';

const PIECE = `bpm(132)
drum: kick(beat())*.6 + hat(euclid(5,8))*.2

// Forty sines that flock in pitch.
birds = boids(40, {cohere: slider(9,0,50)})
flock: sine(birds).splay().reverb()*.2`;

const session = await launch();
try {
  const page = await session.open('', { colorScheme: 'dark', viewport: { width: 1200, height: 600 } });
  await play(page, PIECE);
  await page.waitForTimeout(7000);
  await page.screenshot({ path: fileURLToPath(new URL('../../docs/screenshot.png', import.meta.url)) });
} finally {
  await session.close();
}

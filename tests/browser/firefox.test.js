import { spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firefox as playwrights } from 'playwright-core';
import { expect, test } from 'vitest';
import { ROOT, workspace } from '../support/cli.js';
import { aptInstall, onPath } from '../support/find-browser.js';
import { staticHost } from '../support/hosts.js';

function findFirefox() {
  const find = () =>
    process.env.STARLING_FIREFOX ??
    onPath(['firefox-esr', 'firefox']) ??
    [playwrights.executablePath()].find(existsSync);
  if (!find() && !aptInstall('firefox-esr'))
    spawnSync('npx playwright-core install firefox', { stdio: 'inherit', shell: true });
  if (find()) return find();
  throw new Error(
    'This test needs Firefox. Run `sudo apt-get install firefox-esr`, or set STARLING_FIREFOX to its path.',
  );
}

const PREFERENCES = {
  'browser.dom.window.dump.enabled': true,
  // Firefox keeps a context suspended unless it has a device to play to.
  'media.cubeb.force_mock_context': true,
  'media.autoplay.default': 0,
  'media.volume_scale': '0.0',
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
};

/** Runs in the page, since Playwright drives only its own build of Firefox. */
async function playFirstPiece() {
  const errors = [];
  addEventListener('error', ({ message }) => errors.push(message));
  await new Promise((resolve) => addEventListener('load', resolve));
  const evaluated = new Promise((resolve) => window.starling.on('evaluated', resolve));
  document.querySelector('[data-command=play]').click();
  const { outcome } = await evaluated;
  const { context, output } = await window.starling.player();
  const analyser = output.connect(new AnalyserNode(context, { fftSize: 32768 }));
  const until = context.currentTime + 2;
  for (let tries = 0; tries < 300 && context.currentTime < until; tries++)
    await new Promise((resolve) => setTimeout(resolve, 100));
  const wave = new Float32Array(analyser.fftSize);
  analyser.getFloatTimeDomainData(wave);
  const rms = Math.hypot(...wave) / Math.sqrt(wave.length);
  window.dump(`RESULT ${JSON.stringify({ refusal: outcome.message, state: context.state, rms, errors })}\n`);
}

test('the first piece plays in Firefox', { timeout: 300_000 }, async () => {
  const firefox = findFirefox();
  const lines = Object.entries(PREFERENCES).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`);
  const [profile, site] = [workspace({ 'user.js': lines.join('\n') }), workspace()];
  cpSync(join(ROOT, 'dist/editor'), site.folder, { recursive: true });
  const index = join(site.folder, 'index.html');
  writeFileSync(
    index,
    readFileSync(index, 'utf8').replace('</body>', () => `<script>(${playFirstPiece})()</script></body>`),
  );
  const host = await staticHost(site.folder);
  const child = spawn(firefox, ['--headless', '--no-remote', '--profile', profile.folder, host.url], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  let printed = '';
  child.stdout.on('data', (data) => (printed += data));
  try {
    await expect.poll(() => printed, { timeout: 90_000 }).toMatch(/RESULT .*\n/);
    const { rms, ...rest } = JSON.parse(/RESULT (.*)/.exec(printed)[1]);
    expect(rest).toEqual({ state: 'running', errors: [] });
    expect(rms).toBeGreaterThan(0.02);
    expect(rms).toBeLessThan(0.5);
  } finally {
    child.kill();
    await ended;
    host.close();
    site.remove();
    profile.remove();
  }
});

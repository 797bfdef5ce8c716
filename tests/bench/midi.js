/** MIDI clock out of a hidden tab in real Chromium. `midi SECONDS` changes the length. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { plugMidi } from '../devices/page.js';
import { play } from '../support/browser.js';
import { serve } from '../support/cli.js';
import { QUIET, findChromium } from '../support/find-browser.js';
import { against, percentile, round, table } from './report.js';

const BPM = 137;
const PULSE_MS = 60_000 / BPM / 24;
const SWITCHES = [...QUIET, '--headless', '--no-sandbox', '--remote-debugging-port=0'];

/** Playwright keeps pages visible and unthrottled, so this browser is started by hand and can be let go of. */
async function withPlainChromium(work) {
  const profile = mkdtempSync(join(tmpdir(), 'starling-'));
  const child = spawn(findChromium(), [...SWITCHES, `--user-data-dir=${profile}`, 'about:blank']);
  const closed = once(child, 'close');
  try {
    const endpoint = await new Promise((resolve, reject) => {
      child.on('exit', () => reject(new Error('Chromium did not start.')));
      child.stderr.on('data', (data) => /ws:\S+/.test(data) && resolve(/ws:\S+/.exec(data)[0]));
    });
    return await work(() => chromium.connectOverCDP(endpoint));
  } finally {
    child.kill();
    await closed;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** For each pulse while the tab is hidden: its stamp, its time in the audio, when that audio is heard, and how early it was sent. */
async function recordPulses(page) {
  await page.evaluate(async () => {
    const player = await window.starling.player();
    window.pulses = [];
    // This runs just after the page's own listener has sent the same messages.
    player.on('midi', ({ messages }) => {
      if (!document.hidden) return;
      const { contextTime, performanceTime } = player.context.getOutputTimestamp();
      window.stamped.slice(-messages.length).forEach(({ at }, i) => {
        const { time } = messages[i];
        const heard = performanceTime + (time - contextTime) * 1000;
        window.pulses.push({ at, time, heard, early: at - performance.now() });
      });
    });
  });
}

export async function run([seconds = 60]) {
  const server = await serve();
  const pulses = await withPlainChromium(async (connect) => {
    const browser = await connect();
    const [page] = browser.contexts()[0].pages();
    await page.goto(server.url);
    await plugMidi(page);
    await play(page, `bpm(${BPM});clockout()`);
    await recordPulses(page);
    const devtools = await page.context().newCDPSession(page);
    const { windowId } = await devtools.send('Browser.getWindowForTarget');
    await devtools.send('Browser.setWindowBounds', { windowId, bounds: { windowState: 'minimized' } });
    await browser.close();
    await sleep(seconds * 1000);
    return (await connect())
      .contexts()[0]
      .pages()[0]
      .evaluate(() => window.pulses);
  }).finally(server.close);
  if (!pulses.length) throw new Error('The tab could not be hidden.');

  const due = Math.round(((pulses.at(-1).time - pulses[0].time) * 1000) / PULSE_MS) + 1;
  const uneven = pulses.slice(1).map(({ at }, i) => Math.abs(at - pulses[i].at - PULSE_MS));
  const apart = (part) =>
    percentile(
      part.map(({ at, heard }) => at - heard),
      0.5,
    );
  const tenth = Math.floor(pulses.length / 10);
  const drift = Math.abs(apart(pulses.slice(-tenth)) - apart(pulses.slice(0, tenth)));
  const early = pulses.map((pulse) => pulse.early);
  table(
    `MIDI clock at ${BPM} bpm for ${seconds} s, from a hidden tab`,
    ['measure', 'value'],
    [
      ['pulses sent', against(`${pulses.length} of ${due}`, pulses.length === due)],
      ['drift from the audio, first tenth to last', against(`${round(drift)} ms`, drift < 1)],
      ['error in the gap between stamps, median', `${round(percentile(uneven, 0.5))} ms`],
      ['the same, 99th percentile', `${round(percentile(uneven, 0.99))} ms`],
      ['handed to the port early by, median', `${round(percentile(early, 0.5))} ms`],
      ['handed over late', String(early.filter((ms) => ms < 0).length)],
    ],
  );
}

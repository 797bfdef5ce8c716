/** Plays a set for half an hour with an evaluation every 2 s, then as long with none. `soak MINUTES` changes the length. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { launch, play } from '../support/browser.js';
import { read } from './entrants.js';
import { against, percentile, table } from './report.js';
import { underruns } from './trace.js';

const EVERY_MS = 2000;
const SET = read('pieces/set.ts');

/** Numbers change, voices come and go, a delay grows and shrinks, a flock changes size, and some edits fade slowly. */
function version(n) {
  const lines = [
    n % 7 === 0 ? 'fade(3)' : '',
    SET,
    `lead: ${['saw', 'tri', 'pulse'][n % 3]}(${220 + (n % 11) * 20}).lpf(${600 + ((n * 97) % 900)}).comb(${[0.1, 0.25, 1.5, 0.4][n % 4]},2)*.02`,
    `crowd: kuramoto(dup(${8 + (n % 5) * 6},i=>300+i),${n % 9}).splay()*.03`,
    n % 2 ? `air: noise().bpf(${2000 + n},9).delay(${1 + (n % 3)})*.05` : '',
  ];
  return lines.join('\n');
}

/** Megabytes of private memory in the process that holds the page, its worker and its worklet. */
async function rendererMegabytes(browser) {
  const devtools = await browser.newBrowserCDPSession();
  const { processInfo } = await devtools.send('SystemInfo.getProcessInfo');
  await devtools.detach();
  const kilobytes = ({ id }) =>
    Number(
      process.platform === 'linux'
        ? /RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]
        : execFileSync('ps', ['-o', 'rss=', '-p', String(id)]),
    );
  return Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(kilobytes)) / 1024;
}

async function soak(minutes, editing) {
  const session = await launch();
  const page = await session.open();
  await play(page, version(1));
  await page.waitForTimeout(15_000);
  const before = await underruns(page);
  const memory = [];
  const start = Date.now();
  let evaluations = 0;
  for (let n = 2; Date.now() - start < minutes * 60_000; n++) {
    if (editing) {
      const outcome = await play(page, version(n));
      if (!outcome.ok) throw new Error(outcome.message);
      evaluations++;
    }
    memory.push(await rendererMegabytes(session.browser));
    await page.waitForTimeout(Math.max(0, start + (n - 1) * EVERY_MS - Date.now()));
  }
  const dropouts = (await underruns(page)) - before;
  if (page.errors.length) throw page.errors[0];
  await session.close();
  // Medians over a sixth of the run each, since memory rises and falls with garbage collection.
  const sixth = (k) =>
    percentile(
      memory.slice(Math.floor((k * memory.length) / 6), Math.floor(((k + 1) * memory.length) / 6)),
      0.5,
    );
  console.error(`MB by sixths of the run: ${[0, 1, 2, 3, 4, 5].map((k) => sixth(k).toFixed(1)).join(' ')}`);
  const growth = sixth(5) - sixth(1);
  return [evaluations, against(dropouts, dropouts === 0), against(`${growth.toFixed(1)} MB`, growth < 10)];
}

export async function run([minutes = 30, which]) {
  const rows = [];
  if (which !== 'still') rows.push(['with edits', ...(await soak(Number(minutes), true))]);
  if (which !== 'edits') rows.push(['with none', ...(await soak(Number(minutes), false))]);
  table(
    `${minutes} minutes in Chromium`,
    ['run', 'evaluations', 'underruns', 'memory growth, second sixth to last'],
    rows,
  );
}

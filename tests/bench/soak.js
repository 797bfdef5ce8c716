/**
 * Plays a set for half an hour with an evaluation every 2 s, then as long with none.
 * `soak [MINUTES [BUFFER_MS [edits | none]]]` changes the length and the page's buffer, and picks one run.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { launch, pasteAndPlay } from '../support/browser.js';
import { read } from './entrants.js';
import { against, table, watchHost } from './report.js';
import { underruns } from './trace.js';

const EVERY_MS = 2000;
const READINGS = 6;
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

/** Uncollected garbage moves the figure by tens of megabytes, so the page and its worker collect theirs first. */
async function settledMegabytes({ browser }, page) {
  const readings = [];
  for (let i = 0; i < 3; i++) {
    for (const realm of [page, ...page.workers()]) await realm.evaluate(() => globalThis.gc());
    await page.waitForTimeout(500);
    readings.push(await rendererMegabytes(browser));
  }
  return Math.min(...readings);
}

async function soak(minutes, bufferMs, editing) {
  const session = await launch(['--js-flags=--expose-gc']);
  const page = await session.open('', { serviceWorkers: 'allow' });
  await page.keyboard.press('Alt+d');
  await page.getByRole('combobox', { name: 'Buffer' }).selectOption(bufferMs);
  await page.reload();
  await pasteAndPlay(page, version(1));
  await page.waitForTimeout(15_000);
  const before = await underruns(page);
  const [start, hostShare] = [Date.now(), watchHost()];
  const memory = [];
  let [evaluations, most] = [0, 0];
  for (let n = 2; memory.length < READINGS; n++) {
    if (editing) {
      const outcome = await pasteAndPlay(page, version(n));
      if (!outcome.ok) throw new Error(outcome.message);
      evaluations++;
    }
    most = Math.max(most, await rendererMegabytes(session.browser));
    if (Date.now() - start >= ((memory.length + 1) * minutes * 60_000) / READINGS) {
      memory.push(await settledMegabytes(session, page));
      console.error(`${memory.at(-1).toFixed(0)} MB, ${(await underruns(page)) - before} underruns so far`);
    }
    await page.waitForTimeout(Math.max(0, start + (n - 1) * EVERY_MS - Date.now()));
  }
  const dropouts = (await underruns(page)) - before;
  if (page.errors.length) throw page.errors[0];
  await session.close();
  const growth = memory.at(-1) - memory[0];
  return [
    evaluations,
    against(dropouts, dropouts === 0),
    hostShare(),
    memory.map((mb) => mb.toFixed(0)).join(', '),
    against(`${growth.toFixed(1)} MB`, growth < 10),
    `${most.toFixed(0)} MB`,
  ];
}

export async function run([minutes = 30, bufferMs = '0', only]) {
  const rows = [];
  for (const name of only ? [only] : ['edits', 'none'])
    rows.push([`with ${name}`, ...(await soak(Number(minutes), bufferMs, name === 'edits'))]);
  table(
    `${minutes} minutes in Chromium, with ${Number(bufferMs) ? `a buffer of ${bufferMs} ms` : 'the shortest buffer'}`,
    [
      'run',
      'evaluations',
      'underruns',
      'time taken by the host',
      'MB after each sixth',
      'growth',
      'most, with garbage',
    ],
    rows,
  );
}

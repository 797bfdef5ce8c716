/** How soon an edit is heard, and what it costs the audio thread, in the real page. */
import { readdirSync } from 'node:fs';
import { launch, paste, pasteAndPlay } from '../support/browser.js';
import { read } from './entrants.js';
import { against, percentile, round, table, watchHost } from './report.js';
import { BLOCKS, SWAPS, traceAudio, underruns } from './trace.js';

const snippet = (name) => read(`../../snippets/${name}.ts`);

/** The piece with its last fractional number changed a little: a different edit for each n. */
function edited(text, n) {
  const code = text.replace(/\/\/.*/g, (comment) => ' '.repeat(comment.length));
  const number = [...code.matchAll(/\.\d+(?![\de])/g)].at(-1);
  const end = number ? number.index + number[0].length : 0;
  return number ? `${text.slice(0, end)}00${n + 1}${text.slice(end)}` : `${text}\nsine(${n})*0`;
}

async function mustPlay(page, text) {
  const outcome = await pasteAndPlay(page, text);
  if (!outcome.ok) throw new Error(outcome.message);
}

/** Milliseconds from the key going down to the first block of the new code. */
async function latency(page, text) {
  await paste(page, text);
  await page.waitForTimeout(250);
  await page.evaluate(async () => {
    const player = await window.starling.player();
    let pressed;
    const onKey = (event) => (pressed = Date.now() - (performance.now() - event.timeStamp));
    addEventListener('keydown', onKey, true);
    window.latency = new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error('The edit was never heard.')), 10_000);
      const off = player.on('swapped', ({ at }) => {
        off();
        removeEventListener('keydown', onKey, true);
        // The worklet's clock rounds down to the millisecond, as the page's did.
        resolve(at - pressed);
      });
    });
  });
  await page.keyboard.press('Control+Enter');
  await page.waitForTimeout(60);
  return page.evaluate(() => window.latency);
}

async function latencies(page, text, count) {
  await mustPlay(page, text);
  const times = [];
  for (let n = 0; n < count + 10; n++) times.push(await latency(page, edited(text, n)));
  return times.slice(10);
}

async function swapCost({ browser }, page) {
  const text = (n) => `x=saw(${55 + n}).lpf(900);x.delay(dup(13,i=>20+i/9)).mean()*.2+x*.1`;
  for (let n = 0; n < 10; n++) await latency(page, text(n));
  const megabytes = await page.evaluate(() => window.starling.playing.outcome.stateBytes / 2 ** 20);
  const edit = async (from) => {
    for (let n = from; n < from + 40; n++) await latency(page, text(n));
  };
  // Counted apart, since traced runs show underruns that untraced ones do not.
  const before = await underruns(page);
  await edit(10);
  const dropouts = (await underruns(page)) - before;
  const { swaps } = await traceAudio(browser, page, SWAPS, () => edit(50));
  return { megabytes, swaps, dropouts };
}

/** The slowest block of each piece, as a share of a block's time, over its start and two swaps. */
async function slowestBlocks({ browser }, page, names) {
  const blockMs = await page.evaluate(
    async () => 128_000 / (await window.starling.player()).context.sampleRate,
  );
  const mark = (name) => page.evaluate((text) => void performance.mark(text), name);
  const { blocksBetween } = await traceAudio(browser, page, BLOCKS, async () => {
    for (const name of names) {
      await pasteAndPlay(page, '');
      await page.waitForTimeout(100);
      await mark(`${name} from`);
      for (const text of [snippet(name), edited(snippet(name), 0), edited(snippet(name), 1)]) {
        await mustPlay(page, text.replace(/\bsync\(\d*\)|\bfade\([\d.]+\)/g, '0'));
        await page.waitForTimeout(300);
      }
      await mark(`${name} to`);
    }
  });
  return names.map((name) => ({
    name,
    share: Math.max(...blocksBetween(`${name} from`, `${name} to`)) / blockMs,
  }));
}

/** A virtual machine stalls now and then, and the trace counts that as work. So a piece that misses has two more tries. */
async function slowestBlocksOfAll(session, page) {
  const shares = new Map(
    readdirSync(new URL('../../snippets', import.meta.url)).map((file) => [
      file.replace(/\.ts$/, ''),
      Infinity,
    ]),
  );
  for (let attempt = 0; attempt < 3; attempt++) {
    const names = [...shares.keys()].filter((name) => shares.get(name) >= 0.5);
    if (attempt) console.error(`Trying again: ${names.join(', ') || 'none'}`);
    if (!names.length) break;
    for (const { name, share } of await slowestBlocks(session, page, names))
      shares.set(name, Math.min(share, shares.get(name)));
  }
  return [...shares].map(([name, share]) => ({ name, share })).sort((a, b) => b.share - a.share);
}

export async function run(only) {
  const session = await launch();
  const page = await session.open('', { serviceWorkers: 'allow' });
  const wanted = (name) => !only.length || only.includes(name);
  const rows = [];
  let hostShare;
  const report = (cells) => {
    rows.push([...cells, hostShare()]);
    hostShare = watchHost();
  };
  const summary = (times) =>
    `median ${round(percentile(times, 0.5))} ms, 95% under ${round(percentile(times, 0.95))} ms`;
  await mustPlay(page, snippet('raga'));
  // The page fetches its large files some seconds after the first sound.
  await page.waitForTimeout(15_000);
  hostShare = watchHost();

  if (wanted('latency')) {
    const tweet = await latencies(page, snippet('raga'), 60);
    report([
      'key press to new code, `raga`',
      'median under 20 ms, 95% under 40 ms',
      against(summary(tweet), percentile(tweet, 0.5) < 20 && percentile(tweet, 0.95) < 40),
    ]);
    const work = await latencies(page, snippet('constructing-realities'), 20);
    report([
      'the same, `constructing-realities`',
      'under 250 ms',
      against(summary(work), percentile(work, 0.95) < 250),
    ]);
  }
  if (wanted('swap')) {
    const { megabytes, swaps, dropouts } = await swapCost(session, page);
    const met = percentile(swaps, 0.95) < 1 && dropouts === 0;
    report([
      `audio-thread time for a swap, ${megabytes.toFixed(0)} MB kept`,
      'under 1 ms, no underrun',
      against(`${summary(swaps)}; ${dropouts} underruns in ${swaps.length} swaps`, met),
    ]);
  }
  if (wanted('blocks')) {
    const shares = await slowestBlocksOfAll(session, page);
    const worst = shares.slice(0, 5).map(({ name, share }) => `\`${name}\` ${Math.round(100 * share)}%`);
    report([
      `slowest block of ${shares.length} pieces, swaps included`,
      'under 50% of a block',
      against(worst.join(', '), shares[0].share < 0.5),
    ]);
  }
  table(
    `In the page, Chromium ${session.browser.version()}`,
    ['measure', 'goal', 'result', 'time taken by the host'],
    rows,
  );
  await session.close();
}

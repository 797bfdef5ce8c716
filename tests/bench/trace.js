/** What the audio thread spends, from Chromium's own trace: a worklet has no clock fine enough. */

export const BLOCKS = ['disabled-by-default-audio-worklet', 'blink.user_timing'];
export const SWAPS = [...BLOCKS, 'toplevel', 'v8.wasm'];

/**
 * Runs `during`, and gives the processor time in ms of each block, and of each swap: the task that receives
 * the plan and instantiates its modules, plus the block that moves the state and first calls the new code.
 */
export async function traceAudio(browser, page, categories, during) {
  await browser.startTracing(page, { categories });
  await during();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const thread = traceEvents.find((event) => event.name === 'AudioWorkletProcessor::Process');
  if (!thread) throw new Error('The trace holds no audio blocks; Chromium may have renamed its events.');
  const own = traceEvents
    .filter((event) => event.pid === thread.pid && event.tid === thread.tid && event.ph === 'X')
    .sort((a, b) => a.ts - b.ts);
  const named = (name) => own.filter((event) => event.name === name);
  // A virtual machine's processor time can overshoot the time that passed.
  const ms = (event) => Math.min(event.tdur ?? Infinity, event.dur) / 1000;
  const [blocks, instances] = [named(thread.name), named('wasm.SyncInstantiate')];
  const arrivals = named('SimpleWatcher::OnHandleReady').filter((task) =>
    instances.some(({ ts }) => ts >= task.ts && ts < task.ts + task.dur),
  );
  return {
    /** The blocks between two calls of `performance.mark` in the page. */
    blocksBetween(...marks) {
      const [from, to] = marks.map((mark) => traceEvents.find((event) => event.name === mark).ts);
      return blocks.filter(({ ts }) => ts >= from && ts < to).map(ms);
    },
    swaps: arrivals.map((task) => ms(task) + ms(blocks.find(({ ts }) => ts > task.ts))),
  };
}

/** The browser refreshes its count about once a second. */
export async function underruns(page) {
  await page.waitForTimeout(1100);
  return page.evaluate(async () => (await window.starling.player()).context.playbackStats.underrunEvents);
}

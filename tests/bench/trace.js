/** What the audio thread spends, from Chromium's own trace: a worklet has no clock fine enough. */

const CATEGORIES = ['disabled-by-default-audio-worklet', 'devtools.timeline', '__metadata'];

/** Runs `during`, and gives the audio thread's blocks and incoming messages, with start and processor time in ms. */
export async function traceAudio(browser, page, during) {
  await browser.startTracing(page, { categories: CATEGORIES });
  await during();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const isBlock = (event) => event.name === 'AudioWorkletProcessor::Process';
  const thread = traceEvents.find(isBlock);
  if (!thread) throw new Error('The trace holds no audio blocks; Chromium may have renamed its events.');
  const own = traceEvents
    .filter((event) => event.pid === thread.pid && event.tid === thread.tid && event.ph === 'X')
    .sort((a, b) => a.ts - b.ts);
  const times = (events) =>
    events.map((event) => ({ at: event.ts / 1000, ms: (event.tdur ?? event.dur) / 1000, event }));
  return {
    blocks: times(own.filter(isBlock)),
    messages: times(own.filter((event) => event.name === 'HandlePostMessage')),
    own,
  };
}

export const underruns = (page) =>
  page.evaluate(async () => (await window.starling.player()).context.playbackStats.underrunEvents);

import { chromium } from 'playwright-core';
import { serve } from './cli.js';
import { QUIET, findChromium } from './find-browser.js';

/** Chromium with the built editor being served. `args` are extra switches. */
export async function launch(args = []) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: [...QUIET, ...args] });
  const server = await serve();
  return {
    browser,
    url: server.url,
    /** A page in a fresh profile, which keeps no offline copy unless asked. Its uncaught errors gather in `page.errors`. */
    async open(path = '', options = {}) {
      const usual = { viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' };
      const context = await browser.newContext({ ...usual, ...options });
      const page = Object.assign(await context.newPage(), { errors: [] });
      page.on('pageerror', (error) => page.errors.push(error));
      await page.goto(server.url + path);
      await page.waitForSelector('.cm-content');
      return page;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Replaces the editor's text. */
export async function type(page, text) {
  await page.locator('.cm-content').first().focus();
  await page.keyboard.press('Control+a');
  await page.keyboard.insertText(text);
}

/** Presses `keys`, and gives the outcome of the evaluation that follows. */
export async function press(page, keys = 'Control+Enter') {
  await page.evaluate(() => {
    window.nextOutcome = new Promise((resolve) => {
      const off = window.starling.on('evaluated', ({ outcome }) => {
        off();
        resolve(outcome);
      });
    });
  });
  await page.keyboard.press(keys);
  return page.evaluate(() => window.nextOutcome);
}

export async function play(page, text) {
  await type(page, text);
  return press(page);
}

/** The next report that the page draws. */
export const nextStatus = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        const off = window.starling.on('frame', ({ bpm, beats }) => {
          off();
          resolve({ bpm, beats });
        });
      }),
  );

const TAP = `registerProcessor('tap', class extends AudioWorkletProcessor {
  process([input]) { if (input.length) this.port.postMessage(input); return true; }
});`;

/** Starts to record the worklet's output. Gives a function that waits for `seconds` more and returns all so far. */
export async function listen(page) {
  await page.evaluate(async (source) => {
    const { context, output } = await window.starling.player();
    if (!window.tap) {
      await context.audioWorklet.addModule(
        URL.createObjectURL(new Blob([source], { type: 'text/javascript' })),
      );
      window.tap = new AudioWorkletNode(context, 'tap', { numberOfOutputs: 0 });
      output.connect(window.tap);
    }
    window.heard = [];
    window.tap.port.onmessage = ({ data }) => window.heard.push(data);
  }, TAP);
  return async (seconds = 0) => {
    const { sr, channels } = await page.evaluate(async (more) => {
      const { sampleRate } = window.tap.context;
      const wanted = window.heard.length + (more * sampleRate) / 128;
      while (window.heard.length < Math.max(1, wanted))
        await new Promise((resolve) => setTimeout(resolve, 20));
      const encode = (block) => String.fromCharCode(...new Uint8Array(block.buffer));
      return {
        sr: sampleRate,
        channels: window.heard[0].map((_, c) =>
          btoa(window.heard.map((blocks) => encode(blocks[c])).join('')),
        ),
      };
    }, seconds);
    const decoded = channels.map(
      (text) => new Float32Array(Uint8Array.from(Buffer.from(text, 'base64')).buffer),
    );
    return { sr, channels: decoded, left: decoded[0] };
  };
}

/** Like `type`, but by pasting. Typing over a whole text keeps its old elements alive in the browser's own undo list. */
export async function paste(page, text) {
  await page.locator('.cm-content').first().focus();
  await page.keyboard.press('Control+a');
  await page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    document.activeElement.dispatchEvent(
      new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
    );
  }, text);
}

export async function pasteAndPlay(page, text) {
  await paste(page, text);
  return press(page);
}

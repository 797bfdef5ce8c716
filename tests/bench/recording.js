/** Feeds an hour of stereo to the built recorder's writer as fast as it takes it, and watches the browser's memory (Linux). */
import { createReadStream, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { chromium } from 'playwright-core';
import { ROOT, serve, workspace } from '../support/cli.js';
import { findChromium } from '../support/find-browser.js';

const [SECONDS, RATE, BLOCK] = [3600, 48000, 16384];
const BLOCKS = Math.ceil((SECONDS * RATE) / BLOCK);

/** Memory of the processes on this profile, leaving out the file cache, in MB. */
function memoryOf(profile) {
  const read = (pid, name) => readFileSync(`/proc/${pid}/${name}`, 'utf8');
  let kilobytes = 0;
  for (const pid of readdirSync('/proc').filter(Number)) {
    try {
      if (read(pid, 'cmdline').includes(profile))
        kilobytes += Number(/RssAnon:\s+(\d+)/.exec(read(pid, 'status'))[1]);
    } catch {
      // It has just ended.
    }
  }
  return Math.round(kilobytes / 1024);
}

/** Runs in the page. */
function record({ script, sr, frames, blocks }) {
  const writer = new Worker(`assets/${script}`, { type: 'module' });
  const { port1, port2 } = new MessageChannel();
  const channels = [0.25, -0.25].map((level) => new Float32Array(frames).fill(level));
  let sent = 0;
  const send = () => sent < blocks && port2.postMessage({ channels, frames, isLast: ++sent === blocks });
  writer.postMessage({ name: 'hour.wav', format: { sr, channels: 2, bits: 24 }, port: port1 }, [port1]);
  writer.onmessage = ({ data }) => {
    if (data.type === 'progress') return send();
    Object.assign(document.createElement('a'), {
      href: URL.createObjectURL(data.file),
      download: 'hour.wav',
    }).click();
  };
  for (let ahead = 0; ahead < 32; ahead++) send();
}

const [profile, server] = [workspace(), await serve()];
const context = await chromium.launchPersistentContext(profile.folder, { executablePath: findChromium() });
try {
  const page = await context.newPage();
  await page.goto(`${server.url}icon-192.png`);
  const script = readdirSync(join(ROOT, 'dist/editor/assets')).find((name) => /^writer.*\.js$/.test(name));
  const readings = [memoryOf(profile.folder)];
  const timer = setInterval(() => readings.push(memoryOf(profile.folder)), 500).unref();
  const download = page.waitForEvent('download', { timeout: 600_000 });
  await page.evaluate(record, { script, sr: RATE, frames: BLOCK, blocks: BLOCKS });
  const path = await (await download).path();
  clearInterval(timer);

  const { size } = statSync(path);
  const [header, end] = await Promise.all(
    [{ end: 43 }, { start: size - 3 }].map((part) => buffer(createReadStream(path, part))),
  );
  const isWhole =
    size === 44 + BLOCKS * BLOCK * 6 &&
    header.readUInt32LE(40) === size - 44 &&
    end.readIntLE(0, 3) === -(2 ** 21);
  if (!isWhole) throw new Error(`The file is not whole: ${size} bytes.`);
  console.log(
    `${SECONDS} s, ${Math.round(size / 1e6)} MB saved; the browser went from ${readings[0]} MB to at most ${Math.max(...readings)} MB.`,
  );
} finally {
  await context.close();
  server.close();
  profile.remove();
}

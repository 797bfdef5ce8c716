import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { tone, wav } from '../devices/files.js';
import { drop, plugMidi, watchMicrophone } from '../devices/page.js';
import { hanging } from '../devices/rig.js';
import { launch, listen, nextStatus, play, press } from '../support/browser.js';
import { workspace } from '../support/cli.js';
import { component, peak } from '../support/measure.js';

const room = workspace({ 'room.wav': wav([tone(700, 2, 48000, 0.25)], { bits: 16 }) });
let session;
let page;

beforeAll(async () => {
  session = await launch([
    '--use-fake-ui-for-media-stream',
    '--use-fake-device-for-media-stream',
    `--use-file-for-fake-audio-capture=${join(room.folder, 'room.wav')}`,
  ]);
});
afterEach(async () => {
  const { errors } = page;
  await page.context().close();
  expect(errors).toEqual([]);
});
afterAll(async () => {
  await session?.close();
  room.remove();
});

const poll = (script) => expect.poll(() => page.evaluate(script));
const notices = () => expect.poll(() => page.locator('#notices').innerText());
const click = (name) => page.getByRole('button', { name, exact: true }).click();
const emit = (...messages) =>
  page.evaluate((all) => all.forEach((bytes) => window.keyboard.emit(bytes)), messages);
const trackStates = () => poll(() => window.tracks.map((track) => track.readyState));

/** Waits until a stretch of the output has a sine of this frequency and level. */
const hears = (hz, level, channel = 0) =>
  expect
    .poll(async () => {
      const { channels, sr } = await (await listen(page))(0.1);
      return component(channels[channel], hz, sr).amplitude;
    })
    .toBeCloseTo(level, 2);

async function playLink(text) {
  await page.evaluate((piece) => window.starling.load({ text: piece, from: 'link' }), text);
  expect(await press(page)).toMatchObject({ ok: true });
}

describe('the microphone', () => {
  test('it is heard unprocessed, shown, and released by an edit or a stop', async () => {
    await watchMicrophone((page = await session.open()));
    await play(page, 'input()');
    await hears(700, 0.25);
    expect(await page.evaluate(() => window.tracks[0].getSettings())).toMatchObject({
      echoCancellation: false,
      noiseSuppression: false,
      autoGainControl: false,
    });
    expect(await page.locator('#status').innerText()).toContain('Microphone on');
    await play(page, 'input()*.5');
    await trackStates().toEqual(['live']);
    await play(page, 'sine(200)*.1');
    await trackStates().toEqual(['ended']);
    expect(await page.locator('#status').innerText()).not.toContain('Microphone');

    await play(page, 'input()');
    await page.keyboard.press('Alt+d');
    await page.getByRole('combobox', { name: 'Input' }).selectOption({ label: 'Fake Audio Input 2' });
    await poll(() => window.tracks.at(-1).label).toBe('Fake Audio Input 2');
    await page.keyboard.press('Alt+.');
    await trackStates().toEqual(['ended', 'ended', 'ended']);
  });

  test('a link needs a yes, each link its own, and an optional input waits for the switch', async () => {
    await watchMicrophone((page = await session.open()));
    await playLink('input()+sine(200)*.1');
    await hears(200, 0.1);
    await trackStates().toEqual([]);
    await click('Allow');
    await hears(700, 0.25);
    await playLink('input()+sine(300)*.1');
    await trackStates().toEqual(['ended']);
    await click('Play without');

    await page.evaluate(() => window.starling.load({ text: '', from: 'own' }));
    await play(page, 'x=input(0,{ask:false});x.on?x:sine(400)*.1');
    await hears(400, 0.1);
    await trackStates().toEqual(['ended']);
    await click('Microphone off');
    await hears(700, 0.25);
  });

  test('a refusal, and a browser with no MIDI, each get a line while the rest plays', async () => {
    page = await session.open();
    await page.evaluate(() => {
      navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('', 'NotAllowedError'));
      navigator.requestMIDIAccess = undefined;
    });
    await play(page, 'note(440);input()+sine(200)*(.1+cc(1))');
    await notices().toMatch(/microphone cannot be opened: the browser was refused/);
    await notices().toMatch(/no Web MIDI/);
    await hears(200, 0.1);
    await page.evaluate(() => {
      navigator.requestMIDIAccess = () => Promise.reject(new DOMException('', 'NotAllowedError'));
    });
    await page.keyboard.press('Alt+d');
    await click('Try again');
    await notices().toMatch(/refused permission to use MIDI/);
  });
});

describe('MIDI', () => {
  test('it is asked for only when needed; keys and knobs sound, and last through an edit', async () => {
    await plugMidi((page = await session.open()));
    await play(page, 'sine(100)*.1');
    await hears(100, 0.1);
    expect(await page.evaluate(() => window.midiRequests)).toBe(0);
    await play(page, 'k=keys(4);sum(sine(k)*k.gate)*cc(7)*.2');
    await hears(100, 0);
    await emit([0x90, 69, 100], [0xb0, 7, 127]);
    await hears(440, 0.2);
    await play(page, 'k=keys(6);sum(sine(k*2)*k.gate)*cc(7)*.3');
    await hears(880, 0.3);
    await emit([0x90, 69, 0]);
    await hears(880, 0);
    await play(page, "sine(100)*cc(1,1,{device:'Launch'})");
    await notices().toMatch(/no MIDI input 'Launch', only Keys/);
  });

  test('a link sends only after a yes; its clock needs no page timer, and a stop ends its notes', async () => {
    await plugMidi((page = await session.open()));
    await playLink('bpm(300);clockout();note([220,330],beat(),1,1,{length:9});sine(100)*.1');
    await hears(100, 0.1);
    expect(await page.evaluate(() => window.midiRequests)).toBe(0);
    await click('Allow');
    await poll(() => window.synth.some(({ bytes }) => bytes[0] === 0xfa)).toBe(true);

    // Stricter than a hidden tab, whose timers only slow down.
    const first = await page.evaluate(() => {
      const { setTimeout, requestAnimationFrame } = window;
      window.wake = () => Object.assign(window, { setTimeout, requestAnimationFrame });
      window.setTimeout = window.requestAnimationFrame = () => 0;
      return window.stamped.length;
    });
    await poll(() => window.stamped.length).toBeGreaterThan(first + 200);
    const sent = await page.evaluate((from) => (window.wake(), window.stamped.slice(from)), first);
    const stamps = sent.filter(({ bytes }) => bytes[0] === 0xf8).map(({ at }) => at);
    const gaps = stamps.slice(1).map((at, i) => at - stamps[i]);
    expect(gaps.sort((a, b) => a - b)[gaps.length >> 1]).toBeCloseTo(60_000 / 300 / 24, 0);

    await page.keyboard.press('Alt+.');
    await poll(() => window.synth.some(({ bytes }) => bytes[0] === 0xfc)).toBe(true);
    expect(hanging(await page.evaluate(() => window.stamped))).toEqual([]);
  });

  test('a clock coming in places and stops the transport', async () => {
    await plugMidi((page = await session.open()));
    await play(page, 'clockin();sine(100)*.1');
    await hears(100, 0.1);
    await emit([0xf2, 0, 4], [0xfb], [0xf8], [0xfc]);
    await expect.poll(async () => (await nextStatus(page)).bpm).toBeCloseTo(0, 6);
    expect(Math.floor((await nextStatus(page)).beats)).toBe(128);
    await page.getByText('Waiting for MIDI start').waitFor();
  });

  test('a learnt knob moves its slider and the text, after an edit and after a reload', async () => {
    await plugMidi((page = await session.open()));
    await play(page, 'sine(slider(200,100,800))*.1');
    await page.keyboard.press('Alt+k');
    await hears(200, 0.1);
    await emit([0xb2, 21, 127]);
    await hears(800, 0.1);
    expect(await page.evaluate(() => window.starling.text)).toBe('sine(slider(800,100,800))*.1');
    await play(page, 'sine(50)*slider(0)\nsine(slider(800,300,900))*.2');
    await emit([0xb2, 22, 64], [0xb2, 21, 0]);
    await hears(300, 0.2);

    await page.reload();
    await plugMidi(page);
    await play(page, 'sine(slider(500,300,900))*.2');
    await hears(500, 0.2);
    await emit([0xb2, 21, 127]);
    await hears(900, 0.2);
  });
});

test('dropped files of every kind play by name after a reload, and a broken one is named', async () => {
  page = await session.open();
  const kinds = ['16.aiff', '24.flac', 'layer3.mp3', 'vorbis.ogg', 'opus.opus'];
  const sound = (kind) => readFileSync(new URL(`../devices/sounds/tones-${kind}`, import.meta.url));
  const files = Object.fromEntries(kinds.map((kind) => [kind, sound(kind)]));
  await drop(page, {
    ...files,
    "<b>it's.wav": wav([tone(250, 1, 32000)], { sr: 32000 }),
    'bad.wav': 'words',
  });
  await notices().toMatch(/bad\.wav cannot be read: it is not WAV/);
  await page.reload();
  await page.waitForSelector('.cm-content');
  expect(await play(page, "sample('bad')")).toMatchObject({ message: /no sample 'bad'\. Drop the file/ });
  const lengths = kinds.map((kind) => `sample('${kind}').seconds`).join('+');
  await play(page, `sample("<b>it's",1,1,{loop:1})*.2+sine(1000*(${lengths}))*.3`);
  await hears(250, 0.1);
  await hears(1000, 0.3);

  await page.keyboard.press('Alt+Shift+d');
  await click("Delete <b>it's.wav");
  await click("Delete <b>it's.wav");
  await expect.poll(() => page.locator('dialog li').count()).toBe(kinds.length);
});

describe('the output', () => {
  test('a longer buffer is used from the next load', async () => {
    page = await session.open();
    const latency = () => page.evaluate(async () => (await window.starling.player()).context.baseLatency);
    expect(await latency()).toBeLessThan(0.03);
    await page.keyboard.press('Alt+d');
    await page.getByRole('combobox', { name: 'Buffer' }).selectOption('100');
    await notices().toMatch(/once you reload/);
    await page.reload();
    await play(page, 'sine(200)*.1');
    await hears(200, 0.1);
    expect(await latency()).toBeCloseTo(0.1, 1);
  });

  test('a chosen device is used, the default stands in while it is away, and channels are counted', async () => {
    page = await session.open();
    await play(page, 'sine(200)*.1;(sine(300)*.2).out(5)');
    await notices().toMatch(/plays on 6 channels and this output has 2/);
    const sink = () => poll(async () => (await window.starling.player()).context.sinkId);
    await page.evaluate(() => navigator.mediaDevices.getUserMedia({ audio: true }).then(() => undefined));
    await page.keyboard.press('Alt+d');
    const [id] = await page
      .getByRole('combobox', { name: 'Output' })
      .selectOption({ label: 'Fake Audio Output 1' });
    await sink().toBe(id);
    await hears(200, 0.1);

    await page.evaluate(() => {
      navigator.mediaDevices.enumerateDevices = async () => [];
      navigator.mediaDevices.dispatchEvent(new Event('devicechange'));
    });
    await sink().toBe('');
    await notices().toMatch(/goes to the default one/);

    // It comes back, as a device of eight channels.
    await page.evaluate(async () => {
      const { destination } = (await window.starling.player()).context;
      Object.defineProperties(destination, {
        maxChannelCount: { value: 8 },
        channelCount: { value: 2, writable: true },
      });
      delete navigator.mediaDevices.enumerateDevices;
      navigator.mediaDevices.dispatchEvent(new Event('devicechange'));
    });
    await sink().toBe(id);
    await notices().not.toMatch(/channels|default/);
    await hears(300, 0.2, 5);
    expect(peak((await (await listen(page))(0.1)).channels[4])).toBe(0);
  });

  test('a suspended context comes back by itself, or says why not', async () => {
    page = await session.open();
    await play(page, 'sine(200)*.1');
    await hears(200, 0.1);
    await page.evaluate(async () => (window.audio = (await window.starling.player()).context).suspend());
    await poll(() => window.audio.state).toBe('running');

    await page.evaluate(() => {
      window.audio.resume = () => Promise.reject(new Error('Not now.'));
      Object.defineProperty(window.audio, 'state', { value: 'interrupted', configurable: true });
      return window.audio.suspend();
    });
    await notices().toMatch(/another app has taken the sound/);
    await page.evaluate(() => delete window.audio.resume && delete window.audio.state);
    await hears(200, 0.1);
    await notices().not.toMatch(/taken the sound/);
  });
});

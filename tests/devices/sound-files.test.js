/** The files in `sounds` are ffmpeg's encodings of 0.2 s at 44.1 kHz: 0.5·sin 441 Hz left, 0.25·sin 1 kHz right. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readAudio } from '../../runtime/audio/read.ts';
import { nodeBinaries } from '../../runtime/node/binaries.ts';
import { between, dB, peak, worstError } from '../support/measure.js';
import { tone, wav } from './files.js';

const read = (bytes, sr = 48000) => readAudio(bytes, sr, nodeBinaries);
const fixture = (name) => readFileSync(new URL(`sounds/tones-${name}`, import.meta.url));
const ENCODED = [
  ['16.aiff', 44100, 2 ** -15],
  ['16.flac', 44100, 2 ** -15],
  ['24.flac', 44100, 2 ** -22],
  ['flac.oga', 44100, 2 ** -15],
  // One sample early or late would be 0.03 out.
  ['layer3.mp3', 44100, 0.028],
  ['vorbis.ogg', 44100, 0.02],
  ['opus.opus', 48000, 0.02],
];

test.each([
  { bits: 8 },
  { bits: 16 },
  { bits: 24 },
  { bits: 32, float: false },
  { bits: 32 },
  { bits: 64 },
  { bits: 24, extensible: true },
  { bits: 32, extensible: true },
])('WAV %j is read to half a step, in five channels', async (format) => {
  const channels = [100, 200, 300, 400, 500].map((hz) => tone(hz, 0.0101, 48000, 0.9));
  const decoded = await read(wav(channels, format));
  expect(decoded.map((channel) => channel.length)).toEqual(Array(5).fill(485));
  decoded.forEach((channel, c) =>
    expect(worstError(channel, channels[c])).toBeLessThanOrEqual(2 ** -format.bits + 2 ** -23),
  );
});

test.each(ENCODED)('%s has its exact length, with no delay', async (name, sr, limit) => {
  const expected = [tone(441, 0.2, sr), tone(1000, 0.2, sr, 0.25)];
  const decoded = await read(fixture(name), sr);
  expect(decoded.map((channel) => channel.length)).toEqual([0.2 * sr, 0.2 * sr]);
  const middle = (x) => between(x, 0.03, 0.17, sr);
  decoded.forEach((channel, c) =>
    expect(worstError(middle(channel), middle(expected[c]))).toBeLessThan(limit),
  );
});

test.each([
  [8000, 48000, 3000],
  [44100, 48000, 18000],
  [48000, 44100, 1000],
  [192000, 48000, 18000],
  [22051, 96000, 5000],
])('from %i to %i Hz, a sine at %i Hz keeps its time and level to −80 dB', async (from, to, hz) => {
  const [converted] = await read(wav([tone(hz, 1, from)], { sr: from }), to);
  expect(converted).toHaveLength(to);
  const middle = (x) => between(x, 0.05, 0.95, to);
  expect(dB(worstError(middle(converted), middle(tone(hz, 1, to))) / 0.5)).toBeLessThan(-80);
});

test('what the lower rate cannot hold is removed, not folded back', async () => {
  const [converted] = await read(wav([tone(26000, 0.3, 96000, 1)], { sr: 96000 }));
  expect(dB(peak(between(converted, 0.05, 0.25)))).toBeLessThan(-90);
});

test('a broken file is refused with the reason', async () => {
  const good = wav([tone(100, 0.1, 48000)]);
  await expect(read(Buffer.alloc(0))).rejects.toThrow('it is empty');
  await expect(read(Buffer.from('just some words'))).rejects.toThrow('not WAV, AIFF, FLAC, MP3 or Ogg');
  await expect(read(good.subarray(0, 3000))).rejects.toThrow('cut short');
  await expect(read(wav([new Float32Array(0)]))).rejects.toThrow('no sound');
  await expect(read(wav([tone(100, 0.1, 48000)], { sr: 0 }))).rejects.toThrow('rate as 0 Hz');
  await expect(read(fixture('16.flac').subarray(0, 2000))).rejects.toThrow('damaged FLAC');
  await expect(read(fixture('vorbis.ogg').subarray(0, -100))).rejects.toThrow('cut short');
  for (const [name] of ENCODED)
    await expect(read(fixture(name).subarray(0, 50)), name).rejects.toThrow(/^it /);
});

test('NaN in a float file becomes silence', async () => {
  expect([...(await read(wav([Float32Array.of(0.5, NaN, Infinity)])))[0]]).toEqual([0.5, 0, 0]);
});

import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { readMidiFile } from '../../runtime/midi/read-file.ts';
import { writeMidiFile } from '../../runtime/midi/write-file.ts';
import { midiFile, tempo } from './files.js';

const SR = 48000;
const timed = ({ messages }) => messages.map(({ frame, bytes }) => [frame / SR, ...bytes]);

test('type 1: the tempo map of one track times the others; running status and bends are read', () => {
  const conductor = [
    [0, ...tempo(60)],
    [480, ...tempo(240)],
  ];
  const notes = [
    [240, 0x91, 60, 100],
    [720, 60, 0],
    [0, 0xe1, 1, 96],
    [480, 0xb1, 7, 9],
  ];
  expect(timed(readMidiFile(midiFile([conductor, notes]), SR))).toEqual([
    [0.5, 0x91, 60, 100],
    [1.25, 0x81, 60, 0],
    [1.25, 0xe1, 1, 96],
    [1.5, 0xb1, 7, 9],
  ]);
});

test('type 0 with no tempo is at 120 bpm, and film time ignores tempo', () => {
  expect(timed(readMidiFile(midiFile([[[960, 0x90, 60, 1]]]), SR))).toEqual([[1, 0x90, 60, 1]]);
  const film = midiFile(
    [
      [
        [0, ...tempo(33)],
        [500, 0x90, 60, 1],
      ],
    ],
    { division: ((256 - 25) << 8) | 40 },
  );
  expect(timed(readMidiFile(film, SR))).toEqual([[0.5, 0x90, 60, 1]]);
});

test('a file that is cut anywhere, is of type 2 or is no MIDI is refused with the reason', () => {
  const whole = midiFile([
    [[0, ...tempo(90)]],
    [
      [0, 0x90, 60, 100],
      [480, 0x80, 60, 0],
    ],
  ]);
  for (let length = 4; length < whole.length - 1; length++)
    expect(() => readMidiFile(whole.subarray(0, length), SR), `${length} bytes`).toThrow('damaged MIDI');
  expect(() => readMidiFile(midiFile([[]], { format: 2 }), SR)).toThrow('type 2');
  expect(() => readMidiFile(Buffer.from('hello'), SR)).toThrow('not a MIDI file');
});

test('written notes keep their times for an hour, through a thousand changes of tempo', () => {
  const tempos = Array.from({ length: 1000 }, (_, i) => ({
    frame: i * 172_801,
    bpm: 100 + 40 * Math.sin(i),
  }));
  const messages = Array.from({ length: 500 }, (_, i) => ({
    frame: i * 345_007,
    device: '',
    bytes: [0x90, 60, 1],
  }));
  const file = writeMidiFile({ messages, tempos }, SR, 3600 * SR);
  const errors = readMidiFile(file, SR).messages.map(
    ({ frame }, i) => Math.abs(frame - messages[i].frame) / SR,
  );
  expect([parseMidi(file).header.format, errors.length]).toEqual([0, 500]);
  expect(Math.max(...errors)).toBeLessThan(0.0003);
});

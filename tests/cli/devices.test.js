import { readFileSync } from 'node:fs';
import { parseMidi } from 'midi-file';
import { afterAll, expect, test } from 'vitest';
import { midiFile, tempo, tone, wav } from '../devices/files.js';
import { readWav, workspace } from '../support/cli.js';
import { between, frequency, peak, triggers, worstError } from '../support/measure.js';

const sound = (name) => readFileSync(new URL(`../devices/sounds/tones-${name}`, import.meta.url));
const files = workspace({
  'a.flac': sound('16.flac'),
  'b.mp3': sound('layer3.mp3'),
  'c.ogg': sound('vorbis.ogg'),
  'in.wav': wav([tone(300, 0.2, 48000)]),
  'bad.wav': 'not a sound',
  'in.mid': midiFile([
    [
      [0, ...tempo(60)],
      [480, ...tempo(240)],
    ],
    [
      [240, 0x90, 69, 127],
      [720, 0x80, 69, 0],
    ],
  ]),
});
afterAll(() => files.remove());

const run = (text, ...flags) =>
  files.run(['render', '-', '-o', 'out.wav', '--raw', '--seconds', '1.9', ...flags], text);
function rendered(...args) {
  expect(run(...args)).toMatchObject({ status: 0, stderr: '' });
  return readWav(files.read('out.wav')).channels;
}

test('--in and --midi feed the piece, whose samples are found beside it', () => {
  const text = "clockin();[input(),keys(1).gate,beat(),['a','b','c'].map(n=>sample(n)[0])]";
  const [heard, gate, beats, ...samples] = rendered(text, '--in', 'in.wav', '--midi', 'in.mid');
  expect(worstError(heard.subarray(0, 9600), tone(300, 0.2, 48000))).toBe(0);
  expect(peak(between(heard, 0.2))).toBe(0);
  expect([gate.indexOf(1), gate.lastIndexOf(1)]).toEqual([24000, 59999]);
  expect(triggers(beats)).toEqual([0, 48000, 60000, 72000, 84000]);
  expect(samples.map((x) => Math.round(frequency(between(x, 0.02, 0.18))))).toEqual([441, 441, 441]);
});

test('--midi-out writes notes on the beats of its tempo map, and ends them all', () => {
  rendered('bpm(time<1?120:200);note(440,beat());note(110,1,1,2)', '--midi-out', 'out.mid');
  const { header, tracks } = parseMidi(files.read('out.mid'));
  const beatsOf = (track, type) => {
    let tick = 0;
    const placed = track.map((event) => ({
      ...event,
      beat: (tick += event.deltaTime) / header.ticksPerBeat,
    }));
    return placed.filter((event) => event.type === type).map(({ beat }) => beat);
  };
  const tempos = tracks[0]
    .filter(({ type }) => type === 'setTempo')
    .map((event) => event.microsecondsPerBeat);
  expect([header.format, tempos[0], tempos.at(-1)]).toEqual([1, 500_000, 300_000]);
  expect(beatsOf(tracks[1], 'noteOn')).toEqual([0, 1, 2, 3, 4].map((beat) => expect.closeTo(beat, 1)));
  expect(beatsOf(tracks[2], 'noteOff')).toEqual([expect.closeTo(5, 2)]);
});

test.each([
  ["\n sample('bad')", [], /^<stdin>:2:9: The sample bad\.wav cannot be read: it is not WAV/],
  ['input()', ['--in', 'none.wav'], /^none\.wav:1:1: It cannot be read: there is no such file/],
  ['keys()', ['--midi', 'bad.wav'], /^bad\.wav:1:1: It cannot be read: it is not a MIDI file/],
  ['note(440)', ['--midi-out', 'none/out.mid'], /^none\/out\.mid:1:1: It cannot be written/],
])('%j with %j fails, naming the file', (text, flags, message) => {
  expect(run(text, ...flags)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

/** `--midi` and `--midi-out`. */
import { readFile, writeFile } from 'node:fs/promises';
import { BLOCK } from '../../src/dsp/memory-map.ts';
import { DEFAULT_BPM } from '../../src/limits.ts';
import type { MidiMessage } from '../midi/messages.ts';
import { readMidiFile } from '../midi/read-file.ts';
import { writeMidiFile } from '../midi/write-file.ts';
import type { OfflinePlayer } from '../offline.ts';
import type { Addon } from './addon.ts';
import { fileError } from './failure.ts';

/** How often the piece's tempo is noted for the file's tempo map. */
const TEMPO_FRAMES = 8 * BLOCK;

export async function midiInAddon(file: string, sr: number): Promise<Addon> {
  const { messages, tempos } = await readFile(file)
    .then((bytes) => readMidiFile(bytes, sr))
    .catch((error: unknown) => {
      throw fileError(file, 'read', error);
    });
  let [message, tempo] = [0, 0];
  return {
    before({ engine }, frames) {
      while (tempos[tempo + 1]?.frame <= engine.frame) tempo++;
      engine.midi.clock.lead(tempos[tempo].bpm);
      while (messages[message]?.frame < engine.frame + frames) engine.midi.schedule(messages[message++]);
      return Math.min(frames, (tempos[tempo + 1]?.frame ?? Infinity) - engine.frame);
    },
  };
}

export async function midiOutAddon(file: string, { engine }: OfflinePlayer): Promise<Addon> {
  const write = (bytes: Uint8Array): Promise<void> =>
    writeFile(file, bytes).catch((error: unknown) => {
      throw fileError(file, 'written', error);
    });
  // A path that cannot be written is better found out before a long render than after it.
  await write(new Uint8Array());
  const { midi, transport, options } = engine;
  const messages: MidiMessage[] = [];
  const tempos: { frame: number; bpm: number }[] = [];
  let beats = 0;
  midi.output.send = (message) => messages.push(message);
  return {
    before: (_, frames) => Math.min(frames, TEMPO_FRAMES),
    after(_, frames) {
      const mean = ((transport.beats - beats) * 60 * options.sr) / frames;
      const bpm = Math.abs(mean - transport.bpm) < 1e-4 ? transport.bpm : mean;
      if (bpm !== tempos.at(-1)?.bpm) tempos.push({ frame: engine.frame - frames, bpm });
      beats = transport.beats;
    },
    finish() {
      midi.output.stop(engine.frame);
      if (!tempos.length) tempos.push({ frame: 0, bpm: DEFAULT_BPM });
      return write(writeMidiFile({ messages, tempos }, options.sr, engine.frame));
    },
  };
}

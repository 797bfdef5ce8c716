/** `--midi` and `--midi-out`. */
import { readFile, writeFile } from 'node:fs/promises';
import { BLOCK } from '../../src/dsp/memory-map.ts';
import type { MidiMessage } from '../midi/messages.ts';
import { readMidiFile } from '../midi/read-file.ts';
import { writeMidiFile } from '../midi/write-file.ts';
import type { OfflinePlayer } from '../offline.ts';
import type { Addon } from './addon.ts';
import { fileError } from './failure.ts';

/** How often the piece's tempo is noted for the file's tempo map. */
const TEMPO_FRAMES = 8 * BLOCK;
const SLACK_FRAMES = 4;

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
      // The tempo that would bring the file's beats level with the piece's, used once they are apart.
      const level = ((transport.beats - beats) * 60 * options.sr) / frames;
      const near = Math.abs(level - transport.bpm) * frames <= SLACK_FRAMES * transport.bpm;
      const bpm = near ? transport.bpm : level;
      if (bpm !== tempos.at(-1)?.bpm) tempos.push({ frame: engine.frame - frames, bpm });
      beats += (bpm * frames) / (60 * options.sr);
    },
    finish() {
      midi.output.stop(engine.frame);
      return write(writeMidiFile({ messages, tempos }, options.sr, engine.frame));
    },
  };
}

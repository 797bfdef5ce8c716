/** Recorded sound, as units see it. */
import { Table } from '../dsp/kernel.ts';

export class Sound {
  /** One channel after another. */
  readonly table: Table;
  readonly frames: number;
  readonly channels: number;

  /** `key` must change when the sound does. */
  constructor(key: string, channels: readonly Float32Array[]) {
    this.frames = channels[0].length;
    this.channels = channels.length;
    const data = new Float32Array(this.frames * this.channels);
    channels.forEach((channel, c) => data.set(channel, c * this.frames));
    this.table = new Table(key, data);
  }

  toJSON(): string {
    return this.table.key;
  }
}

/** A host's sound files. */
export interface SampleLookup {
  /** Gives undefined if there is no such file. Rejects, with a sentence that names it, if it is broken. */
  load(name: string, sr: number): Promise<Sound | undefined>;
  /** A sentence on how to supply one that is missing. */
  readonly advice: string;
}

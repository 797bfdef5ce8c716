/** Sends all probes' cells as one array, since the audio thread pays for every object that it makes or posts. */
import type { Probe } from '../../src/compiler/program.ts';
import { CELL } from '../../src/compiler/statement.ts';

type Contents = readonly (readonly [uid: number, name: string, length: number])[];

export interface Pack {
  readonly values: Float64Array<ArrayBuffer>;
  /** What the values are; sent only when that has changed. */
  readonly contents?: Contents;
}

export class Packer {
  private probes: readonly Probe[] | undefined;
  private sources = new Int32Array(0);
  /** Posting copies it, so the same one is filled again: freeing thousands of buffers stalls the audio thread. */
  private values = new Float64Array(0);

  pack(cells: Float64Array, probes: readonly Probe[]): Pack {
    const contents = probes === this.probes ? undefined : this.index(probes);
    const { values } = this;
    for (let i = 0; i < values.length; i++) values[i] = cells[this.sources[i]];
    return { values, contents };
  }

  private index(probes: readonly Probe[]): Contents {
    const contents: [number, string, number][] = [];
    const sources: number[] = [];
    for (const { uid, cells } of probes) {
      for (const [name, { address, length }] of Object.entries(cells)) {
        contents.push([uid, name, length]);
        for (let i = 0; i < length; i++) sources.push(address / CELL + i);
      }
    }
    [this.probes, this.sources] = [probes, Int32Array.from(sources)];
    this.values = new Float64Array(sources.length);
    return contents;
  }
}

export class Unpacker {
  private contents: Contents = [];

  /** Packs must come in the order that they were made. */
  unpack({ values, contents = this.contents }: Pack): Record<number, Record<string, Float64Array>> {
    this.contents = contents;
    const probes: Record<number, Record<string, Float64Array>> = {};
    let at = 0;
    for (const [uid, name, length] of contents)
      (probes[uid] ??= {})[name] = values.subarray(at, (at += length));
    return probes;
  }
}

/** The engine's view of the beat clock, whose state lives in host memory. */
import { CELL } from '../src/compiler/statement.ts';
import { HOST, TRANSPORT } from '../src/dsp/memory-map.ts';
import type { Memory } from './memory.ts';

const FIRST = HOST.transport.address / CELL;
/** Another clock's tempo while it is stopped. It cannot be 0, which means that there is no such clock. */
export const STANDING_BPM = 1e-12;

export class Transport {
  constructor(
    private readonly memory: Memory,
    private readonly sr: number,
  ) {}

  get bpm(): number {
    return this.memory.cells[FIRST + TRANSPORT.bpm];
  }

  /** The beat of the next sample. */
  get beats(): number {
    const { cells } = this.memory;
    return cells[FIRST + TRANSPORT.anchor] + (cells[FIRST + TRANSPORT.frames] * this.bpm) / (60 * this.sr);
  }

  set beats(beats: number) {
    this.memory.cells[FIRST + TRANSPORT.anchor] = beats;
    this.memory.cells[FIRST + TRANSPORT.frames] = 0;
  }

  /** Overrides the piece's tempo; 0 gives it back. */
  follow(bpm: number): void {
    this.memory.cells[FIRST + TRANSPORT.externalBpm] = bpm;
  }

  /** Frames until the first sample at or past `beat`, at the present tempo. A standing clock keeps nobody waiting. */
  framesUntil(beat: number): number {
    return this.bpm > STANDING_BPM
      ? Math.max(0, Math.ceil(((beat - this.beats) * 60 * this.sr) / this.bpm - 1e-6))
      : 0;
  }

  /** The next multiple of `beats`, counting one that falls on the next sample. */
  next(beats: number): number {
    const lastSample = this.beats - (this.bpm / (60 * this.sr)) * (1 - 1e-6);
    return Math.max(0, Math.ceil(lastSample / beats)) * beats;
  }
}

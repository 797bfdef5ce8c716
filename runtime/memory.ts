/** The one memory that outlives modules, and the copying that a swap does in it. */
import type { Moves, Program } from '../src/compiler/program.ts';
import { CELL } from '../src/compiler/statement.ts';
import { HEAP_START } from '../src/dsp/memory-map.ts';

const PAGE = 65536;

/** A program with its module instantiated. */
export interface Loaded {
  readonly program: Program;
  readonly module: WebAssembly.Module;
  render(frames: number): void;
  sweep(): void;
}

export class Memory {
  private readonly wasm = new WebAssembly.Memory({ initial: Math.ceil(HEAP_START / PAGE) });
  /** Replaced whenever the memory grows. */
  cells = new Float64Array(this.wasm.buffer);
  private words = new Int32Array(this.wasm.buffer);

  get bytes(): number {
    return this.cells.byteLength;
  }

  reserve(bytes: number): void {
    if (bytes <= this.bytes) return;
    this.wasm.grow(Math.ceil((bytes - this.bytes) / PAGE));
    this.cells = new Float64Array(this.wasm.buffer);
    this.words = new Int32Array(this.wasm.buffer);
  }

  load(program: Program): Loaded {
    const module =
      program.wasm instanceof WebAssembly.Module ? program.wasm : new WebAssembly.Module(program.wasm);
    const { exports } = new WebAssembly.Instance(module, { env: { memory: this.wasm } });
    return {
      program,
      module,
      render: exports.render as Loaded['render'],
      sweep: exports.sweep as Loaded['sweep'],
    };
  }

  /** Gives a program its initial state, then whatever it takes over. */
  install(program: Program, moves?: Moves): void {
    const { cells } = this;
    cells.set(program.image, program.base / CELL);
    for (let i = 0; moves && i < moves.length; i += 3)
      cells.copyWithin(moves[i + 1], moves[i], moves[i] + moves[i + 2]);
  }

  /** A write that changes nothing, and that no optimiser may leave out. */
  touch(address: number): void {
    Atomics.add(this.words, address >>> 2, 0);
  }

  write(address: number, bytes: Uint8Array): void {
    new Uint8Array(this.wasm.buffer).set(bytes, address);
  }
}

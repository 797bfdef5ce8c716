/** A program's own region of memory: its state, its constants, and working data that starts undefined. */
import { bitPattern } from '../dsp/integer.ts';
import type { Address } from '../dsp/value.ts';
import { CELL } from './statement.ts';

export const evenUp = (n: number): number => n + (n % 2);

export class Layout {
  readonly state: number[] = [];
  /** For each cell of state, the index of the node that owns it; −1 for padding. */
  readonly owners: number[] = [];
  private readonly constants: (number | Address)[] = [];
  private readonly pool = new Map<number | string, Address>();
  private dataCells = 0;
  /** Where the region starts; known once everything in it has been allocated. */
  base = NaN;

  allocateState(initial: readonly number[], owner: (cell: number) => number): Address {
    const address: Address = { space: 'state', offset: this.state.length * CELL };
    for (let i = 0; i < evenUp(initial.length); i++) {
      this.state.push(initial[i] ?? 0);
      this.owners.push(i < initial.length ? owner(i) : -1);
    }
    return address;
  }

  /** Addresses among the values are stored as 32-bit integers. */
  allocateConstants(values: readonly (number | Address)[]): Address {
    const address: Address = { space: 'constants', offset: this.constants.length * CELL };
    for (let i = 0; i < evenUp(values.length); i++) this.constants.push(values[i] ?? values[i - 1]);
    return address;
  }

  pooled(first: number, second: number): Address {
    if (!Object.is(first, second)) return this.allocateConstants([first, second]);
    // A map takes −0 for 0.
    const key = Object.is(first, -0) ? '-0' : first;
    if (!this.pool.has(key)) this.pool.set(key, this.allocateConstants([first, first]));
    return this.pool.get(key) as Address;
  }

  /** Leaves a spare cell after an odd count, so that it can be walked in pairs. */
  allocateData(cells: number): Address {
    const address: Address = { space: 'data', offset: this.dataCells * CELL };
    this.dataCells += evenUp(cells);
    return address;
  }

  get bytes(): number {
    return (this.state.length + this.constants.length + this.dataCells + 2) * CELL;
  }

  resolve({ space, offset }: Address): number {
    if (space === 'absolute') return offset;
    const before = space === 'state' ? 0 : this.state.length + (space === 'data' ? this.constants.length : 0);
    return this.base + before * CELL + offset;
  }

  /** What the region holds before the first sample. */
  image(): Float64Array<ArrayBuffer> {
    const image = new Float64Array(this.state.length + this.constants.length);
    image.set(this.state);
    this.constants.forEach((value, i) => {
      image[this.state.length + i] = typeof value === 'number' ? value : bitPattern(this.resolve(value));
    });
    return image;
  }
}

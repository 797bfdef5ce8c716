/** Small helpers for kernels that walk arrays. */
import type { Cell } from '../../dsp/kernel.ts';
import { floor, type In, type Val } from '../../dsp/value.ts';

/** A whole number modulo `length`, never negative. */
export const cycled = (index: Val, length: In): Val => index.sub(floor(index.div(length)).mul(length));

export const increase = (cell: Cell, by: In = 1): void => cell.set(cell.get().add(by));

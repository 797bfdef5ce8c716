/** How a step walks its channels, and the memory accesses that follow from that. */
import { isSerial } from '../dsp/kernel.ts';
import { constant, type Address, type Val } from '../dsp/value.ts';
import type { Batch, Job } from './batch.ts';
import type { Step } from './schedule.ts';
import {
  CELL,
  int,
  intOf,
  loadOne,
  loadPair,
  loadTwo,
  newLoop,
  type Statement,
  type Write,
} from './statement.ts';

export class Lanes {
  /** The two halves of a vector are different channels; otherwise they hold the same one. */
  readonly paired: boolean;
  /** The byte offset of the current channel, in a looped step. */
  readonly counter: Val | undefined;
  /** Where the step's statements go. */
  readonly body: Statement[];

  constructor(step: Step, stage: Statement[]) {
    const [{ kernel, jobs }] = step.batches;
    this.paired = jobs.length > 1 && !isSerial(kernel);
    this.body = stage;
    if (!step.looped) return;
    const loop = newLoop(int(jobs.length * CELL), (this.paired ? 2 : 1) * CELL, true);
    stage.push(loop);
    [this.counter, this.body] = [loop.counter, loop.body];
  }

  /** The batch's jobs, with the last repeated if a pair would be left half empty. */
  padded({ jobs }: Batch): readonly Job[] {
    return this.paired && jobs.length % 2 ? [...jobs, jobs[jobs.length - 1]] : jobs;
  }

  perChannel(batch: Batch, value: (job: Job, spare: boolean) => number): Val {
    return constant(this.padded(batch).map((job, lane) => value(job, lane !== job.lane)));
  }

  /** The current channel of an array with one cell for each. */
  load(address: Address): Val {
    return (this.paired ? loadPair : loadOne)(address, this.counter);
  }

  store(address: Address, value: Val): Write {
    return { kind: 'store', address, index: this.counter, value, half: this.paired ? undefined : 0 };
  }

  /** Loads from a byte offset that may differ by channel, held as integer bits. */
  gather(address: Address, offsets: Val): Val {
    return this.paired
      ? loadTwo(address, intOf(offsets, 0), intOf(offsets, 1))
      : loadOne(address, intOf(offsets, 0));
  }

  scatter(address: Address, offsets: Val, value: Val): Write[] {
    const halves = this.paired ? ([0, 1] as const) : ([0] as const);
    return halves.map((half) => ({ kind: 'store', address, index: intOf(offsets, half), value, half }));
  }
}

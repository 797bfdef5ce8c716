/** Finds the loops hidden in a graph: nodes that do the same thing to different channels become one batch. */
import type { Kernel } from '../dsp/kernel.ts';
import { fold, previous, type Graph, type Node } from '../graph/graph.ts';

export interface Wire {
  readonly job: Job;
  readonly index: number;
}

export type Feed = number | Wire;

/** A node that is left once constants are folded. */
export interface Job {
  readonly node: Node;
  /** Its place among all jobs, inputs first. */
  readonly order: number;
  inputs: Feed[];
  batch: Batch;
  lane: number;
}

export interface Batch {
  readonly kernel: Kernel;
  readonly jobs: readonly Job[];
  /** Batches that must run earlier in the same sample. */
  readonly needs: Set<Batch>;
  /** A `previous` is read early in the sample and written late, as two batches that point at each other. */
  writer?: Batch;
  readonly reader?: Batch;
}

function foldConstants(graph: Graph, sr: number): Job[] {
  const results = new Map<Node, Job | number[]>();
  const jobs: Job[] = [];
  const feeds = (node: Node): Feed[] =>
    node.inputs.map((input) => {
      if (typeof input === 'number') return input;
      const source = results.get(input.node) as Job | number[];
      return Array.isArray(source) ? source[input.index] : { job: source, index: input.index };
    });
  for (const node of graph.nodes) {
    const inputs = node.kernel === previous ? [] : feeds(node);
    const known = node.kernel.stateless === 'pure' && inputs.every((input) => typeof input === 'number');
    const folded = known ? fold(node.kernel, inputs, node.options, sr) : undefined;
    const job = { node, order: jobs.length, inputs, batch: undefined as unknown as Batch, lane: 0 };
    results.set(node, folded ?? job);
    if (!folded) jobs.push(job);
  }
  for (const job of jobs) if (job.node.kernel === previous) job.inputs = feeds(job.node);
  return jobs;
}

interface Group {
  waiting: number;
  ready: Job[];
}

/** Jobs from one place in the text, with constants in the same inputs, may share a loop. */
function groupJobs(jobs: readonly Job[]): Group[] {
  const numbers = new Map<unknown, number>();
  const number = (thing: unknown): number =>
    numbers.get(thing) ?? (numbers.set(thing, numbers.size).get(thing) as number);
  const groups = new Map<string, Group>();
  let last: { node: Node; constants: number; group: Group } | undefined;
  return jobs.map(({ node, inputs }) => {
    if (node.kernel.lists || node.kernel.widths) return { waiting: 1, ready: [] };
    const constants = inputs.reduce<number>(
      (bits, input) => 2 * bits + (typeof input === 'number' ? 1 : 0),
      0,
    );
    if (
      last?.node.origin !== node.origin ||
      last.constants !== constants ||
      last.node.kernel !== node.kernel ||
      last.node.variant !== node.variant
    ) {
      const key = `${number(node.origin.site)} ${node.origin.role} ${number(node.kernel)} ${constants} ${node.variant}`;
      if (!groups.has(key)) groups.set(key, { waiting: 0, ready: [] });
      last = { node, constants, group: groups.get(key) as Group };
    }
    last.group.waiting++;
    return last.group;
  });
}

function needsOf(jobs: readonly Job[]): Set<Batch> {
  const needs = new Set<Batch>();
  for (const job of jobs)
    for (const input of job.inputs) if (typeof input === 'object') needs.add(input.job.batch);
  return needs;
}

/** Batches in an order that they can run in. A group is split only when its members feed each other. */
export function makeBatches(graph: Graph, sr: number): { jobs: Job[]; batches: Batch[] } {
  const jobs = foldConstants(graph, sr);
  const groups = groupJobs(jobs);
  const consumers: Job[][] = jobs.map(() => []);
  const missing = new Int32Array(jobs.length);
  for (const job of jobs) {
    if (job.node.kernel === previous) continue;
    for (const input of job.inputs) {
      if (typeof input === 'number') continue;
      consumers[input.job.order].push(job);
      missing[job.order]++;
    }
  }

  const whole: Group[] = [];
  const partial = new Set<Group>();
  const makeReady = (job: Job): void => {
    const group = groups[job.order];
    if (group.ready.push(job) < group.waiting) return void partial.add(group);
    partial.delete(group);
    whole.push(group);
  };
  const earliestPartial = (): Group | undefined => {
    let best: Group | undefined;
    for (const group of partial) if (!best || group.ready[0].order < best.ready[0].order) best = group;
    if (best) partial.delete(best);
    return best;
  };
  for (const job of jobs) if (!missing[job.order]) makeReady(job);
  whole.reverse();

  const batches: Batch[] = [];
  for (let group; (group = whole.pop() ?? earliestPartial());) {
    const members = group.ready.sort((a, b) => a.order - b.order);
    group.ready = [];
    group.waiting -= members.length;
    const { kernel } = members[0].node;
    const batch: Batch = { kernel, jobs: members, needs: kernel === previous ? new Set() : needsOf(members) };
    batches.push(batch);
    members.forEach((job, lane) => {
      job.batch = batch;
      job.lane = lane;
    });
    for (const job of members)
      for (const consumer of consumers[job.order]) if (!--missing[consumer.order]) makeReady(consumer);
  }
  for (const reader of batches.filter((batch) => batch.kernel === previous)) {
    reader.writer = { kernel: previous, jobs: reader.jobs, needs: needsOf(reader.jobs).add(reader), reader };
    batches.push(reader.writer);
  }
  return { jobs, batches };
}

/** From graph to WebAssembly: batch, schedule, trace, rearrange, emit. */
import type { Cells } from '../dsp/kernel.ts';
import { BLOCK } from '../dsp/memory-map.ts';
import {
  Val,
  abs,
  both,
  isFinite,
  nextSerial,
  not,
  raw,
  select,
  val,
  type Address,
  type In,
} from '../dsp/value.ts';
import { PieceError } from '../errors.ts';
import type { Graph } from '../graph/graph.ts';
import { makeBatches, type Batch, type Job } from './batch.ts';
import { Directory, type Slot } from './directory.ts';
import { FunctionWriter } from './emit.ts';
import { Lanes } from './lanes.ts';
import { Layout } from './layout.ts';
import { TINY, countName, poison, type Store } from './lines.ts';
import type { Probe, Program } from './program.ts';
import { Pass } from './pass.ts';
import { schedule, type Step } from './schedule.ts';
import {
  CELL,
  copyCells,
  int,
  loadPair,
  newLoop,
  pin,
  vectorLocal,
  type Branch,
  type Statement,
} from './statement.ts';
import { packSuspects, type Suspect } from './suspects.ts';
import { Tracer, type PlacedCells, type Workshop } from './tracer.ts';
import { Bytes, OP, assemble } from './wasm.ts';
import { Wiring } from './wiring.ts';

/** A loop over channels is ended at about this size: the processor overlaps the turns of short loops only. */
const LOOP_VALUES = 24;

export interface Compiled {
  readonly program: Program;
  readonly directory: Directory;
}

type Traced = Map<Batch, Map<string, Slot>>;

/** Notes, off the usual path, when finite inputs gave a result that is not. */
function witness(k: Tracer, lanes: Lanes, inputs: readonly Val[], result: Val): void {
  const seen = k.state('#witness');
  const guilty = inputs.map(isFinite).reduce((a, b) => both(a, b), not(isFinite(result)));
  k.when(not(isFinite(result)), () => k.when(guilty, () => seen.set(NaN)));
  if (!lanes.paired && !lanes.counter) (lanes.body.at(-1) as Branch).follows = guilty;
}

function traceBatch(shop: Workshop, batch: Batch, lanes: Lanes, traced: Traced): void {
  const { kernel, reader } = batch;
  const { wiring } = shop;
  const k = new Tracer(shop, batch, lanes);
  if (reader) {
    const { offset } = traced.get(reader)?.get('last') as Slot;
    k.cellAt({ space: 'state', offset }).set(wiring.input(batch, 0, lanes));
    return;
  }
  const inputs = batch.writer ? [] : kernel.inputs.map((_, i) => wiring.input(batch, i, lanes));
  const result = kernel.tick(
    k,
    Object.fromEntries(inputs.map((value, i) => [kernel.inputs[i], value])),
    batch.jobs[0].node.options,
  );
  const results = (kernel.outputs?.map((name) => (result as Record<string, In | Cells>)[name]) ?? [
    result,
  ]) as (In | PlacedCells)[];
  const outputs = results.map((output) => {
    if (typeof output === 'number' || output instanceof Val) return val(output);
    if (output.address.space === 'data') return output;
    const copy = k.scratch(output.length);
    copyCells(lanes.body, output.address, undefined, copy.address, undefined, output.length);
    return copy;
  });
  if (kernel.risky) witness(k, lanes, inputs, outputs[0] as Val);
  wiring.publish(batch, lanes, outputs);
  traced.set(batch, k.slots);
}

function tracePass(shop: Workshop, steps: readonly Step[], traced: Traced): Pass {
  const pass = (shop.wiring.pass = new Pass());
  for (const step of steps) {
    let [lanes, opened] = [new Lanes(step, pass.loop.body), nextSerial()];
    for (const batch of step.batches) {
      if (nextSerial() - opened > LOOP_VALUES)
        [lanes, opened] = [new Lanes(step, pass.loop.body), nextSerial()];
      try {
        traceBatch(shop, batch, lanes, traced);
      } catch (error) {
        if (error instanceof PieceError) error.span ??= batch.jobs[0].node.origin.site.span;
        throw error;
      }
    }
  }
  return pass;
}

/** Flushes tiny values from all state, and leaves NaN at `health` if any is not finite. */
function sweep(stateCells: number, health: Address): Statement[] {
  const total = vectorLocal();
  const loop = newLoop(int(stateCells * CELL), 2 * CELL);
  const state: Address = { space: 'state', offset: 0 };
  const value = pin(loop.body, loadPair(state, loop.counter));
  loop.body.push(
    { kind: 'set', target: total, value: raw('v128.or', total, poison(value)) },
    { kind: 'store', address: state, index: loop.counter, value: select(abs(value).lt(TINY), 0, value) },
  );
  return [
    { kind: 'set', target: total, value: val(0) },
    loop,
    { kind: 'store', address: health, index: undefined, value: total },
  ];
}

function callAll(count: number): Bytes {
  const body = new Bytes().byte(0);
  for (let i = 0; i < count; i++) body.append([OP['local.get'], 0, OP.call]).unsigned(i);
  return body.byte(OP.end);
}

function suspectsOf(traced: Traced, cells: number): Pick<Program, 'suspects' | 'blame'> {
  const suspects: Suspect[] = [];
  const blame = new Int32Array(cells);
  for (const [{ jobs }, slots] of traced) {
    const { site, unit } = jobs[0].node.origin;
    for (const [name, { offset, stride }] of slots) {
      blame.fill(suspects.length, offset / CELL, offset / CELL + stride * jobs.length);
      suspects.push({ span: site.span, unit, witness: name === '#witness' });
    }
  }
  return { suspects: packSuspects(suspects), blame };
}

function probeOf(job: Job, names: Iterable<string>, shop: Workshop, directory: Directory): Probe {
  const { uid, kernel, origin, options } = job.node;
  const lines = [...(shop.lines.get(job) ?? [])].map(([name, { address, bytes }]) => {
    return [name, { address, length: bytes / CELL, count: directory.find(uid, countName(name))?.address }];
  });
  return {
    uid,
    kernel: kernel.name,
    span: origin.site.span,
    args: origin.site.args,
    options: JSON.parse(JSON.stringify(options)) as Probe['options'],
    cells: Object.fromEntries([...names].map((name) => [name, directory.find(uid, name)])) as Probe['cells'],
    lines: Object.fromEntries(lines) as Probe['lines'],
  };
}

export function compile(graph: Graph, id: number, sr: number, store: Store): Compiled {
  const layout = new Layout();
  const wiring = new Wiring(layout);
  const output = layout.allocateData(graph.channels * BLOCK);
  const health = layout.allocateData(2);
  const shop: Workshop = { sr, layout, wiring, store, output, lines: new Map() };
  const traced: Traced = new Map();

  const stages = schedule(makeBatches(graph, sr).batches, sr).map((passes) =>
    passes.map((steps) => tracePass(shop, steps, traced)),
  );
  wiring.connect();

  const functions = [
    ...stages.map((passes) => passes.flatMap((pass) => pass.finish(layout))),
    sweep(layout.state.length, health),
  ];
  const writers = functions.map((statements) => new FunctionWriter(statements, layout));
  layout.base = store.region(id, layout.bytes).address;
  const bodies = [...writers.map((writer) => writer.write()), callAll(stages.length)];

  const keepers = [...traced].filter(([batch]) => !batch.kernel.stateless);
  const directory = new Directory(
    layout.base,
    keepers.map(([{ jobs }, slots]) => ({ uids: jobs.map((job) => job.node.uid), slots })),
  );
  const exposed = keepers.filter(([batch]) => batch.kernel.exposed);
  const program: Program = {
    id,
    wasm: assemble(bodies, { sweep: stages.length, render: stages.length + 1 }),
    base: layout.base,
    image: layout.image(),
    health: layout.resolve(health),
    output: layout.resolve(output),
    channels: graph.channels,
    nodes: graph.nodes.length,
    owners: Int32Array.from(layout.owners),
    ...suspectsOf(traced, layout.state.length),
    probes: exposed.flatMap(([{ jobs }, slots]) =>
      jobs.map((job) => probeOf(job, slots.keys(), shop, directory)),
    ),
  };
  return { program, directory };
}

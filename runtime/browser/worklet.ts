/** The engine, in the audio thread. */
import { BEATS_PER_BAR } from '../../src/limits.ts';
import { Engine } from '../engine.ts';
import { describeFault } from '../faults.ts';
import { readLine } from '../probes.ts';
import { MidiLink } from './midi-link.ts';
import { Packer } from './probe-pack.ts';
import {
  PROCESSOR,
  type FromWorklet,
  type PackedStatus,
  type ToWorklet,
  type WorkerToWorklet,
  type WorkletToWorker,
} from './protocol.ts';

declare const sampleRate: number;
declare const currentTime: number;
declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

const START_SECONDS = 0.012;
/** The first part of a start stays shut, until the new sound has come through the limiter's lookahead. */
const SHUT = 0.15;
const STOP_SECONDS = 0.03;
/** A fault that lasts is reported this often. */
const FAULT_SECONDS = 0.5;

class Processor extends AudioWorkletProcessor {
  private readonly engine: Engine;
  private readonly midi: MidiLink;
  private readonly packer = new Packer();
  /** The node's outputs, as far as they are in use. */
  private outputs: Float32Array[] = new Array<Float32Array>(2);
  private worker: MessagePort | undefined;
  private running = false;
  private closed = false;
  /** From 0, stopped, to 1. While it is 0 the engine stands still and keeps its state. */
  private openness = 0;
  /** The latest plan to arrive, and the one that a start is waiting for. */
  private received = 0;
  private awaited = 0;
  private fadesToReport = false;
  private lastFault = -Infinity;
  /** How many more reports the page has ordered, and how far apart. */
  private reports = { count: 0, seconds: 0 };
  private busyMs = 0;
  private renderedFrames = 0;

  constructor() {
    super();
    this.engine = new Engine({ sr: sampleRate, channels: this.outputs.length, realTime: true });
    this.midi = new MidiLink(this.engine);
    this.engine.listener = {
      swapped: (plan) => {
        this.fadesToReport = true;
        this.midi.plan = plan.id;
        this.send({
          type: 'swapped',
          plan: plan.id,
          frame: this.engine.frame,
          time: currentTime,
          at: Date.now(),
        });
      },
      settled: (plan) => this.send({ type: 'settled', plan: plan.id }),
      fault: (suspect) => {
        if (currentTime - this.lastFault < FAULT_SECONDS) return;
        this.lastFault = currentTime;
        this.send({ type: 'fault', ...describeFault(suspect) });
      },
    };
    this.port.onmessage = ({ data }: MessageEvent<ToWorklet>) => this.receive(data);
  }

  private send(message: FromWorklet): void {
    this.port.postMessage(message);
  }

  /** Older Safari gives null for a message that it cannot deliver. */
  private take(message: WorkerToWorklet | null): void {
    if (message && 'entry' in message) {
      this.engine.submit(message);
      this.received = message.id;
    } else if (message) {
      this.worker?.postMessage({ takesModules: true } satisfies WorkletToWorker);
    }
  }

  private receive(message: ToWorklet): void {
    const { engine } = this;
    switch (message.type) {
      case 'connect':
        this.worker = message.port;
        this.worker.onmessage = ({ data }: MessageEvent<WorkerToWorklet | null>) => this.take(data);
        break;
      case 'run':
        if (message.running && this.openness === 0 && !engine.midi.clock.following)
          engine.transport.beats = engine.transport.next(BEATS_PER_BAR);
        if (this.openness === 0) engine.midi.input.skipBacklog();
        this.running = message.running;
        this.awaited = message.plan ?? 0;
        break;
      case 'set':
        engine.set(message.uid, message.name, message.value);
        break;
      case 'mouse':
        engine.setMouse(message.x, message.y);
        break;
      case 'midi':
        this.midi.receive(message.message, currentTime);
        break;
      case 'channels':
        this.outputs = new Array<Float32Array>(message.channels);
        engine.setChannels(message.channels);
        break;
      case 'reports':
        this.reports = { count: message.count, seconds: message.seconds };
        break;
      case 'history': {
        const line = engine.probes.find((probe) => probe.uid === message.uid)?.lines[message.line];
        this.send({
          type: 'answer',
          id: message.id,
          value: line && readLine(engine.memory.cells, line, message.since),
        });
        break;
      }
      case 'close':
        this.closed = true;
    }
  }

  private status(): PackedStatus {
    const { frame, transport, master, probes, memory } = this.engine;
    const status = {
      frame,
      beats: transport.beats,
      bpm: transport.bpm,
      peak: master?.peak ?? 0,
      limiterGain: master?.leastGain ?? 1,
      load: this.renderedFrames && this.busyMs / 1000 / (this.renderedFrames / sampleRate),
      probes: this.packer.pack(memory.cells, probes),
    };
    if (master) [master.peak, master.leastGain] = [0, 1];
    [this.busyMs, this.renderedFrames] = [0, 0];
    return status;
  }

  private openOrClose(output: Float32Array[]): void {
    const step = this.running ? 1 / (START_SECONDS * sampleRate) : -1 / (STOP_SECONDS * sampleRate);
    for (let i = 0; i < output[0].length; i++) {
      this.openness = Math.max(0, Math.min(1, this.openness + step));
      const t = Math.max(0, (this.openness - SHUT) / (1 - SHUT));
      for (let c = 0; c < output.length; c++) output[c][i] *= t * t * (3 - 2 * t);
    }
  }

  private render(input: Float32Array[], all: Float32Array[]): void {
    const { engine, outputs } = this;
    const frames = all[0].length;
    for (let c = 0; c < outputs.length; c++) outputs[c] = all[c];
    // The worklet's only clock ticks in milliseconds; over many blocks the errors cancel.
    const start = Date.now();
    engine.render(outputs, frames, input);
    this.busyMs += Date.now() - start;
    this.renderedFrames += frames;
    if (!this.running || this.openness < 1) this.openOrClose(outputs);
    if (this.openness === 0) engine.midi.output.stop(engine.frame);
    if (this.reports.count > 0 && this.renderedFrames >= this.reports.seconds * sampleRate) {
      this.reports.count--;
      this.send({ type: 'report', status: this.status() });
    }
    if (this.fadesToReport) {
      this.fadesToReport = engine.fading;
      const endedFades = engine.takeEndedFades();
      if (endedFades.length) this.worker?.postMessage({ endedFades } satisfies WorkletToWorker);
    }
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const { engine } = this;
    this.midi.beginBlock(currentTime);
    // A start waits for its piece and its samples, so that the old one is not heard first.
    const starting = this.openness === 0 && this.running && this.received >= this.awaited;
    if (this.openness > 0 || (starting && engine.prepare())) this.render(inputs[0], outputs[0]);
    else engine.midi.clock.idle(engine.frame, outputs[0][0].length);
    const messages = this.midi.take();
    if (messages) this.send({ type: 'midi', messages });
    return !this.closed;
  }
}

registerProcessor(PROCESSOR, Processor);

/** Plays and swaps pieces in an `AudioContext`. */
import type { Problem } from '../../src/errors.ts';
import { LIMITS } from '../../src/limits.ts';
import { setAudioSession } from './audio-session.ts';
import { Compiler } from './compiler.ts';
import { Unpacker } from './probe-pack.ts';
import {
  MOST_CHANNELS,
  PROCESSOR,
  type Inspection,
  type MidiOut,
  type TimedMidi,
  type FromWorklet,
  type LineHistory,
  type Outcome,
  type PlayOptions,
  type Status,
  type Swapped,
  type ToWorklet,
} from './protocol.ts';
import { Reports } from './reports.ts';
import workletUrl from './worklet.ts?worker&url';

export interface PlayerEvents {
  /** An accepted piece has started to sound; with `sync` that is some time after it was accepted. */
  swapped: Swapped;
  /** State was cleared because it stopped being finite. The span is in the text that is playing. */
  fault: Problem;
  /** A piece's fade has ended, so nothing of those before it is left. */
  settled: { readonly plan: number };
  /** The piece has MIDI to send. */
  midi: MidiOut;
}

export interface PlayerOptions {
  /** How many channels `output` has; 2 by default. */
  readonly channels?: number;
}

export class Player {
  /** Whether it is sounding. A stopped player keeps its state, and goes on from there. */
  playing = false;
  /** The option `samples` for every piece that it plays. */
  samples: string | undefined;
  readonly output: AudioNode;
  private readonly compiler: Compiler;
  private readonly waiting = new Map<number, (answer: never) => void>();
  private readonly unpacker = new Unpacker();
  private readonly reports = new Reports((message) => this.tell(message));
  private readonly events = new EventTarget();
  private lastRequest = 0;
  private stops = 0;
  /** Each message leaves the audio thread garbage, so the pointer is followed only once a piece has read it. */
  private followsPointer = false;
  private unsentPointer: ToWorklet | undefined;

  /** `output` is not connected to anything yet. */
  static async create(context: BaseAudioContext, { channels = 2 }: PlayerOptions = {}): Promise<Player> {
    const { sampleRate } = context;
    if (sampleRate < LIMITS.minRate || sampleRate > LIMITS.maxRate) {
      throw new Error(
        `The audio device runs at ${sampleRate} Hz; Starling needs ${LIMITS.minRate} to ${LIMITS.maxRate}.`,
      );
    }
    if (!context.audioWorklet)
      throw new Error('This page cannot make sound: audio worklets need https or localhost.');
    await context.audioWorklet.addModule(workletUrl);
    setAudioSession('playback');
    // A node's channels are fixed for life, and the device may be exchanged for a wider one.
    const node = new AudioWorkletNode(context, PROCESSOR, {
      outputChannelCount: [MOST_CHANNELS],
      channelInterpretation: 'discrete',
    });
    const player = new Player(context, node);
    player.channels = channels;
    return player;
  }

  private constructor(
    readonly context: BaseAudioContext,
    /** What is connected to it is what `input()` hears. */
    readonly input: AudioWorkletNode,
  ) {
    this.output = new GainNode(context, { channelCountMode: 'explicit', channelInterpretation: 'discrete' });
    input.connect(this.output);
    this.compiler = new Compiler(
      context.sampleRate,
      () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
      (port) => input.port.postMessage({ type: 'connect', port } satisfies ToWorklet, [port]),
    );
    input.port.onmessage = ({ data }: MessageEvent<FromWorklet>) => {
      if (data.type === 'answer') this.settle(data.id, data.value);
      else if (data.type === 'report')
        this.reports.receive({ ...data.status, probes: this.unpacker.unpack(data.status.probes) });
      else this.events.dispatchEvent(new CustomEvent(data.type, { detail: data }));
    };
  }

  private settle(id: number, answer: unknown): void {
    this.waiting.get(id)?.(answer as never);
    this.waiting.delete(id);
  }

  private tell(message: ToWorklet): void {
    this.input.port.postMessage(message);
  }

  private ask<T>(question: (id: number) => ToWorklet): Promise<T> {
    const id = ++this.lastRequest;
    this.tell(question(id));
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  /** How many channels `output` has, up to 32. */
  get channels(): number {
    return this.output.channelCount;
  }

  set channels(channels: number) {
    if (channels === this.channels) return;
    this.output.channelCount = channels;
    this.tell({ type: 'channels', channels });
  }

  /** Calls `listener` on each such event, until the function that this returns is called. */
  on<K extends keyof PlayerEvents>(type: K, listener: (event: PlayerEvents[K]) => void): () => void {
    const handler = (event: Event): void => listener((event as CustomEvent<PlayerEvents[K]>).detail);
    this.events.addEventListener(type, handler);
    return () => this.events.removeEventListener(type, handler);
  }

  /** Swaps to a piece, keeping state, and starts if stopped. A piece at fault is refused, and the old one plays on. */
  async play(text: string, options: PlayOptions = {}): Promise<Outcome> {
    const { stops } = this;
    // From silence there is nothing to fade from or to keep in step with.
    const timing = this.playing ? {} : { fade: 0, now: true };
    this.sendPointer();
    const outcome = await this.compiler.ask<Outcome>({
      type: 'evaluate',
      text,
      options: { samples: this.samples, ...options, ...timing },
    });
    if (outcome.ok && outcome.needs.includes('mouse')) {
      this.followsPointer = true;
      this.sendPointer();
    }
    if (outcome.ok && !this.playing && stops === this.stops) {
      this.playing = true;
      this.tell({ type: 'run', running: true, plan: outcome.plan });
    }
    return outcome;
  }

  stop(): void {
    this.playing = false;
    this.stops++;
    this.tell({ type: 'run', running: false });
  }

  /** Writes a cell of a probe: `target` moves a slider, and `wanted` (0 or 1) mutes a speaker. */
  set(uid: number, name: string, value: number): void {
    this.tell({ type: 'set', uid, name, value });
  }

  /** Both from 0 to 1; y is 0 at the bottom. */
  setMouse(x: number, y: number): void {
    this.unsentPointer = { type: 'mouse', x, y };
    if (this.followsPointer) this.sendPointer();
  }

  private sendPointer(): void {
    if (this.unsentPointer) this.tell(this.unsentPointer);
    this.unsentPointer = undefined;
  }

  /** Hands the piece a MIDI message. */
  receiveMidi(message: TimedMidi): void {
    this.tell({ type: 'midi', message });
  }

  /** Decodes a sound file away from the page, to see whether it could be played. */
  async inspect(file: Blob): Promise<Inspection> {
    const answer = await this.compiler.ask<Inspection>({ type: 'inspect', file });
    return 'ok' in answer ? { reason: 'the decoder could not be started; reload the page' } : answer;
  }

  /** The status if there is a new one. Calls keep them coming, about `paceMs` apart, while the piece sounds. */
  latest(paceMs: number): Status | undefined {
    return this.reports.take(paceMs);
  }

  /** What a probe's line has been given after its first `since` samples. */
  history(uid: number, line: string, since: number): Promise<LineHistory | undefined> {
    return this.ask((id) => ({ type: 'history', id, uid, line, since }));
  }

  /** Fetches the type stripper now, so that the first piece with types need not wait for it. */
  preloadTypeScript(): void {
    this.compiler.preload();
  }

  close(): void {
    this.stop();
    this.tell({ type: 'close' });
    this.compiler.close('The player has been closed.');
    this.input.disconnect();
    this.output.disconnect();
  }
}

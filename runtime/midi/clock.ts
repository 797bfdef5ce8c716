/** Makes the transport follow another clock, by steering its tempo so that the beat never jumps or repeats. */
import type { Probe } from '../../src/compiler/program.ts';
import { PULSES_PER_BEAT } from '../../src/units/devices/wiring.ts';
import { STANDING_BPM, type Transport } from '../transport.ts';
import { STATUS, type MidiMessage } from './messages.ts';
import { hears } from './route.ts';

/** The line through this many pulses gives tempo and phase. More would be steadier, and slower to follow. */
const WINDOW = 2 * PULSES_PER_BEAT;
/** A gap between the two clocks is closed over about this many beats. */
const CATCH_UP_BEATS = 0.5;
const MOST_STEERING = 0.25;
/** Further out than this, the transport jumps. */
const LOST_BEATS = 0.5;
/** After this long with no pulse the clock has gone, and the music carries on at its last tempo. */
const SILENCE_SECONDS = 0.5;
const PULSES_PER_SIXTEENTH = PULSES_PER_BEAT / 4;

export class ClockFollower {
  private listener: Probe | undefined;
  /** The device that is being followed; a second clock is ignored until this one falls silent. */
  private leader: string | undefined;
  /** The frames of the latest pulses, as a ring. */
  private readonly times = new Float64Array(WINDOW);
  private count = 0;
  private lastFrame = 0;
  /** The place in the song of the next pulse, if a start has told it. */
  private position: number | undefined;
  private stopped = false;
  private starting = false;
  /** The other clock's tempo, or 0 while unknown. */
  private bpm = 0;
  private ownBpm = 0;
  private exactBpm = 0;
  /** Frames for which the engine has stood still, in which the other clock has gone on. */
  private missed = 0;
  private missedAt = -1;

  constructor(
    private readonly transport: Transport,
    private readonly sr: number,
  ) {}

  attach(probes: readonly Probe[]): void {
    const listener = probes.find(({ kernel }) => kernel === 'clockin');
    if (this.listener && listener?.options.device !== this.listener.options.device) {
      this.transport.follow(0);
      this.leader = this.position = undefined;
      this.stopped = this.starting = false;
      this.bpm = this.count = 0;
    }
    this.listener = listener;
    if (this.exactBpm) this.lead(this.exactBpm);
  }

  /** Whether another clock decides the place in the bar. */
  get following(): boolean {
    return this.leader !== undefined || this.stopped;
  }

  /** Tells it that time has passed with the engine standing at `frame`. */
  idle(frame: number, frames: number): void {
    this.missed += frames;
    this.missedAt = frame;
    this.watch(frame);
  }

  /** Follows a tempo that is known exactly, as a file's is. */
  lead(bpm: number): void {
    this.exactBpm = bpm;
    if (this.listener) this.transport.follow(bpm);
  }

  receive(message: MidiMessage, frame: number): void {
    const [status, low, high] = message.bytes;
    if (!this.listener || !hears(this.listener, message)) return;
    if (message.device !== (this.leader ?? message.device)) return;
    if (status === STATUS.pulse) {
      this.leader = message.device;
      this.pulse(message.frame + this.missed, frame + this.missed, frame === this.missedAt);
    } else if (status === STATUS.stop) {
      this.stand();
    } else if (status === STATUS.songPosition) {
      this.position = (high * 128 + low) * PULSES_PER_SIXTEENTH;
    } else if (status === STATUS.start || status === STATUS.continue) {
      if (status === STATUS.start) this.position = 0;
      this.stand();
      this.starting = true;
    }
  }

  /** Notices when the pulses have ceased. */
  watch(frame: number): void {
    if (this.leader === undefined || frame + this.missed - this.lastFrame < SILENCE_SECONDS * this.sr) return;
    this.leader = undefined;
    this.count = 0;
    if (this.stopped) return;
    this.position = undefined;
    this.transport.follow(this.bpm);
  }

  private stand(): void {
    if (!this.stopped) this.ownBpm = this.transport.bpm;
    this.stopped = true;
    this.starting = false;
    this.transport.follow(STANDING_BPM);
  }

  /** Fits a line to the latest pulses. Sets the tempo, and gives the frame that the last should have had. */
  private fit(): number {
    const n = Math.min(this.count, WINDOW);
    const last = this.times[(this.count - 1) % WINDOW];
    if (n < 3) return last;
    let mean = 0;
    let moment = 0;
    for (let i = 0; i < n; i++) {
      const time = this.times[(this.count - n + i) % WINDOW] - last;
      mean += time / n;
      moment += time * (i - (n - 1) / 2);
    }
    const period = moment / ((n * (n * n - 1)) / 12);
    if (period > 0) this.bpm = (60 * this.sr) / (period * PULSES_PER_BEAT);
    return last + mean + (period * (n - 1)) / 2;
  }

  private pulse(time: number, frame: number, unheard: boolean): void {
    const { transport } = this;
    // Some clocks pause their pulses while stopped, and the gap says nothing about the tempo.
    if (this.starting) this.count = 0;
    this.times[this.count++ % WINDOW] = time;
    this.lastFrame = frame;
    const steadied = this.fit();
    if (this.stopped && !this.starting) return;

    const bpm = this.bpm || (this.stopped ? this.ownBpm : transport.bpm);
    const since = ((frame - steadied) * bpm) / (60 * this.sr);
    // A clock that was already running gives no bar line, so the nearest pulse will do.
    this.position ??= Math.round((transport.beats - since) * PULSES_PER_BEAT);
    const beat = this.position++ / PULSES_PER_BEAT;
    // A start lands on its beat, late as that is, so that the downbeat is heard; steering makes up the rest.
    if (this.starting) transport.beats = beat;
    else if (unheard || Math.abs(beat + since - transport.beats) > LOST_BEATS) transport.beats = beat + since;
    this.stopped = this.starting = false;
    const steering = (beat + since - transport.beats) / CATCH_UP_BEATS;
    transport.follow(bpm * (1 + Math.max(-MOST_STEERING, Math.min(MOST_STEERING, steering))));
  }
}

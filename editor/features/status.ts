/** The status line: beat, level, limiter, load and dropouts. */
import type { Status } from '../../runtime/browser/protocol.ts';
import { VOICE_CEILING } from '../../src/graph/voices.ts';
import { BEATS_PER_BAR } from '../../src/limits.ts';
import { levelOf } from '../code/mixer.ts';
import type { App } from '../contract.ts';
import { element, setText } from '../dom.ts';
import { decibels, meterFill } from '../monitor/levels.ts';
import '../monitor/status.css';
import { dropoutsOf } from '../shell/frames.ts';

/** Figures are gathered for this long, so that they can be read and the coarse clock behind `load` averages out. */
const READING_MS = 500;
/** Less gain reduction than this, in dB, is not worth showing. */
const LEAST_LIMITING = 0.1;
const HEAVY_LOAD = 0.7;
const METER_FALL = 0.92;

const newReading = (): { since: number; peak: number; gain: number; busy: number; frames: number } => ({
  since: performance.now(),
  peak: 0,
  gain: 1,
  busy: 0,
  frames: 0,
});

class StatusLine {
  private readonly lamps = Array.from({ length: BEATS_PER_BAR }, () => element('i'));
  private readonly tempo = element('span');
  private readonly meter = element('span', { className: 'level-meter' });
  private readonly level = element('span', { id: 'level', title: 'Peak level, in dB below full scale' });
  private readonly limiter = element('span', { id: 'limiter' });
  private readonly load = element('span', { id: 'load', title: 'The share of real time spent on sound' });
  private readonly dropouts = element('span', { id: 'dropouts' });
  private reading = newReading();
  private lastFrame = 0;
  private held = 0;
  private runaway = false;
  context: BaseAudioContext | undefined;

  constructor(private readonly app: App) {
    const beat = element(
      'span',
      { id: 'beat' },
      element('span', { className: 'lamps' }, ...this.lamps),
      this.tempo,
    );
    const output = element('span', { id: 'output' }, this.meter, this.level);
    app.statusLine.prepend(beat, output, this.load, this.dropouts, this.limiter);
    this.rest();
  }

  rest(): void {
    setText(this.tempo, 'stopped');
    for (const item of [this.level, this.load]) setText(item, '');
    for (const lamp of this.lamps) lamp.className = '';
    this.held = 0;
    this.meter.style.setProperty('--level', '0%');
    this.reading = { ...newReading(), since: -Infinity };
    this.showLimiter(1, undefined);
  }

  update(status: Status): void {
    const { reading } = this;
    const frames = status.frame - this.lastFrame;
    this.lastFrame = status.frame;
    reading.peak = Math.max(reading.peak, status.peak);
    reading.gain = Math.min(reading.gain, status.limiterGain);
    reading.busy += status.load * frames;
    reading.frames += frames;

    const beat = Math.floor(status.beats) % BEATS_PER_BAR;
    this.lamps.forEach((lamp, i) => lamp.classList.toggle('lit', i === beat));
    this.held = Math.max(status.peak, this.held * METER_FALL);
    this.meter.style.setProperty('--level', meterFill(this.held));
    if (performance.now() - reading.since >= READING_MS) this.showReading(status);
  }

  private showReading(status: Status): void {
    const { peak, gain, busy, frames } = this.reading;
    this.reading = newReading();
    const load = frames && busy / frames;
    const dropouts = dropoutsOf(this.context);
    setText(this.tempo, `${Number(status.bpm.toFixed(1))} bpm`);
    setText(this.level, peak > 1e-5 ? `${Math.round(decibels(peak))} dB`.replace('-', '−') : 'silent');
    setText(this.load, `load ${Math.round(100 * load)}%`);
    this.load.classList.toggle('alarm', load > HEAVY_LOAD);
    setText(this.dropouts, dropouts === undefined ? '' : `${dropouts} dropout${dropouts === 1 ? '' : 's'}`);
    this.dropouts.classList.toggle('warned', Boolean(dropouts));
    this.showLimiter(gain, status);
  }

  private showLimiter(gain: number, status: Status | undefined): void {
    const { app, limiter } = this;
    const voice =
      status && app.playing?.outcome.voices.find((one) => !one.muted && levelOf(one, status) > VOICE_CEILING);
    const reduction = -decibels(gain);
    const limiting = reduction >= LEAST_LIMITING ? `limiter −${reduction.toFixed(1)} dB` : '';
    setText(limiter, voice ? 'runaway' : limiting);
    limiter.className = voice ? 'alarm runaway' : limiting && 'alarm';
    // Said once, so that it can be dismissed.
    if (Boolean(voice) === this.runaway) return;
    this.runaway = Boolean(voice);
    if (!voice) return app.notify('runaway');
    const place = app.locate(voice.span);
    const line = place ? `Line ${app.view.state.doc.lineAt(place.from).number}: ` : '';
    const name = voice.label ? `\`${voice.label}\`` : 'This voice';
    app.notify('runaway', {
      kind: 'warning',
      text: `${line}${name} is far too loud or running away, and is being held down.`,
    });
  }
}

export function install(app: App): void {
  const line = new StatusLine(app);
  app.on('player', ({ context }) => (line.context = context));
  app.on('frame', (status) => line.update(status));
  app.on('stopped', () => line.rest());
}

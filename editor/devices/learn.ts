/** MIDI learn: ties knobs to sliders. */
import type { TimedMidi } from '../../runtime/browser/protocol.ts';
import { CONTROL, STATUS } from '../../runtime/midi/messages.ts';
import type { Probe } from '../../src/compiler/program.ts';
import { lineAndColumn } from '../../src/errors.ts';
import type { App } from '../contract.ts';
import type { Demand, Origin } from './demand.ts';
import type { Midi } from './midi.ts';
import { choose, settings, type Binding } from './settings.ts';

const MOST_BINDINGS = 256;

/** A slider's line with the numbers and spaces left out, and its place among the sliders on such lines. */
function placeOf(slider: Probe, sliders: readonly Probe[], text: string): string {
  const line = ({ span: { from } }: Probe): string =>
    (text.slice(text.lastIndexOf('\n', from) + 1, from) + text.slice(from).split('\n', 1)[0])
      .replace(/-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi, '#')
      .replace(/\s/g, '');
  return `${sliders.filter((other) => line(other) === line(slider)).indexOf(slider)} ${line(slider)}`;
}

export const describeKnob = ({ device, channel, controller }: Omit<Binding, 'place'>): string =>
  `${device}, channel ${channel}, controller ${controller}`;

export class Learn extends EventTarget {
  learning = false;
  /** The bindings that the playing piece has a slider for. */
  bound = new Map<Binding, Probe>();
  private sliders: Probe[] = [];
  private target: number | undefined;
  private origin: Origin | undefined;

  constructor(
    private readonly app: App,
    private readonly midi: Midi,
    demand: Demand,
  ) {
    super();
    midi.onMessage = (message) => this.receive(message);
    app.on('slider', ({ uid }) => {
      const changed = uid !== this.target;
      this.target = uid;
      if (this.learning && changed) this.prompt();
    });
    app.on('evaluated', ({ outcome }) => {
      if (!outcome.ok) return;
      if (demand.latest?.origin !== this.origin) this.bound.clear();
      this.origin = demand.latest?.origin;
      this.sliders = outcome.probes
        .filter(({ kernel, options }) => kernel === 'slider' && 'lo' in options)
        .sort((a, b) => a.span.from - b.span.from);
      this.findSliders();
    });
  }

  async toggle(): Promise<void> {
    this.learning = !this.learning && this.sliders.length > 0;
    if (!this.learning) {
      const text = 'MIDI learn needs a playing piece with a `slider` in it.';
      return this.app.notify('learn', this.sliders.length ? undefined : { text });
    }
    this.target = this.sliderAtCursor()?.uid ?? (this.sliders.length === 1 ? this.sliders[0].uid : undefined);
    this.prompt();
    await this.midi.open({ again: true });
    if (!this.midi.trouble) return;
    this.learning = false;
    this.app.notify('learn', { kind: 'warning', text: this.midi.trouble });
  }

  forget(binding: Binding): void {
    this.bound.delete(binding);
    this.save(settings.bindings.filter((other) => other !== binding));
  }

  describe({ span, options }: Probe): string {
    const { line } = lineAndColumn(this.app.playing?.text ?? '', span.from);
    const [lo, hi] = [options.lo, options.hi].map((end) => Number(Number(end).toPrecision(4)));
    return `the slider from ${lo} to ${hi} on line ${line}`;
  }

  private sliderAtCursor(): Probe | undefined {
    const { head } = this.app.view.state.selection.main;
    return this.sliders.find(({ span, args }) => {
      const place = this.app.locate({ from: span.from, to: (args.at(-1) ?? span).to + 1 });
      return place && place.from <= head && head <= place.to;
    });
  }

  private prompt(): void {
    const slider = this.sliders.find(({ uid }) => uid === this.target);
    const text = slider ? `Turn a knob for ${this.describe(slider)}.` : 'Touch a slider, then turn a knob.';
    this.app.notify('learn', { text, actions: [{ label: 'Cancel', run: () => (this.learning = false) }] });
  }

  private place(slider: Probe): string {
    return placeOf(slider, this.sliders, this.app.playing?.text ?? '');
  }

  /** A binding follows its slider through edits, and finds it by its place after a restart or a reload. */
  private findSliders(): void {
    const before = this.bound;
    this.bound = new Map();
    if (!settings.bindings.length) return;
    const places = new Map(this.sliders.map((slider) => [this.place(slider), slider]));
    for (const binding of settings.bindings) {
      const same = this.sliders.find(({ uid }) => uid === before.get(binding)?.uid);
      const slider = same ?? places.get(binding.place);
      if (!slider) continue;
      binding.place = this.place(slider);
      this.bound.set(binding, slider);
    }
    if (this.bound.size) void this.midi.open();
    this.save(settings.bindings);
  }

  private save(bindings: Binding[]): void {
    choose({ bindings: bindings.slice(-MOST_BINDINGS) });
    this.dispatchEvent(new Event('change'));
  }

  private receive({ device, unlisted, bytes: [status, controller, value] }: TimedMidi): void {
    if (unlisted || (status & 0xf0) !== STATUS.control || controller >= CONTROL.allSoundOff) return;
    const knob = { device, channel: (status & 15) + 1, controller };
    const isKnob = (binding: Binding): boolean => describeKnob(binding) === describeKnob(knob);
    const chosen = this.learning ? this.sliders.find(({ uid }) => uid === this.target) : undefined;
    if (chosen) {
      for (const [binding, slider] of this.bound)
        if (slider === chosen || isKnob(binding)) this.forget(binding);
      const binding = { ...knob, place: this.place(chosen) };
      this.bound.set(binding, chosen);
      this.learning = false;
      this.save([...settings.bindings, binding]);
      this.app.notify('learn', { text: `${describeKnob(knob)} now moves ${this.describe(chosen)}.` });
    }
    for (const [binding, { uid, options }] of this.bound) {
      const { lo, hi } = options as { lo: number; hi: number };
      if (isKnob(binding)) this.app.moveSlider(uid, lo + ((hi - lo) * value) / 127);
    }
  }
}

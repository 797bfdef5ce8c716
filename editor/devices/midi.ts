/** Opens Web MIDI once something needs it, and lets through what the playing piece may send. */
import { AudioClock } from '../../runtime/browser/audio-clock.ts';
import type { Player } from '../../runtime/browser/player.ts';
import type { MidiOut, TimedMidi } from '../../runtime/browser/protocol.ts';
import { WebMidi, type MidiChoices } from '../../runtime/browser/web-midi.ts';
import { NEEDS, matchesDevice } from '../../src/units/devices/wiring.ts';
import type { App } from '../contract.ts';
import { allows, type Claim, type Demand, type Origin } from './demand.ts';
import { choose, settings, type DeviceSettings } from './settings.ts';

/** A piece's first notes wait this long for the ports to open; any later they would only be wrong. */
const PATIENCE_SECONDS = 0.15;
const SENDERS = ['note', 'ccout', 'clockout'];
const RECEIVERS = ['cc', 'keys', 'played', 'clockin'];

const choices = (): MidiChoices => ({ unlisted: settings.unlistedMidi, output: settings.midiOutput });
const sends = ({ outcome, origin }: Claim): boolean =>
  outcome.needs.includes(NEEDS.midiOut) && allows(origin, 'midi');

const devicesOf = ({ outcome }: Claim, kernels: readonly string[]): string[] =>
  outcome.probes
    .filter(({ kernel }) => kernels.includes(kernel))
    .map(({ options }) => String(options.device));

export class Midi extends EventTarget {
  ports: WebMidi | undefined;
  /** Why there are no ports, once that is known. */
  trouble: string | undefined;
  /** Hears every message that comes in. */
  onMessage: (message: TimedMidi) => void = () => undefined;
  private player: Player | undefined;
  private opening: Promise<void> | undefined;
  private waiting: MidiOut['messages'] = [];
  private said: { text?: string; origin?: Origin } = {};

  constructor(
    private readonly app: App,
    private readonly demand: Demand,
  ) {
    super();
    app.on('player', (player) => {
      this.player = player;
      // Messages and time stamps come from the audio thread, so a hidden tab's slow timers play no part.
      player.on('midi', ({ messages }) => this.forward(messages));
      player.context.addEventListener('statechange', () => {
        if (player.context.state !== 'running') this.ports?.silence();
      });
    });
    demand.onChange(() => this.update());
    addEventListener('pagehide', () => this.ports?.silence());
  }

  /** Asks the browser for MIDI. After a refusal it asks `again` only when told to. */
  open({ again = false } = {}): Promise<void> {
    if (again && this.trouble) this.opening = this.trouble = undefined;
    return (this.opening ??= this.request().then(() => this.changed()));
  }

  choose(choice: Partial<DeviceSettings>): void {
    choose(choice);
    this.ports?.choose(choices());
    this.report();
  }

  private async request(): Promise<void> {
    if (!navigator.requestMIDIAccess) {
      this.trouble = 'This browser has no Web MIDI.';
      return;
    }
    try {
      const [access, player] = await Promise.all([navigator.requestMIDIAccess(), this.app.player()]);
      const message = (received: TimedMidi): void => {
        player.receiveMidi(received);
        this.onMessage(received);
      };
      const clock = new AudioClock(player.context as AudioContext);
      this.ports = new WebMidi(access, clock, { message, changed: () => this.changed() }, choices());
    } catch (error) {
      const { name, message } = error as Error;
      this.trouble = ['NotAllowedError', 'SecurityError'].includes(name)
        ? "The browser was refused permission to use MIDI; allow it in the site's settings."
        : `MIDI cannot be opened (${message}).`;
    }
  }

  private changed(): void {
    this.forward([]);
    this.report();
    this.dispatchEvent(new Event('change'));
  }

  private update(): void {
    const { playing, claims } = this.demand;
    this.demand.ask(
      'midi',
      NEEDS.midiOut,
      'This piece came from a link, and wants to send MIDI to your devices.',
    );
    if (playing && (playing.outcome.needs.includes(NEEDS.midiIn) || sends(playing))) void this.open();
    if (!claims.some(sends)) this.ports?.silence();
    this.forward([]);
    this.report();
  }

  private forward(fresh: MidiOut['messages']): void {
    const { claims, latest } = this.demand;
    const oldest = (this.player?.context.currentTime ?? 0) - PATIENCE_SECONDS;
    const messages = [...this.waiting.filter(({ time }) => time > oldest), ...fresh];
    // The audio thread may send for a piece before the page has heard whose it is.
    const undecided = (plan: number): boolean => !this.ports || plan > (latest?.outcome.plan ?? 0);
    this.waiting = messages.filter(({ plan }) => undecided(plan));
    for (const message of messages) {
      if (undecided(message.plan)) continue;
      const claim = claims.find(({ outcome }) => outcome.plan >= message.plan);
      if (claim && allows(claim.origin, 'midi') && claims.some(sends)) this.ports?.send(message);
      else this.ports?.silence();
    }
  }

  /** What keeps the playing piece from the devices that it asks for. */
  private shortfall(playing: Claim): string | undefined {
    const { ports } = this;
    const outputs = sends(playing) ? devicesOf(playing, SENDERS) : [];
    const inputs = devicesOf(playing, RECEIVERS);
    if (!ports) return inputs.length || outputs.length ? this.trouble : undefined;
    const missing = (kind: string, name: string | undefined, present: string[]): string =>
      name
        ? `There is no MIDI ${kind} '${name}'${present.length ? `, only ${present.join(', ')}` : ''}.`
        : `No MIDI ${kind} is plugged in.`;
    const output = outputs.find((device) => !ports.outputFor(device));
    if (output !== undefined) return missing('output', output || settings.midiOutput, ports.outputNames);
    const input = inputs.find((device) => !ports.inputNames.some((name) => matchesDevice(device, name)));
    return input === undefined ? undefined : missing('input', input, ports.inputNames);
  }

  /** Says it once for each piece, and not again at every edit. */
  private report(): void {
    const { playing } = this.demand;
    const text = playing && this.shortfall(playing);
    if (text === this.said.text && playing?.origin === this.said.origin) return;
    this.said = { text, origin: playing?.origin };
    this.app.notify('midi', text ? { kind: 'warning', text: `${text} The rest plays on.` } : undefined);
  }
}

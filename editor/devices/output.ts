/** Plays through the chosen device, on all of its channels, and through the default while it is away. */
import type { Player } from '../../runtime/browser/player.ts';
import { MOST_CHANNELS } from '../../runtime/browser/protocol.ts';
import type { App } from '../contract.ts';
import { choose, settings } from './settings.ts';

type Routable = AudioContext & { readonly sinkId?: unknown; setSinkId?(id: string): Promise<void> };

export const canChooseOutput = (): boolean => 'setSinkId' in AudioContext.prototype;

export class Output {
  private player: Player | undefined;
  /** One change of device at a time. */
  private routing = Promise.resolve();
  private missing = false;
  private said: string | undefined;

  constructor(private readonly app: App) {
    app.on('player', (player) => {
      this.player = player;
      this.fitChannels(player);
      void this.route();
      // Chromium reports a device that fails or is pulled out in this way.
      player.context.addEventListener('error', () => void this.route());
      navigator.mediaDevices?.addEventListener('devicechange', () => void this.route());
    });
    app.on('evaluated', () => this.checkWidth());
  }

  get channels(): number | undefined {
    return this.player?.channels;
  }

  choose(output: string): Promise<void> {
    choose({ output });
    return this.route();
  }

  private route(): Promise<void> {
    return (this.routing = this.routing.then(() => this.player && this.connect(this.player)));
  }

  private async isPluggedIn(id: string): Promise<boolean> {
    const devices = await navigator.mediaDevices.enumerateDevices();
    return devices.some(({ kind, deviceId }) => kind === 'audiooutput' && deviceId === id);
  }

  private async connect(player: Player): Promise<void> {
    const context = player.context as Routable;
    const use = async (id: string): Promise<boolean> => {
      if (id && !(await this.isPluggedIn(id))) return false;
      if (context.sinkId === id || !context.setSinkId) return true;
      // A device with fewer channels than are open would be refused.
      context.destination.channelCount = Math.min(2, context.destination.channelCount);
      await context.setSinkId(id);
      return true;
    };
    const missing = !(await use(settings.output).catch(() => false));
    if (missing) await use('').catch(() => false);
    const text =
      'The chosen output cannot be reached, so the sound goes to the default one until it is back.';
    if (missing !== this.missing) this.app.notify('output', missing ? { kind: 'warning', text } : undefined);
    this.missing = missing;
    this.fitChannels(player);
    this.checkWidth();
  }

  private fitChannels(player: Player): void {
    const { destination } = player.context;
    const channels = Math.min(destination.maxChannelCount, MOST_CHANNELS);
    try {
      if (channels >= 2 && channels !== destination.channelCount) destination.channelCount = channels;
    } catch {
      // Some browsers promise more than they give; what is open stays open.
    }
    // Channels go to the sockets by number. Only a mono device has them mixed.
    destination.channelInterpretation = destination.channelCount > 2 ? 'discrete' : 'speakers';
    player.channels = Math.max(2, destination.channelCount);
  }

  private checkWidth(): void {
    const [wanted, present] = [this.app.playing?.outcome.channels ?? 0, this.channels ?? Infinity];
    const text =
      wanted > present
        ? `The piece plays on ${wanted} channels and this output has ${present}, so those from \`out(${present})\` up are not heard.`
        : undefined;
    if (text !== this.said) this.app.notify('channels', text ? { kind: 'warning', text } : undefined);
    this.said = text;
  }
}

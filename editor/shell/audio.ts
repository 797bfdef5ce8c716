/** The audio context and its player. */
import { Player } from '../../runtime/browser/player.ts';
import type { Status } from '../../runtime/browser/protocol.ts';
import { settings } from '../devices/settings.ts';
import { reportFrames } from './frames.ts';

interface Listener {
  created(player: Player): void;
  frame(status: Status): void;
}

export class Audio {
  private context: AudioContext | undefined;
  private starting: Promise<Player> | undefined;

  constructor(private readonly listener: Listener) {}

  /** After a failure, the next call tries again. */
  player(): Promise<Player> {
    return (this.starting ??= this.create().catch((error: unknown) => {
      this.starting = undefined;
      throw error;
    }));
  }

  /** Safari starts sound only if this is called in the gesture itself, before anything is awaited. */
  wake(): void {
    if (this.context?.state !== 'running') void this.context?.resume();
  }

  stop(): void {
    this.starting?.then(
      (player) => player.stop(),
      () => undefined,
    );
  }

  private async create(): Promise<Player> {
    const latencyHint = settings.bufferMs / 1000 || 'interactive';
    const player = await Player.create((this.context ??= new AudioContext({ latencyHint })));
    player.output.connect(player.context.destination);
    this.listener.created(player);
    reportFrames(player, (status) => this.listener.frame(status));
    return player;
  }
}

/** The audio context, its player, and the loop that asks the player what to draw. */
import { Player } from '../../runtime/browser/player.ts';
import type { Status } from '../../runtime/browser/protocol.ts';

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
    const player = await Player.create((this.context ??= new AudioContext()));
    player.output.connect(player.context.destination);
    this.listener.created(player);
    // One question at a time, and none in a hidden tab, so there is never anything to catch up on.
    const draw = async (): Promise<void> => {
      if (player.playing) {
        const status = await player.status();
        if (player.playing) this.listener.frame(status);
      }
      requestAnimationFrame(() => void draw());
    };
    void draw();
    return player;
  }
}

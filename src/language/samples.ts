/**
 * A piece runs without a pause, and files take time to load. So a run notes the names that it lacks and
 * goes on with silence in their place; they are then loaded, and the piece is run again.
 */
import { PieceError } from '../errors.ts';
import { Sound, type SampleLookup } from '../graph/sound.ts';
import { builtInSound } from '../units/devices/chimes.ts';

const MOST_SAMPLES = 1024;
const SILENCE = new Sound('silence', [new Float32Array(1)]);

export class SampleShelf {
  private readonly loaded = new Map<string, Sound | string>();
  private readonly lacking = new Set<string>();
  /** The names that the piece has asked for. */
  readonly used = new Set<string>();

  constructor(
    private readonly sr: number,
    private readonly lookup?: SampleLookup,
  ) {}

  get complete(): boolean {
    return this.lacking.size === 0;
  }

  readonly take = (name: string): Sound => {
    if (this.used.add(name).size > MOST_SAMPLES)
      throw new PieceError(`A piece can use at most ${MOST_SAMPLES} samples.`);
    const found = this.loaded.get(name);
    if (typeof found === 'string') throw new PieceError(found);
    if (!found) this.lacking.add(name);
    return found ?? SILENCE;
  };

  async load(names: Iterable<string> = this.lacking): Promise<void> {
    for (const name of names) this.loaded.set(name, await this.fetch(name));
    this.lacking.clear();
  }

  /** The sound, or what to tell the user. */
  private async fetch(name: string): Promise<Sound | string> {
    try {
      const sound = (await this.lookup?.load(name, this.sr)) ?? builtInSound(name, this.sr);
      return sound ?? `There is no sample '${name}'. ${this.lookup?.advice ?? ''}`.trim();
    } catch (error) {
      return (error as Error).message;
    }
  }
}

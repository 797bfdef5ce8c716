/** Collects nodes while a piece runs. Evaluation is synchronous, so units find it through `builder()`. */
import type { Kernel, Options } from '../dsp/kernel.ts';
import { PieceError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Channel, Node, Origin, Settings, Site, Voice } from './graph.ts';
import type { Sound } from './sound.ts';

export interface Environment {
  readonly sr: number;
  readonly seed: number;
  /** Voices go to the output channel for channel, with no spread and no protection from overload. */
  readonly raw?: boolean;
}

/** One call of a unit by the piece. Units that it calls in turn count as its parts. */
export interface Call {
  readonly site: Site;
  readonly unit: string;
  readonly family: string;
  readonly numbers: number;
  /** How many arguments came before the parenthesis: 1 for `x.f()`. */
  readonly skipped: number;
  uses: Map<string, number>;
}

export const NOWHERE: Site = { span: { from: 0, to: 0 }, args: [] };

export class Builder {
  nodes: Node[] = [];
  sinks: Node[] = [];
  voices: Voice[] = [];
  readonly settings: Settings;
  /** The top-level statement that is running. */
  statement: Site = NOWHERE;
  call: Call = { site: NOWHERE, unit: '', family: '', numbers: 0, skipped: 0, uses: new Map() };
  /** The sound file of that name. Throws a `PieceError` if it is missing or broken. */
  sound = (name: string): Sound => {
    throw new PieceError(`There is no sample '${name}'.`);
  };
  private created = 0;
  private readonly shared = new Map<string, unknown>();

  constructor(
    readonly text: string,
    readonly environment: Environment,
  ) {
    this.settings = { seed: environment.seed };
  }

  get sr(): number {
    return this.environment.sr;
  }

  /** Runs `build` as a call of `unit` from `site`. */
  within<T>(call: Pick<Call, 'site' | 'unit'> & Partial<Call>, build: () => T): T {
    const outer = this.call;
    this.call = { family: call.unit, numbers: 0, skipped: 0, uses: new Map(), ...call };
    try {
      return build();
    } finally {
      this.call = outer;
    }
  }

  /** The origin for the next use of `kernel` in the current call. */
  originFor(kernel: Kernel): Origin {
    const { site, unit, family, numbers, uses } = this.call;
    const part = kernel.family ?? kernel.name;
    const count = uses.get(part) ?? 0;
    uses.set(part, count + 1);
    return { site, unit, numbers, role: `${family}/${part}/${count}` };
  }

  add(
    kernel: Kernel,
    inputs: Channel[],
    origin: Origin,
    options: Options = {},
    variant = '',
    listLengths: number[] = [],
  ): Node {
    // Long lists cost as much to match and compile as many nodes.
    this.created += 1 + (inputs.length >> 3);
    if (this.created > LIMITS.nodes) {
      throw new PieceError(
        `The piece is too large: it has more than ${LIMITS.nodes} operations, counting every channel.`,
      );
    }
    const node: Node = {
      kernel,
      options,
      variant,
      inputs,
      listLengths,
      origin,
      id: undefined,
      uid: 0,
      stream: 0,
    };
    this.nodes.push(node);
    return node;
  }

  /** A value that the whole piece shares, made on first use. */
  once<T>(name: string, make: () => T): T {
    if (!this.shared.has(name)) this.shared.set(name, this.within({ site: NOWHERE, unit: name }, make));
    return this.shared.get(name) as T;
  }

  /** Gives a function that forgets the voices and sinks added from now on. */
  checkpoint(): () => void {
    const [sinks, voices, uses] = [this.sinks.length, this.voices.length, new Map(this.call.uses)];
    return () => {
      this.sinks.length = sinks;
      this.voices.length = voices;
      this.call.uses = new Map(uses);
    };
  }
}

let current: Builder | undefined;

export function builder(): Builder {
  if (!current) throw new Error('Units can be called only while a piece is being evaluated.');
  return current;
}

export function withBuilder<T>(next: Builder, run: () => T): T {
  const outer = current;
  current = next;
  try {
    return run();
  } finally {
    current = outer;
  }
}

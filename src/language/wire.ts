/** The host's half of the JSON that crosses the sandbox's wall. The other half is in the prelude. */
import { PieceError } from '../errors.ts';
import type { Argument, Callback } from '../graph/params.ts';
import { Signal } from '../graph/signal.ts';

interface Tagged {
  nan?: 1;
  signal?: number;
  channel?: number;
  callback?: number;
  bare?: boolean;
  object?: Record<string, unknown>;
}

export class Wire {
  private readonly signals: Signal[] = [];

  constructor(private readonly invoke: (callback: number, args: Argument[]) => Argument) {}

  decode(x: unknown): Argument {
    if (typeof x === 'number' || typeof x === 'string') return x;
    if (typeof x !== 'object' || x === null) return undefined;
    if (Array.isArray(x)) return x.map((item) => this.decode(item));
    const { nan, signal, channel, callback, bare, object } = x as Tagged;
    if (nan) return NaN;
    if (callback !== undefined) {
      const call: Callback = (...args) => this.invoke(callback, args);
      return Object.assign(call, { bare });
    }
    if (object)
      return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, this.decode(value)]));
    const whole = this.signals[signal ?? -1];
    if (!(whole instanceof Signal) || (channel !== undefined && whole.channels[channel] === undefined)) {
      throw new PieceError('That is not a signal of this piece.');
    }
    return channel === undefined ? whole : whole.at(channel);
  }

  /** Like `encode`, but in the short form where there is one. */
  answer(x: Argument): string | number {
    if (x === undefined) return 0;
    const plain = x instanceof Signal && !x.numbers && !Object.keys(x.parts).length;
    return plain ? (this.signals.push(x) - 1) * 65536 + x.length : this.encode(x);
  }

  encode(x: Argument): string {
    if (typeof x === 'number') {
      if (Number.isFinite(x)) return Object.is(x, -0) ? '-0' : String(x);
      return Number.isNaN(x) ? '{"nan":1}' : x > 0 ? '1e999' : '-1e999';
    }
    if (typeof x === 'string') return JSON.stringify(x);
    if (typeof x !== 'object') return 'null';
    if (Array.isArray(x)) return `[${x.map((item: Argument) => this.encode(item)).join()}]`;
    if (!(x instanceof Signal)) return `{${this.fields(x as Record<string, Argument>)}}`;
    const hasParts = Object.keys(x.parts).length > 0;
    // Constants go back as plain numbers, so that they can size things and decide an `if`.
    const numbers = hasParts ? undefined : x.numbers;
    if (numbers) return this.encode(numbers.length === 1 ? numbers[0] : numbers);
    return `{"signal":${this.signals.push(x) - 1},"length":${x.length}${hasParts ? `,${this.fields(x.parts)}` : ''}}`;
  }

  private fields(object: Readonly<Record<string, Argument>>): string {
    return `"object":{${Object.entries(object)
      .map(([key, value]) => `${JSON.stringify(key)}:${this.encode(value)}`)
      .join()}}`;
  }
}

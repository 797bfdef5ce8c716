/** The page's end of the compiling worker. If a piece hangs the worker, another takes over with nothing lost. */
import type { Span } from '../../src/errors.ts';
import { ENDLESS, HARD_STOP_MS } from '../../src/limits.ts';
import type { FromWorker, Refused, Request, Resumption, ToWorker } from './protocol.ts';

const GRACE_MS = 50;

const refusal = (message: string, span: Span = { from: 0, to: 0 }): Refused => ({ ok: false, message, span });

export class Compiler {
  private worker: Worker;
  private readonly waiting = new Map<number, { request: Request; answer: (value: never) => void }>();
  private lastRequest = 0;
  private resumption: Resumption | undefined;
  private watchdog: ReturnType<typeof setTimeout> | undefined;
  private running: Span | undefined;
  private broken: Refused | undefined;

  /** `connect` must hand the worklet its end of a channel to the worker. */
  constructor(
    private readonly sr: number,
    private readonly spawn: () => Worker,
    private readonly connect: (port: MessagePort) => void,
  ) {
    this.worker = this.start();
  }

  private start(): Worker {
    const worker = this.spawn();
    const { port1, port2 } = new MessageChannel();
    worker.postMessage(
      { type: 'connect', port: port1, sr: this.sr, resumption: this.resumption } satisfies ToWorker,
      [port1],
    );
    this.connect(port2);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.receive(data);
    worker.onerror = () => this.close('The compiler could not be started. Reload the page.');
    return worker;
  }

  private receive(message: FromWorker): void {
    if (message.type === 'answer') return this.settle(message.id, message.value);
    if (message.type === 'resumption') return void (this.resumption = message.resumption);
    if (!message.span) clearTimeout(this.watchdog);
    else if (!this.running) this.watch(message.id);
    this.running = message.span;
  }

  /** In two steps, so that a page that was itself held up first reads the worker's waiting messages. */
  private watch(id: number): void {
    const lastChance = (): void => void (this.watchdog = setTimeout(() => this.replaceWorker(id), GRACE_MS));
    this.watchdog = setTimeout(lastChance, HARD_STOP_MS - GRACE_MS);
  }

  private settle(id: number, value: unknown): void {
    this.waiting.get(id)?.answer(value as never);
    this.waiting.delete(id);
  }

  private replaceWorker(stuck: number): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.settle(stuck, refusal(ENDLESS, this.running));
    this.running = undefined;
    this.worker = this.start();
    for (const [id, { request }] of this.waiting)
      this.worker.postMessage({ ...request, id } satisfies ToWorker);
  }

  ask<T>(request: Request): Promise<T | Refused> {
    if (this.broken) return Promise.resolve(this.broken);
    const id = ++this.lastRequest;
    this.worker.postMessage({ ...request, id } satisfies ToWorker);
    return new Promise((answer) => this.waiting.set(id, { request, answer }));
  }

  preload(): void {
    this.worker.postMessage({ type: 'preload' } satisfies ToWorker);
  }

  /** Every request, waiting or yet to come, is refused with `reason`. */
  close(reason: string): void {
    clearTimeout(this.watchdog);
    this.worker.terminate();
    this.broken = refusal(reason);
    for (const id of this.waiting.keys()) this.settle(id, this.broken);
  }
}

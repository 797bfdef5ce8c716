/** Runs a stranger's code in QuickJS, with no DOM, network or storage and under limits of time and memory. */
import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSRuntime,
  type QuickJSWASMModule,
} from 'quickjs-emscripten-core';
import { LIMITS } from '../limits.ts';
import { prelude, type Vocabulary } from './prelude.ts';
import { HOOKS } from './rewrite.ts';

const PAGE = 65536;
const STACK_BYTES = 192 * 1024;

/** The interpreter was stopped from outside, or broke. */
export class Halted extends Error {
  constructor(readonly reason: 'time' | 'memory' | 'stack') {
    super(`The sandbox ran out of ${reason}.`);
  }
}

/** A fresh global scope, good for one piece. */
export class Realm {
  /** Answers the piece's calls. */
  host: (request: string) => string | number = () => 0;
  deadline = Infinity;
  private readonly runtime: QuickJSRuntime;
  private readonly context: QuickJSContext;
  private readonly entries: Record<'run' | 'invoke', QuickJSHandle>;

  constructor(quickjs: QuickJSWASMModule, vocabulary: Vocabulary) {
    this.runtime = quickjs.newRuntime();
    this.runtime.setMaxStackSize(STACK_BYTES);
    this.runtime.setInterruptHandler(() => performance.now() > this.deadline);
    const context = (this.context = this.runtime.newContext());
    // Some bundlers wrap functions in a `__name` helper, which must then exist inside.
    const source = `'use strict';(host=>{const __name=f=>f;return(${prelude.toString()})(host,${JSON.stringify(vocabulary)},'${HOOKS}')})`;
    const host = context.newFunction('host', (request) => {
      const answer = this.host(context.getString(request));
      return typeof answer === 'number' ? context.newNumber(answer) : context.newString(answer);
    });
    const start = context.unwrapResult(context.evalCode(source));
    const exported = context.unwrapResult(context.callFunction(start, context.undefined, host));
    this.entries = { run: context.getProp(exported, 'run'), invoke: context.getProp(exported, 'invoke') };
    for (const handle of [host, start, exported]) handle.dispose();
  }

  enter(entry: 'run' | 'invoke', text: string): string {
    const { context } = this;
    let result;
    try {
      result = context
        .newString(text)
        .consume((arg) => context.callFunction(this.entries[entry], context.undefined, arg));
    } catch (error) {
      throw new Halted(error instanceof RangeError ? 'stack' : 'memory');
    }
    if (!result.error) return result.value.consume((value) => context.getString(value));
    result.error.dispose();
    throw new Halted(performance.now() > this.deadline ? 'time' : 'memory');
  }

  dispose(): void {
    this.entries.run.dispose();
    this.entries.invoke.dispose();
    this.context.dispose();
    this.runtime.dispose();
  }
}

interface Interpreter {
  readonly quickjs: QuickJSWASMModule;
  readonly memory: WebAssembly.Memory;
}

export class Sandbox {
  private interpreter: Promise<Interpreter> | undefined;
  private spare: Realm | undefined;

  /** `wasmLocation` is where the interpreter's binary is, if a bundler has moved it. */
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly wasmLocation?: string,
  ) {}

  private load(): Promise<Interpreter> {
    this.interpreter ??= (async () => {
      // QuickJS's own memory limit does not hold in this build; a bounded memory does.
      const memory = new WebAssembly.Memory({ initial: 256, maximum: LIMITS.sandboxBytes / PAGE });
      const custom = newVariant(variant, { wasmMemory: memory, wasmLocation: this.wasmLocation });
      return { quickjs: await newQuickJSWASMModuleFromVariant(custom), memory };
    })().catch((error: unknown) => {
      this.interpreter = undefined;
      throw error;
    });
    return this.interpreter;
  }

  /** Builds the next realm ahead of time, so that an evaluation need not wait for it. */
  async prepare(): Promise<void> {
    const loading = this.load();
    const { quickjs } = await loading;
    if (loading === this.interpreter) this.spare ??= new Realm(quickjs, this.vocabulary);
  }

  async use<T>(work: (realm: Realm) => T, wasHalted: () => boolean): Promise<T> {
    while (!this.spare) await this.prepare();
    const realm = this.spare;
    this.spare = undefined;
    const loaded = this.interpreter as Promise<Interpreter>;
    try {
      return work(realm);
    } finally {
      // An interpreter that was cut short, or has grown large, is dropped whole.
      if (wasHalted()) this.interpreter = undefined;
      else realm.dispose();
      const { memory } = await loaded;
      if (memory.buffer.byteLength > LIMITS.sandboxBytes / 4 && loaded === this.interpreter)
        this.interpreter = this.spare = undefined;
    }
  }
}

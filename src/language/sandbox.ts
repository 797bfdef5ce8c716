/** Runs a stranger's code in QuickJS, with no DOM, network or storage and under limits of time and memory. */
import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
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

/** A global scope with the units in it. */
export class Realm {
  /** Answers the piece's calls. */
  host: (request: string) => string | number = () => 0;
  deadline = Infinity;
  private readonly context: QuickJSContext;
  private readonly entries: Record<'run' | 'invoke', QuickJSHandle>;

  constructor(quickjs: QuickJSWASMModule, vocabulary: Vocabulary) {
    const runtime = quickjs.newRuntime();
    runtime.setMaxStackSize(STACK_BYTES);
    runtime.setInterruptHandler(() => performance.now() > this.deadline);
    const context = (this.context = runtime.newContext());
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
}

/** The bytes of `memory` as far as they are in use: the allocator marks the end of its heap, and only zeros follow. */
function usedPart({ buffer }: WebAssembly.Memory): Int32Array {
  const words = new Int32Array(buffer);
  let end = words.length;
  while (words[end - 1] === 0) end--;
  return words.slice(0, end);
}

interface Interpreter {
  readonly realm: Realm;
  readonly memory: WebAssembly.Memory;
  /** The memory before any piece has run. Putting it back leaves no trace of one, and is far quicker than a new realm. */
  readonly pristine: Int32Array;
  used: boolean;
}

function reset(interpreter: Interpreter): void {
  if (interpreter.used) new Int32Array(interpreter.memory.buffer).set(interpreter.pristine);
  interpreter.used = false;
}

export class Sandbox {
  private interpreter: Promise<Interpreter> | undefined;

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
      const realm = new Realm(await newQuickJSWASMModuleFromVariant(custom), this.vocabulary);
      return { realm, memory, pristine: usedPart(memory), used: false };
    })().catch((error: unknown) => {
      this.interpreter = undefined;
      throw error;
    });
    return this.interpreter;
  }

  /** Loads or resets the interpreter ahead of time, so that an evaluation need not wait for it. */
  async prepare(): Promise<void> {
    reset(await this.load());
  }

  async use<T>(work: (realm: Realm) => T, wasHalted: () => boolean): Promise<T> {
    const loading = this.load();
    const interpreter = await loading;
    if (loading !== this.interpreter) return this.use(work, wasHalted);
    const { realm, memory } = interpreter;
    reset(interpreter);
    interpreter.used = true;
    try {
      return work(realm);
    } finally {
      // An interpreter that was cut short, or has grown large, is dropped whole.
      if (wasHalted() || memory.buffer.byteLength > LIMITS.sandboxBytes / 4) this.interpreter = undefined;
    }
  }
}

import { Script, createContext } from 'node:vm';
import { PieceError, type Span } from '../../src/errors.ts';
import { Evaluator } from '../../src/language/evaluate.ts';
import { ENDLESS, HARD_STOP_MS } from '../../src/limits.ts';

const [script, context] = [new Script('work()'), createContext()];

/** `vm` is no sandbox here: it is only Node's way to put a time limit on a call. */
function guard<T>(work: (reached: (span: Span) => void) => T): T {
  let statement: Span | undefined;
  context.work = () => work((span) => (statement = span));
  try {
    return script.runInContext(context, { timeout: HARD_STOP_MS, displayErrors: false }) as T;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'
      ? new PieceError(ENDLESS, statement)
      : error;
  } finally {
    context.work = undefined;
  }
}

let shared: Evaluator | undefined;

/** The process's one evaluator. esbuild is loaded only for a piece that needs it. */
export const nodeEvaluator = (): Evaluator =>
  (shared ??= new Evaluator({ loadStripper: () => import('esbuild-wasm'), guard }));

import { Evaluator } from '../../src/language/evaluate.ts';

let shared: Evaluator | undefined;

/** The process's one evaluator. esbuild is loaded only for a piece that needs it. */
export const nodeEvaluator = (): Evaluator =>
  (shared ??= new Evaluator({ loadStripper: () => import('esbuild-wasm') }));

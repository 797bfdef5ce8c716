/** The evaluator of a browser's worker. The type stripper is fetched only for a piece that needs it. */
import sandboxUrl from '@jitl/quickjs-wasmfile-release-sync/wasm?url';
import stripperUrl from 'esbuild-wasm/esbuild.wasm?url';
import { Evaluator, type Tools } from '../../src/language/evaluate.ts';
import type { TypeStripper } from '../../src/language/source.ts';

let stripper: Promise<TypeStripper> | undefined;

export function loadStripper(): Promise<TypeStripper> {
  stripper ??= import('esbuild-wasm')
    .then(async (esbuild) => {
      await esbuild.initialize({ wasmURL: stripperUrl, worker: false });
      const stop = (): Promise<void> => {
        stripper = undefined;
        return esbuild.stop();
      };
      return { transform: esbuild.transform, stop };
    })
    .catch((error: unknown) => {
      stripper = undefined;
      throw error;
    });
  return stripper;
}

export const tools: Tools = { loadStripper, sandboxUrl };

export const evaluator = /* @__PURE__ */ new Evaluator(tools);

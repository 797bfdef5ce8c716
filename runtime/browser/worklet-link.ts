/** The compiling worker's line to the worklet. */
import { MODULE_HEADER } from '../../src/compiler/wasm.ts';
import type { Admitted } from '../conductor.ts';
import type { WorkerToWorklet, WorkletToWorker } from './protocol.ts';

export class WorkletLink {
  private takesModules = false;

  constructor(
    private readonly port: MessagePort,
    fadesEnded: (fades: readonly number[]) => void,
  ) {
    port.onmessage = ({ data }: MessageEvent<WorkletToWorker>) => {
      if ('endedFades' in data) fadesEnded(data.endedFades);
      else this.takesModules = true;
    };
    try {
      port.postMessage(new WebAssembly.Module(Uint8Array.from(MODULE_HEADER)) satisfies WorkerToWorklet);
    } catch {
      // Then plans go as bytes, as they do while there is no answer.
    }
  }

  send({ plan, compiled }: Admitted): void {
    // Copied here and handed over, or the audio thread would have to copy every sample as it came in.
    const uploads = plan.uploads.map(({ address, bytes }) => ({ address, bytes: bytes.slice() }));
    this.port.postMessage(
      { ...(this.takesModules ? compiled : plan), uploads } satisfies WorkerToWorklet,
      uploads.map(({ bytes }) => bytes.buffer),
    );
  }
}

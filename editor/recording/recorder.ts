/** Records the live output to a WAV file. */
import { MOST_CHANNELS } from '../../runtime/browser/protocol.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { download } from '../keeping/files.ts';
import { fileStem, timeStamp } from '../keeping/names.ts';
import { clockTime } from './clock.ts';
import { RECORDER, type RecordJob, type Report } from './protocol.ts';
import workletUrl from './recorder.worklet.ts?worker&url';

export class Recorder {
  private stop: (() => void) | undefined;
  isBusy = false;
  private readonly badge = element('button', {
    className: 'kept-recording alarm',
    title: 'Stop recording',
    onclick: () => this.stop?.(),
  });

  constructor(private readonly app: App) {
    addEventListener('beforeunload', (event) => this.isBusy && event.preventDefault());
  }

  async toggle(): Promise<void> {
    if (this.isBusy) return this.stop?.();
    this.isBusy = true;
    try {
      this.app.notify('recording');
      await this.record();
    } catch (error) {
      this.app.notify('recording', { kind: 'error', text: `Recording failed: ${(error as Error).message}` });
    } finally {
      this.isBusy = false;
      this.stop = undefined;
      this.badge.remove();
    }
  }

  private async record(): Promise<void> {
    const { app } = this;
    const { context, output } = await app.player();
    void (context as AudioContext).resume();
    await context.audioWorklet.addModule(workletUrl);
    const channels = Math.min(app.playing?.outcome.channels ?? 2, MOST_CHANNELS);
    const node = new AudioWorkletNode(context, RECORDER, {
      numberOfOutputs: 0,
      channelCount: channels,
      channelCountMode: 'explicit',
      channelInterpretation: 'discrete',
      processorOptions: { channels },
    });
    const name = `${fileStem(app.opened.name)} ${timeStamp()}.wav`;
    const writer = new Worker(new URL('./writer.worker.ts', import.meta.url), { type: 'module' });
    const { port1, port2 } = new MessageChannel();
    const job: RecordJob = { name, format: { sr: context.sampleRate, channels, bits: 24 }, port: port1 };
    writer.postMessage(job, [port1]);
    node.port.postMessage(port2, [port2]);
    output.connect(node);
    this.stop = () => node.port.postMessage('stop');
    this.show(0);
    app.statusLine.append(this.badge);
    try {
      const { file, isKept, warning } = await this.follow(writer);
      download(file, name);
      const text = `${warning ?? ''} Saved ${name}.${isKept ? ' A copy stays in My pieces until you delete it.' : ''}`;
      app.notify('recording', { kind: warning ? 'warning' : 'info', text: text.trim() });
    } finally {
      this.stop();
      output.disconnect(node);
      writer.terminate();
    }
  }

  private show(seconds: number): void {
    this.badge.textContent = `● Recording ${clockTime(seconds)}`;
  }

  private follow(writer: Worker): Promise<Report & { type: 'done' }> {
    return new Promise((resolve, reject) => {
      writer.onerror = () => reject(new Error('the file could not be written.'));
      writer.onmessage = ({ data }: MessageEvent<Report>) => {
        if (data.type === 'progress') this.show(data.seconds);
        else if (data.type === 'done') resolve(data);
        else reject(new Error(data.message));
      };
    });
  }
}

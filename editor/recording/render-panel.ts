/** Renders a stretch offline. A render goes on when its panel is closed, and is there again when it is reopened. */
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { download } from '../keeping/files.ts';
import { fileStem } from '../keeping/names.ts';
import { newId } from '../keeping/pieces.ts';
import { controls, field, hint, panel } from '../keeping/rows.ts';
import { watchedSamples } from '../sharing/watching.ts';
import { clockTime } from './clock.ts';
import { RENDERS, type RenderJob, type Report } from './protocol.ts';
import { openFolder } from './recordings.ts';

const RATES = ['44100', '48000', '96000'];
/** By then a render's download has ended. */
const KEEP_MS = 10 * 60_000;

/** A file that another tab is still writing cannot be removed, and stays. */
async function removeRenders(isDue: (file: File) => boolean): Promise<void> {
  const folder = await openFolder(RENDERS).catch(() => undefined);
  for await (const handle of folder?.values() ?? []) {
    const remove = (file: File): unknown => isDue(file) && folder?.removeEntry(file.name);
    await handle
      .getFile()
      .then(remove)
      .catch(() => undefined);
  }
}

export const removeOldRenders = (): Promise<void> =>
  removeRenders((file) => Date.now() - file.lastModified > KEEP_MS);

export class RenderPanel {
  private readonly from = element('input', {
    type: 'number',
    value: '0',
    min: '0',
    step: 'any',
    required: true,
  });
  private readonly length = element('input', {
    type: 'number',
    value: '60',
    min: '0.01',
    step: 'any',
    required: true,
  });
  private readonly rate = element(
    'select',
    {},
    ...RATES.map((rate) => element('option', { selected: rate === '48000' }, rate)),
  );
  private readonly go = element('button', {}, 'Render');
  private readonly progress = element('progress', { ariaLabel: 'Rendered so far', hidden: true });
  private readonly state = element('p', { role: 'status' });
  private readonly content: HTMLElement;
  private running: { worker: Worker; name: string } | undefined;

  constructor(private readonly app: App) {
    const fields = [
      field('From (s)', this.from),
      field('Length (s)', this.length),
      field('Rate (Hz)', this.rate),
    ];
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      this.start();
    };
    const cancel = (event: Event): void => {
      if (!this.running) return;
      event.preventDefault();
      this.abandon('Cancelled.');
    };
    this.go.onclick = cancel;
    this.content = panel(
      element('form', { onsubmit }, controls(...fields, this.go)),
      this.progress,
      this.state,
      hint(
        'The text in the editor is played from its beginning, with no microphone, mouse or MIDI, into a 24-bit WAV file.',
      ),
    );
  }

  show(): void {
    this.app.showPanel('Render to WAV', this.content);
  }

  private start(): void {
    const { text, opened } = this.app;
    const [from, seconds] = [this.from.valueAsNumber, this.length.valueAsNumber];
    const job: RenderJob = {
      name: newId(),
      text,
      seed: opened.seed ?? 0,
      sr: Number(this.rate.value),
      from,
      seconds,
      samples: watchedSamples(),
    };
    const worker = new Worker(new URL('./render.worker.ts', import.meta.url), { type: 'module' });
    worker.onerror = () => this.abandon('The renderer could not be started.');
    worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if (data.type === 'progress') this.progress.value = data.seconds;
      else if (data.type === 'failed') this.abandon(data.message);
      else {
        download(data.file, `${fileStem(opened.name)}.wav`);
        this.end(`Rendered ${clockTime(seconds)}. ${data.warning ?? ''}`);
      }
    };
    worker.postMessage(job);
    this.running = { worker, name: job.name };
    Object.assign(this.progress, { hidden: false, max: from + seconds, value: 0 });
    [this.go.textContent, this.state.textContent] = ['Cancel', 'Rendering…'];
    void removeOldRenders();
  }

  private abandon(message: string): void {
    const name = this.running?.name;
    this.end(message);
    // The worker lets go of its file only some time after it is told to end.
    setTimeout(() => void removeRenders((file) => file.name === name), 3000);
  }

  private end(message: string): void {
    this.running?.worker.terminate();
    this.running = undefined;
    this.progress.hidden = true;
    [this.go.textContent, this.state.textContent] = ['Render', message];
    if (!this.content.isConnected) this.app.notify('render', { text: message });
  }
}

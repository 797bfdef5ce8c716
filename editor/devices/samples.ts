/** Takes sound files into the browser's store, and lists them. */
import { SAMPLE_EXTENSIONS, isSampleFile, matchSample, sampleName } from '../../runtime/audio/samples.ts';
import { deleteSample, listSamples, saveSample } from '../../runtime/browser/sample-store.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';

const MOST_LISTED = 5;

/** The shortest call that plays the file. */
function callFor(file: string, files: readonly string[]): string {
  const name = matchSample(sampleName(file), files) === file ? sampleName(file) : file;
  return `sample('${name.replace(/['\\]/g, '\\$&')}')`;
}

const some = (items: readonly string[], separator: string): string =>
  items.slice(0, MOST_LISTED).join(separator) +
  (items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : '');

export class Samples {
  private readonly list = element('ul');

  constructor(private readonly app: App) {}

  /** Gives what is wrong with the file, if anything. A broken file never replaces a good one. */
  private async keep(file: File): Promise<string | undefined> {
    if (!isSampleFile(file.name)) return `${file.name} is not a WAV, AIFF, FLAC, MP3 or Ogg file.`;
    try {
      const found = await (await this.app.player()).inspect(file);
      if ('reason' in found) return `${file.name} cannot be read: ${found.reason}.`;
      return void (await saveSample(file.name, new Uint8Array(await file.arrayBuffer())));
    } catch (error) {
      const full = (error as Error).name === 'QuotaExceededError';
      return `${file.name} cannot be kept: ${full ? "the browser's storage is full" : (error as Error).message}.`;
    }
  }

  async add(files: readonly File[]): Promise<void> {
    const { app } = this;
    const before = await listSamples().catch((): string[] => []);
    const added: string[] = [];
    const faults = files.length ? [] : ['There are no sound files in that.'];
    for (const file of files) {
      app.notify('samples', { text: `Reading ${file.name}…` });
      const twin = `${file.name} was left out, because another of these files has the same name.`;
      const fault = added.includes(file.name) ? twin : await this.keep(file);
      if (fault) faults.push(fault);
      else added.push(file.name);
    }
    const calls = added.map((file) => `\`${callFor(file, [...before, ...added])}\``);
    const replaced = added.filter((file) => before.includes(file));
    const text = `Ready to play: ${some(calls, ', ')}.${replaced.length ? ` Replaced ${some(replaced, ', ')}.` : ''}`;
    app.notify('samples', added.length ? { text } : undefined);
    app.notify('sample faults', faults.length ? { kind: 'error', text: some(faults, ' ') } : undefined);
    if (this.list.isConnected) await this.draw();
  }

  show(): void {
    const picker = element('input', {
      type: 'file',
      multiple: true,
      accept: SAMPLE_EXTENSIONS.join(),
      hidden: true,
    });
    picker.onchange = () => void this.add([...(picker.files ?? [])]).then(() => (picker.value = ''));
    const about = 'Drop sound files or folders anywhere on the page. They stay in this browser.';
    const add = element('button', { onclick: () => picker.click() }, 'Add files…');
    this.app.showPanel(
      'Samples',
      element('div', {}, element('p', { className: 'muted' }, about), add, picker, this.list),
    );
    void this.draw();
  }

  private row(file: string, files: readonly string[]): HTMLElement {
    const { view } = this.app;
    const call = callFor(file, files);
    const insert = (): void => {
      view.dispatch(view.state.replaceSelection(call));
      view.focus();
    };
    const remove = element('button', { ariaLabel: `Delete ${file}` }, 'Delete');
    // The browser may hold the only copy, so one stray press is not enough.
    remove.onclick = () => {
      remove.textContent = 'Really delete';
      remove.onclick = () => void deleteSample(file).then(() => this.draw());
    };
    return element(
      'li',
      { className: 'device-row' },
      element('span', {}, element('code', {}, call), element('small', {}, file)),
      element('button', { ariaLabel: `Insert ${file}`, onclick: insert }, 'Insert'),
      remove,
    );
  }

  private async draw(): Promise<void> {
    const files = await listSamples().catch(() => undefined);
    const blocked = element('li', {}, 'The browser does not let this page keep files.');
    this.list.replaceChildren(...(files?.map((file) => this.row(file, files)) ?? [blocked]));
  }
}

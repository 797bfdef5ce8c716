/** The recordings that the browser still holds, including one that a crash cut short. */
import { element } from '../dom.ts';
import { download } from '../keeping/files.ts';
import { button, carefulButton, hint, list, row } from '../keeping/rows.ts';
import { RECORDINGS } from './protocol.ts';

type Folder = FileSystemDirectoryHandle & { values(): AsyncIterable<FileSystemFileHandle> };

export async function openFolder(name: string): Promise<Folder> {
  return (await (await navigator.storage.getDirectory()).getDirectoryHandle(name)) as Folder;
}

async function fill(section: HTMLElement): Promise<void> {
  const folder = await openFolder(RECORDINGS);
  const files: File[] = [];
  for await (const handle of folder.values())
    files.push(
      ...(await handle.getFile().then(
        (file) => [file],
        () => [],
      )),
    );
  files.sort((a, b) => b.lastModified - a.lastModified);
  const draw = (file: File): HTMLElement => {
    const { name, size } = file;
    const remove = (): void =>
      void folder.removeEntry(name).then(
        () => fill(section),
        () => section.append(hint(`${name} is still being recorded.`)),
      );
    const save = button('Save', () => download(file, name), `Save ${name}`);
    return row(name, `${(size / 1e6).toFixed(1)} MB`, '', save, carefulButton('Delete', name, remove));
  };
  section.replaceChildren(...(files.length ? [element('h3', {}, 'Recordings'), list(files, draw, '')] : []));
}

export function recordingsSection(): HTMLElement {
  const section = element('div');
  // It fails where nothing was ever recorded, or could be.
  fill(section).catch(() => section.remove());
  return section;
}

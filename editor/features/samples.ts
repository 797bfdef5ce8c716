/** Sound files dropped on the page. */
import type { App } from '../contract.ts';
import { droppedFiles } from '../devices/dropped.ts';
import { Samples } from '../devices/samples.ts';
import { isOnePiece } from '../keeping/names.ts';

export function install(app: App): void {
  const samples = new Samples(app);
  app.addCommand({
    id: 'samples',
    title: 'Samples',
    group: 'Devices',
    keys: ['Alt-Shift-d'],
    run: () => samples.show(),
  });
  addEventListener(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );
  const drop = (event: DragEvent): void => {
    const transfer = event.dataTransfer;
    if (!transfer?.files.length || isOnePiece(transfer.files)) return;
    // Otherwise the browser would leave the page for the file, or the editor paste it in as text.
    event.preventDefault();
    event.stopImmediatePropagation();
    droppedFiles(transfer).then(
      (files) => samples.add(files),
      () => app.notify('sample faults', { kind: 'error', text: 'The folder could not be read.' }),
    );
  };
  addEventListener('drop', drop, { capture: true });
}

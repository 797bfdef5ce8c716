import type { App } from '../contract.ts';
import { ClipMaker } from '../recording/clip.ts';
import { Recorder } from '../recording/recorder.ts';
import { RenderPanel, removeOldRenders } from '../recording/render-panel.ts';

export function install(app: App): void {
  const [recorder, renders, clips] = [new Recorder(app), new RenderPanel(app), new ClipMaker(app)];
  const add = (id: string, title: string, key: string, run: () => void | Promise<void>): void =>
    app.addCommand({ id, title, group: 'Share', keys: [key], run });
  app.addCommand({
    id: 'record',
    title: 'Record to WAV',
    group: 'Share',
    keys: ['Alt-r'],
    isOn: () => recorder.isBusy,
    run: () => recorder.toggle(),
  });
  add('render', 'Render to WAV', 'Alt-e', () => renders.show());
  add('clip', 'Make a video clip', 'Alt-v', () => clips.show());
  void removeOldRenders();
}

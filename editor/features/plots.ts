/** Draws what the piece passes to `plot`. */
import type { App } from '../contract.ts';
import { PlotView } from '../plots/view.ts';

export function install(app: App): void {
  const view = new PlotView();
  app.pictures.append(view.figure);
  app.on('player', (player) => {
    app.on('frame', (status) => view.update(player, app.playing?.outcome.probes ?? [], status));
  });
  app.addCommand({
    id: 'plots-longer',
    title: 'Plot a longer time',
    group: 'View',
    keys: ['Alt-y'],
    run: () => view.step(1),
  });
  app.addCommand({
    id: 'plots-shorter',
    title: 'Plot a shorter time',
    group: 'View',
    keys: ['Shift-Alt-y'],
    run: () => view.step(-1),
  });
}

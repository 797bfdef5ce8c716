import type { App } from '../contract.ts';

export function install(app: App): void {
  app.addCommand({
    id: 'play',
    title: 'Evaluate',
    group: 'Play',
    button: 'Play',
    keys: ['Mod-Enter', 'Ctrl-Enter', 'Alt-Enter'],
    run: () => void app.evaluate(),
  });
  app.addCommand({
    id: 'stop',
    title: 'Stop',
    group: 'Play',
    button: 'Stop',
    keys: ['Mod-.', 'Alt-.'],
    run: () => app.stop(),
  });
}

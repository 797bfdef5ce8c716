import type { App } from '../contract.ts';
import { showLink } from '../sharing/link-panel.ts';

export function install(app: App): void {
  app.addCommand({
    id: 'link',
    title: 'Copy a link',
    group: 'Share',
    button: 'Share',
    keys: ['Alt-l'],
    run: () => showLink(app),
  });
}

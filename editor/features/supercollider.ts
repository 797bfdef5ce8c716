/** Points someone who pastes SuperCollider code to the page that maps its UGens to our units. */
import { SUPERCOLLIDER_NOTE, looksLikeSuperCollider } from '../../src/language/supercollider.ts';
import type { App } from '../contract.ts';

export function install(app: App): void {
  const show = async (): Promise<void> => {
    const { guide } = await import('../sharing/supercollider-guide.ts');
    app.showPanel('From SuperCollider', guide(app.text));
  };
  const actions = [{ label: 'Show the equivalents', run: () => void show() }];
  app.on('evaluated', ({ text, outcome }) => {
    const applies = !outcome.ok && looksLikeSuperCollider(text);
    app.notify('supercollider', applies ? { text: SUPERCOLLIDER_NOTE, actions } : undefined);
  });
  app.on('loaded', () => app.notify('supercollider'));
}

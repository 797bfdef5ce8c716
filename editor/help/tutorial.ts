/** A few steps from a tone to a piece that organises itself. Each opens in the editor and plays. */
import type { App } from '../contract.ts';
import { element, isTouchScreen, prose } from '../dom.ts';
import { keyLabel } from '../shell/keys.ts';
import { playable } from './code-sample.ts';
import './help.css';
import { STEPS, type Step } from './steps.ts';

function withKeys(app: App, words: string): (Node | string)[] {
  const key = (id: string): string =>
    keyLabel(app.commands.find((command) => command.id === id)?.keys[0] ?? id);
  return words
    .split(/\{([\w-]+)\}/)
    .flatMap((part, i) => (i % 2 ? [element('kbd', {}, key(part))] : prose(part)));
}

function step(app: App, { title, words, code }: Step, index: number): HTMLElement {
  const play = (): void => {
    app.load({ text: code, name: title, from: 'gallery' });
    void app.evaluate();
    if (!isTouchScreen()) app.view.focus();
  };
  return element(
    'li',
    {},
    element('h3', {}, element('span', {}, String(index + 1)), title),
    element('p', {}, ...withKeys(app, words)),
    playable(code, `step ${index + 1}`, play),
  );
}

export function show(app: App): void {
  app.showPanel(
    'Tutorial',
    element('ol', { className: 'tutorial' }, ...STEPS.map((one, i) => step(app, one, i))),
  );
}

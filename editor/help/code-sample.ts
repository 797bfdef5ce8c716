/** Code that is shown outside the editor, in the editor's colours. */
import { highlightCode } from '@lezer/highlight';
import { highlighter } from '../code/setup.ts';
import { parse } from '../code/syntax.ts';
import { element } from '../dom.ts';

export function codeSample(text: string): HTMLElement {
  const sample = element('pre');
  highlightCode(
    text,
    parse(text),
    highlighter,
    (part, className) => sample.append(className ? element('span', { className }, part) : part),
    () => sample.append('\n'),
  );
  return sample;
}

/** A sample with a button that plays it. */
export const playable = (text: string, name: string, play: () => void): HTMLElement =>
  element(
    'div',
    { className: 'sample' },
    codeSample(text),
    element('button', { className: 'play', ariaLabel: `Play ${name}`, title: 'Play', onclick: play }),
  );

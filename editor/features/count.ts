/** The character count, against the lengths that a post may have. */
import { ensureSyntaxTree } from '@codemirror/language';
import { POST_LIMITS, postedLength, withoutComments } from '../code/length.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import '../monitor/status.css';

const PARSE_MS = 10;

function tally(length: number, id: string, words = ''): HTMLElement {
  const limit = POST_LIMITS.find((most) => length <= most);
  const className = limit === undefined ? 'over' : `within-${limit}`;
  const shown = element('b', { className }, String(length));
  return element('span', { id }, shown, `/${limit ?? POST_LIMITS.at(-1)}`, words);
}

export function install(app: App): void {
  const count = element('span', { id: 'count', title: 'Characters, as a post counts them' });
  let due = false;
  const show = (): void => {
    due = false;
    const { text } = app;
    const tree = ensureSyntaxTree(app.view.state, text.length, PARSE_MS);
    const whole = postedLength(text);
    const bare = tree ? postedLength(withoutComments(text, tree)) : whole;
    count.replaceChildren(
      tally(whole, 'count-whole'),
      ...(bare === whole ? [] : [tally(bare, 'count-bare', ' without comments')]),
    );
  };
  app.statusLine.append(count);
  app.on('edited', () => {
    if (!due) requestAnimationFrame(show);
    due = true;
  });
  requestAnimationFrame(show);
}

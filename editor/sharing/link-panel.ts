import { LinkError, makeLink } from '../../src/link/link.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { button, controls, field, hint, panel } from '../keeping/rows.ts';
import { editorAddress } from './address.ts';

const LOCAL = /^(127\.0\.0\.1|localhost|\[::1\])$/;
/** Past this, some chat apps cut a message. */
const LONG_LINK = 2000;

function cautions(app: App, link: string): string[] {
  return [
    LOCAL.test(location.hostname) &&
      'This address is your own machine’s. Others can open it while they run Starling, or paste it into any Starling editor.',
    link.length > LONG_LINK && `At ${link.length} characters, some chat apps will cut it; a file is safer.`,
    /\b(sample|cloud)\s*\(\s*[^\s)](?!chimes\b)/.test(app.text) &&
      'Your own samples do not travel with a link.',
  ].filter((caution) => caution !== false);
}

export async function showLink(app: App): Promise<void> {
  let link: string;
  try {
    link = makeLink({ text: app.text, seed: app.opened.seed }, editorAddress());
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    return app.notify('link', { kind: 'error', text: error.message });
  }
  const input = element('input', { value: link, readOnly: true, onfocus: () => input.select() });
  const state = element('p', { role: 'status' });
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(link);
      state.textContent = 'Copied. The link holds the whole piece; nothing was uploaded.';
    } catch {
      input.select();
      state.textContent = 'The browser would not copy it. It is selected, for you to copy.';
    }
  };
  const send = (): void => void navigator.share({ url: link }).catch(() => undefined);
  const buttons = [
    button('Copy', () => void copy()),
    ...('share' in navigator ? [button('Send…', send)] : []),
  ];
  app.showPanel(
    'Share',
    panel(controls(field('Link to this piece', input), ...buttons), state, ...cautions(app, link).map(hint)),
  );
  await copy();
}

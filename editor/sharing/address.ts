/** Opens pieces that come as links: in the page's address, or pasted into the editor. */
import { EditorView } from '@codemirror/view';
import { LinkError, holdsPiece, isAddress, readLink } from '../../src/link/link.ts';
import type { App, Opened } from '../contract.ts';

export const editorAddress = (): string => location.origin + location.pathname;

export class Links {
  /** The piece that the address stands for. */
  private addressed: Opened | undefined;

  constructor(private readonly app: App) {
    addEventListener('hashchange', () => this.openAddress());
    // Once the text is no longer the link's, a reload must bring back the text and not the link.
    app.on('loaded', (piece) => piece !== this.addressed && this.forgetAddress());
    app.on('edited', ({ text }) => text !== this.addressed?.text && this.forgetAddress());
    app.on('evaluating', () => app.notify('shared'));
    app.addExtension(EditorView.domEventHandlers({ paste: (event) => this.paste(event) }));
  }

  /** Gives whether the address held a piece that could be opened. */
  openAddress(): boolean {
    if (!holdsPiece(location.hash)) return false;
    this.addressed = this.read(location.hash);
    if (this.addressed) this.show(this.addressed);
    else history.replaceState(null, '', location.pathname + location.search);
    return this.addressed !== undefined;
  }

  private read(link: string): Opened | undefined {
    try {
      const { text, seed } = readLink(link);
      this.app.notify('link');
      return { text: text.replace(/\r\n?/g, '\n'), seed, from: 'link' };
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      const actions = [{ label: 'OK', run: () => undefined }];
      this.app.notify('link', { kind: 'error', text: error.message, actions });
      return undefined;
    }
  }

  private show(piece: Opened): void {
    this.app.load(piece);
    this.app.notify('shared', { text: 'A shared piece. Anything of your own is safe in My pieces.' });
  }

  private forgetAddress(): void {
    if (!this.addressed) return;
    this.addressed = undefined;
    history.replaceState(null, '', location.pathname + location.search);
  }

  /** A link to any host opens here, unless it is being pasted into a comment. */
  private paste({ clipboardData }: ClipboardEvent): boolean {
    const text = clipboardData?.getData('text/plain') ?? '';
    const { doc, selection } = this.app.view.state;
    const before = doc.sliceString(doc.lineAt(selection.main.from).from, selection.main.from);
    if (!isAddress(text) || !holdsPiece(text) || /\/[/*]|^\s*\*/.test(before)) return false;
    const piece = this.read(text);
    if (piece) this.show(piece);
    return true;
  }
}

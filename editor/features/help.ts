/** Completion, signature help, hover, the reference, the gallery and the tutorial. Each is fetched on first use. */
import { acceptCompletion, autocompletion, startCompletion } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import { EditorView, hoverTooltip, keymap } from '@codemirror/view';
import { callsAround } from '../code/syntax.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import '../help/hint.css';

/** Help that cannot be fetched is simply not offered. */
const assist = (): Promise<typeof import('../help/assist.ts') | undefined> =>
  import('../help/assist.ts').catch(() => undefined);

/** A line under the code, where it hides nothing from an audience. */
function installSignatureHelp(app: App): void {
  const hint = element('div', { id: 'hint' });
  app.view.dom.after(hint);
  const show = async (): Promise<void> => {
    const { state } = app.view;
    const inCall = callsAround(syntaxTree(state), state.doc, state.selection.main.head).length > 0;
    const help = inCall ? await assist() : undefined;
    hint.replaceChildren(...(help?.signatureHelp(app.view.state) ?? []));
  };
  app.addExtension(
    EditorView.updateListener.of((update) => void ((update.selectionSet || update.docChanged) && show())),
  );
}

export function install(app: App): void {
  app.addExtension([
    autocompletion({
      icons: false,
      override: [async (context) => (await assist())?.complete(context) ?? null],
    }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
    hoverTooltip(async (_, position, side) => (await assist())?.hover(app, position, side) ?? null, {
      hideOnChange: true,
      hoverTime: 450,
    }),
  ]);
  installSignatureHelp(app);
  app.on('evaluated', ({ outcome, cause }) => outcome.ok && cause !== 'example' && app.notify('example'));
  app.on('stopped', () => app.notify('example'));

  app.addCommand({
    id: 'complete',
    title: 'Complete this name',
    group: 'Edit',
    keys: ['Ctrl-Space'],
    yieldsToFields: true,
    run() {
      app.view.focus();
      startCompletion(app.view);
    },
  });
  app.addCommand({
    id: 'gallery',
    title: 'Gallery',
    group: 'Help',
    button: 'Gallery',
    keys: ['Alt-g'],
    run: async () => (await import('../help/gallery.ts')).show(app),
  });
  app.addCommand({
    id: 'tutorial',
    title: 'Tutorial',
    group: 'Help',
    button: 'Tutorial',
    keys: ['Alt-j'],
    run: async () => (await import('../help/tutorial.ts')).show(app),
  });
  app.addCommand({
    id: 'reference',
    title: 'Reference',
    group: 'Help',
    button: 'Reference',
    keys: ['F1', 'Alt-b'],
    run: async () => (await import('../help/reference.ts')).show(app),
  });
}

/** CodeMirror's own commands, so that they too can be reached by touch and on any layout. */
import { redo, toggleComment, undo } from '@codemirror/commands';
import { openSearchPanel, searchKeymap } from '@codemirror/search';
import { keymap, type Command } from '@codemirror/view';
import type { App } from '../contract.ts';

const COMMANDS: [id: string, title: string, keys: string[], command: Command][] = [
  ['undo', 'Undo', ['Mod-z'], undo],
  ['redo', 'Redo', ['Mod-Shift-z', 'Mod-y'], redo],
  ['comment', 'Comment or uncomment', ['Mod-/'], toggleComment],
  ['find', 'Find and replace', ['Mod-f'], openSearchPanel],
];

export function install(app: App): void {
  app.addExtension(keymap.of(searchKeymap));
  for (const [id, title, keys, command] of COMMANDS)
    app.addCommand({
      id,
      title,
      keys,
      group: 'Edit',
      yieldsToFields: true,
      run: () => void command(app.view),
    });
}

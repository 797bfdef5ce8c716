import { expect, test } from 'vitest';
import { keyLabel, matches } from '../../editor/shell/keys.ts';

const press = (key, code, keyCode, held) => ({
  key,
  code,
  keyCode,
  ...Object.fromEntries(['alt', 'ctrl', 'meta', 'shift'].map((name) => [`${name}Key`, held.includes(name)])),
});
const [PC, MAC] = [false, true];

test.each([
  ['AZERTY, where the point needs Shift', 'Mod-.', press('.', 'Comma', 190, 'ctrl shift'), PC],
  ['AZERTY, where A is on the Q key', 'Alt-a', press('a', 'KeyQ', 65, 'alt'), PC],
  ['QWERTZ, where Z is on the Y key', 'Alt-z', press('z', 'KeyY', 90, 'alt'), PC],
  ['QWERTZ, where the slash is Shift-7', 'Mod-/', press('/', 'Digit7', 55, 'ctrl shift'), PC],
  ['a Cyrillic layout', 'Alt-g', press('п', 'KeyG', 71, 'alt'), PC],
  ['Caps Lock', 'Alt-m', press('M', 'KeyM', 77, 'alt'), PC],
  ['Option typing a symbol', 'Alt-m', press('µ', 'KeyM', 77, 'alt'), MAC],
  ['Option on AZERTY', 'Alt-a', press('æ', 'KeyQ', 65, 'alt'), MAC],
  ['Option on a dead key', 'Alt-e', press('Dead', 'KeyE', 229, 'alt'), MAC],
  ['Control-Option standing in for Option', 'Alt-l', press('l', 'KeyL', 76, 'alt ctrl'), MAC],
  ['Command', 'Mod-Enter', press('Enter', 'Enter', 13, 'meta'), MAC],
  ['a minus', 'Alt--', press('-', 'Slash', 189, 'alt'), PC],
])('%s: %s matches', (_, name, event, apple) => expect(matches(name, event, apple)).toBe(true));

test.each([
  ['the place of Q on AZERTY', 'Alt-q', press('a', 'KeyQ', 65, 'alt'), PC],
  ['the place of M on AZERTY, which is a comma', 'Alt-m', press(',', 'KeyM', 188, 'alt'), PC],
  ['AltGr typing @ on QWERTZ', 'Alt-q', press('@', 'KeyQ', 81, 'alt ctrl'), PC],
  ['Option typing @ on a German Mac', 'Alt-l', press('@', 'KeyL', 76, 'alt'), MAC],
  ['an extra Shift', 'Mod-Enter', press('Enter', 'Enter', 13, 'ctrl shift'), PC],
  ['a function key whose number is a letter’s', 'Alt-p', press('F1', 'F1', 112, 'alt'), PC],
  ['no modifier', 'Alt-m', press('m', 'KeyM', 77, ''), PC],
])('%s does not match %s', (_, name, event, apple) => expect(matches(name, event, apple)).toBe(false));

test('keys are labelled as on the keyboard', () => {
  expect([keyLabel('Mod-Shift-z', PC), keyLabel('Mod-Shift-z', MAC)]).toEqual(['Ctrl+Shift+Z', '⌘⇧Z']);
});

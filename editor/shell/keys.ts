/** Matches key presses to names such as `Mod-Enter`, whatever the keyboard's layout. */

export type Press = Pick<
  KeyboardEvent,
  'key' | 'code' | 'keyCode' | 'altKey' | 'ctrlKey' | 'metaKey' | 'shiftKey'
>;

export const IS_APPLE = /Mac|iPhone|iPad/.test(globalThis.navigator?.platform ?? '');

const LETTER = /^[a-z]$/i;
const ASCII_SIGN = /^[!-@[-`{-~]$/;

function parse(name: string, apple: boolean): { key: string; modifiers: Set<string> } {
  const parts = name.split(/-(?!$)/);
  const key = parts.pop() as string;
  const modifiers = parts.map((part) =>
    part === 'Mod' ? (apple ? 'Meta' : 'Ctrl') : part.replace('Cmd', 'Meta'),
  );
  return { key: key === 'Space' ? ' ' : key, modifiers: new Set(modifiers) };
}

/** The letter printed on the key, also when Option or a non-Latin layout makes it type something else. */
function letterOf({ key, keyCode, code }: Press): string | undefined {
  if (LETTER.test(key)) return key.toLowerCase();
  if (ASCII_SIGN.test(key)) return undefined;
  // `keyCode` follows the layout, whereas `code` is the place on a US keyboard.
  const printed = String.fromCharCode(keyCode);
  return (/^[A-Z]$/.test(printed) ? printed : /^Key([A-Z])$/.exec(code)?.[1])?.toLowerCase();
}

export function matches(name: string, press: Press, apple = IS_APPLE): boolean {
  const { key, modifiers } = parse(name, apple);
  if (press.altKey !== modifiers.has('Alt') || press.metaKey !== modifiers.has('Meta')) return false;
  const option = apple && press.altKey;
  // Option types @, | and brackets on many Mac layouts, so Control-Option does for any Alt key there.
  if (press.ctrlKey !== modifiers.has('Ctrl') && !(option && press.ctrlKey)) return false;
  if (ASCII_SIGN.test(key)) {
    // Whether a sign needs Shift depends on the layout.
    if (modifiers.has('Shift') && !press.shiftKey) return false;
    return press.key === key && !(option && !press.ctrlKey);
  }
  if (press.shiftKey !== modifiers.has('Shift')) return false;
  return LETTER.test(key) ? letterOf(press) === key.toLowerCase() : press.key === key;
}

const APPLE_SIGNS: Record<string, string> = { Meta: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧' };
const KEY_LABELS: Record<string, string> = { ArrowUp: '↑', ArrowDown: '↓', ' ': 'Space' };

/** A key's name as this machine's keyboard labels it. */
export function keyLabel(name: string, apple = IS_APPLE): string {
  const { key, modifiers } = parse(name, apple);
  const last = KEY_LABELS[key] ?? (LETTER.test(key) ? key.toUpperCase() : key);
  if (apple) return [...modifiers].map((modifier) => APPLE_SIGNS[modifier]).join('') + last;
  return [...modifiers, last].join('+');
}

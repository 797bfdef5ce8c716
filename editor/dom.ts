/** Makes an element. Strings become text nodes, so that users' text is never read as markup. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

/** Text in which words between backticks are set as code. */
export const prose = (text: string): (Node | string)[] =>
  text.split(/`([^`]+)`/).map((part, i) => (i % 2 ? element('code', {}, part) : part));

/** Writes only a change, since every write makes the browser lay the page out again. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** The present value of a CSS variable such as `--accent`. */
export const themeColour = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(name).trim();

/** There, giving a field the focus brings up a keyboard that covers half the page. */
export const isTouchScreen = (): boolean => matchMedia('(pointer: coarse)').matches;

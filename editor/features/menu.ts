/** Every command with its key, in a list that can be searched. */
import type { App, Command } from '../contract.ts';
import { element, isTouchScreen } from '../dom.ts';
import { GROUPS } from '../shell/commands.ts';
import { keyLabel } from '../shell/keys.ts';
import '../shell/menu.css';

function entry(command: Command, close: () => void): HTMLElement {
  const onclick = (): void => {
    close();
    void command.run();
  };
  const key = command.keys.slice(0, 1).map((name) => element('kbd', {}, keyLabel(name)));
  const button = element('button', { onclick }, element('span', {}, command.title), ...key);
  if (command.isOn) button.setAttribute('aria-pressed', String(command.isOn()));
  return button;
}

/** The arrow keys walk through the search box and the entries, and Enter in the box runs the first. */
function navigate(menu: HTMLElement, event: KeyboardEvent): void {
  const stops = [...menu.querySelectorAll<HTMLElement>('input, button')];
  const at = stops.indexOf(event.target as HTMLElement);
  if (event.key === 'ArrowDown') stops[(at + 1) % stops.length].focus();
  else if (event.key === 'ArrowUp') stops.at(at - 1)?.focus();
  else if (event.key === 'Enter' && at === 0) stops[1]?.click();
  else return;
  event.preventDefault();
}

function showMenu(app: App): void {
  const list = element('div');
  const search = element('input', {
    type: 'search',
    placeholder: 'Find a command',
    ariaLabel: 'Find a command',
    autofocus: !isTouchScreen(),
    oninput: () => fill(),
  });
  const fill = (): void => {
    const wanted = search.value.trim().toLowerCase();
    const found = app.commands.filter(
      ({ id, title }) => id !== 'menu' && title.toLowerCase().includes(wanted),
    );
    const sections = GROUPS.flatMap((name) => {
      const entries = found.filter(({ group }) => group === name).map((command) => entry(command, close));
      return entries.length ? [element('h3', {}, name), ...entries] : [];
    });
    list.replaceChildren(
      ...(found.length ? sections : [element('p', { className: 'muted' }, 'No command matches.')]),
    );
  };
  const menu: HTMLElement = element(
    'div',
    { className: 'menu', onkeydown: (event) => navigate(menu, event) },
    search,
    list,
  );
  const close = app.showPanel('Menu', menu);
  fill();
}

export function install(app: App): void {
  app.addCommand({
    id: 'menu',
    title: 'Menu',
    group: 'Help',
    button: 'Menu',
    keys: ['Mod-k'],
    run() {
      const open = document.querySelector('.menu')?.closest('dialog');
      if (open) open.querySelector<HTMLElement>('.close')?.click();
      else showMenu(app);
    },
  });
}

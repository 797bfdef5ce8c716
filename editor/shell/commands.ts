/** Runs commands from their keys, wherever the focus is, and from their buttons in the toolbar. */
import type { Command } from '../contract.ts';
import { byId, element, setText } from '../dom.ts';
import { describeError } from './failure.ts';
import { keyLabel, matches } from './keys.ts';

export const GROUPS: readonly Command['group'][] = [
  'Play',
  'Edit',
  'Piece',
  'Share',
  'Devices',
  'View',
  'Help',
];

const TEXT_FIELD = 'textarea, input:not([type=range], [type=checkbox], [type=radio], [type=button])';

/** Features are installed in the order of their file names; this is the order that users see. */
const rank = ({ id, group }: Command): number =>
  id === 'play' ? -2 : id === 'stop' ? -1 : GROUPS.indexOf(group);

export class Commands {
  private readonly commands = new Map<string, Command>();
  private readonly buttons = new Map<string, HTMLButtonElement>();

  constructor(private readonly report: (failure: string) => void) {
    addEventListener('keydown', (event) => this.pressed(event), { capture: true });
  }

  get all(): Command[] {
    return [...this.commands.values()].sort((a, b) => rank(a) - rank(b));
  }

  add(given: Command): void {
    const command = { ...given, run: () => this.run(given) };
    this.commands.set(command.id, command);
    if (command.button) this.showButton(command, command.button);
  }

  private async run(command: Command): Promise<void> {
    try {
      await command.run();
    } catch (error) {
      this.report(`${command.title} failed: ${describeError(error)}`);
    }
    for (const [id, button] of this.buttons) this.showState(button, this.commands.get(id));
  }

  private pressed(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const inField = event.target instanceof Element && event.target.matches(TEXT_FIELD);
    for (const command of this.commands.values()) {
      if (inField && command.yieldsToFields) continue;
      if (!command.keys.some((name) => matches(name, event))) continue;
      event.preventDefault();
      event.stopPropagation();
      void command.run();
      return;
    }
  }

  private showState(button: HTMLButtonElement, command: Command | undefined): void {
    if (command?.isOn) button.setAttribute('aria-pressed', String(command.isOn()));
  }

  private showButton(command: Command, label: string): void {
    const button = this.buttons.get(command.id) ?? this.placeButton(command);
    setText(button, label);
    button.title = command.keys.length ? `${command.title} (${keyLabel(command.keys[0])})` : command.title;
    button.onclick = () => void command.run();
    this.showState(button, command);
  }

  private placeButton(command: Command): HTMLButtonElement {
    // A click leaves the focus, and the cursor, in the code.
    const button = element('button', { onmousedown: (event) => event.preventDefault() });
    button.dataset.command = command.id;
    this.buttons.set(command.id, button);
    const home = byId(rank(command) < 0 ? 'transport' : command.id === 'menu' ? 'toolbar' : 'tools');
    const next = this.all
      .filter((other) => rank(other) > rank(command))
      .map((other) => this.buttons.get(other.id))
      .find((other) => other?.parentElement === home);
    return home.insertBefore(button, next ?? null);
  }
}

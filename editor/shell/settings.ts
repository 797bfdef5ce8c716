/** The user's choices about the page. Where storage is blocked they last until it is closed. */
import { storeFields, storedObject } from './stored.ts';

export interface Settings {
  /** These two follow the system until they are chosen. */
  theme?: 'dark' | 'light';
  reducedMotion?: boolean;
  /** Steps up or down from the size that suits the window. */
  fontSteps?: number;
  vim?: boolean;
}

const KEY = 'starling.view';
const VERSION = 1;

function read(): Settings {
  const { theme, reducedMotion, fontSteps, vim } = storedObject(KEY);
  return {
    theme: theme === 'dark' || theme === 'light' ? theme : undefined,
    reducedMotion: typeof reducedMotion === 'boolean' ? reducedMotion : undefined,
    fontSteps: Number.isInteger(fontSteps) ? (fontSteps as number) : undefined,
    vim: vim === true,
  };
}

export const settings: Readonly<Settings> = read();

export function choose(choice: Settings): void {
  Object.assign(settings, choice);
  storeFields(KEY, { ...choice, version: VERSION });
}

/** Stage mode, theme, font size, reduced motion and vim keys. */
import { Compartment, Prec } from '@codemirror/state';
import type { App } from '../contract.ts';
import { element, isTouchScreen, themeColour } from '../dom.ts';
import { choose, settings } from '../shell/settings.ts';
import '../shell/stage.css';

const FONT_RATIO = 1.125;
const [FEWEST_FONT_STEPS, MOST_FONT_STEPS] = [-6, 10];
/** How long the way out of stage mode shows after the pointer has moved. */
const EXIT_MS = 2500;

const root = document.documentElement;
const systemLight = matchMedia('(prefers-color-scheme: light)');
const systemStill = matchMedia('(prefers-reduced-motion: reduce)');

const fontSteps = (more = 0): number =>
  Math.max(FEWEST_FONT_STEPS, Math.min(MOST_FONT_STEPS, (settings.fontSteps ?? 0) + more));

function installLooks(app: App): void {
  const show = (): void => {
    root.dataset.theme = settings.theme ?? (systemLight.matches ? 'light' : 'dark');
    root.dataset.motion = (settings.reducedMotion ?? systemStill.matches) ? 'reduced' : 'full';
    root.style.setProperty('--font-scale', String(FONT_RATIO ** fontSteps()));
    document.querySelector('meta[name=theme-color]')?.setAttribute('content', themeColour('--background'));
    app.view.requestMeasure();
  };
  const change = (choice: Parameters<typeof choose>[0]): void => {
    choose(choice);
    show();
  };
  show();
  systemLight.addEventListener('change', show);
  systemStill.addEventListener('change', show);

  app.addCommand({
    id: 'theme',
    title: 'Light theme',
    group: 'View',
    keys: ['Alt-c'],
    isOn: () => root.dataset.theme === 'light',
    run: () => change({ theme: root.dataset.theme === 'light' ? 'dark' : 'light' }),
  });
  app.addCommand({
    id: 'larger',
    title: 'Larger code',
    group: 'View',
    keys: ['Alt-PageUp', 'Alt-+', 'Alt-='],
    run: () => change({ fontSteps: fontSteps(1) }),
  });
  app.addCommand({
    id: 'smaller',
    title: 'Smaller code',
    group: 'View',
    keys: ['Alt-PageDown', 'Alt--'],
    run: () => change({ fontSteps: fontSteps(-1) }),
  });
  app.addCommand({
    id: 'motion',
    title: 'Reduced motion',
    group: 'View',
    keys: ['Alt-a'],
    isOn: () => app.reducedMotion,
    run: () => change({ reducedMotion: !app.reducedMotion }),
  });
}

function installStage(app: App): void {
  const isOn = (): boolean => document.body.classList.contains('stage');
  const toggle = (): void => {
    if (document.body.classList.toggle('stage')) document.querySelector('dialog')?.close();
    if (!isTouchScreen()) app.view.focus();
    app.view.requestMeasure();
  };
  const exit = element('button', { id: 'leave-stage', onclick: toggle }, 'Leave stage');
  let timer: number | undefined;
  const reveal = (): void => {
    if (!isOn()) return;
    exit.classList.add('shown');
    clearTimeout(timer);
    timer = window.setTimeout(() => exit.classList.remove('shown'), EXIT_MS);
  };
  app.view.dom.after(exit);
  addEventListener('pointermove', reveal);
  addEventListener('pointerdown', reveal);
  app.addCommand({
    id: 'stage',
    title: 'Stage mode',
    group: 'View',
    button: 'Stage',
    keys: ['Alt-f'],
    isOn,
    run: toggle,
  });
}

function installVim(app: App): void {
  const keys = new Compartment();
  const show = async (): Promise<void> => {
    const module = settings.vim ? await import('@replit/codemirror-vim') : undefined;
    app.view.dispatch({
      effects: keys.reconfigure(module && settings.vim ? module.vim({ status: true }) : []),
    });
  };
  app.addExtension(Prec.highest(keys.of([])));
  if (settings.vim)
    show().catch(() => app.notify('vim', { kind: 'warning', text: 'The vim keys could not be loaded.' }));
  app.addCommand({
    id: 'vim',
    title: 'Vim keys',
    group: 'View',
    keys: ['Alt-z'],
    isOn: () => settings.vim === true,
    run() {
      choose({ vim: !settings.vim });
      return show();
    },
  });
}

export function install(app: App): void {
  installStage(app);
  installLooks(app);
  installVim(app);
  if (!isTouchScreen()) app.view.focus();
}

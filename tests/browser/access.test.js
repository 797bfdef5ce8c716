/** The page by keyboard, by touch and to assistive technology, and its settings. */
import axe from 'axe-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { matches } from '../../editor/shell/keys.ts';
import { launch, play, type } from '../support/browser.js';

let session;
beforeAll(async () => (session = await launch()));
afterAll(() => session?.close());

const text = (page) => page.evaluate(() => window.starling.text);
const root = (page) => page.evaluate(() => ({ ...document.documentElement.dataset }));

async function seriousViolations(page) {
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(
      ({ id, nodes }) =>
        `${id}: ${nodes.map(({ html, failureSummary }) => `${html} ${failureSummary}`).join(' ')}`,
    );
}

test('axe finds nothing serious in either theme, in the panels, or on stage', async () => {
  const page = await session.open('', { reducedMotion: 'reduce' });
  await page.evaluate(axe.source);
  await play(page, '// Two\na: saw(55).lpf(slider(800,100,4000))*.1; _b: sine(1).id("b")');
  await page.keyboard.press('Alt+q');
  await play(page, `${await text(page)}\nsinee(1)`);
  for (const [keys, shown] of [
    ['Control+k', '.menu'],
    ['Alt+l', 'dialog[aria-label=Share]'],
    ['Alt+d', 'dialog[aria-label=Devices]'],
    ['Alt+c', '[data-theme=dark]'],
    ['Alt+p', 'dialog[aria-label="My pieces"]'],
    ['Alt+g', '.gallery'],
    ['Alt+j', '.tutorial'],
    ['F1', '.reference'],
    ['Alt+f', '.stage'],
  ]) {
    await page.keyboard.press(keys);
    await page.waitForSelector(shown);
    if (keys === 'F1') await page.keyboard.insertText('boids');
    expect(await seriousViolations(page), shown).toEqual([]);
  }
  // The check can fail.
  await page.evaluate(() => document.querySelector('main').append(document.createElement('button')));
  expect(await seriousViolations(page)).toEqual([expect.stringMatching(/^button-name/)]);
  await page.context().close();
});

test('every command has a menu entry and a key of its own, and settings outlast a reload', async () => {
  const page = await session.open('', { colorScheme: 'dark' });
  const commands = await page.evaluate(() => window.starling.commands.map(({ id, keys }) => ({ id, keys })));
  for (const { id, keys } of commands) {
    expect(keys.length, id).toBeGreaterThan(0);
    const held = (pattern) => pattern.test(keys[0]);
    const press = {
      key: keys[0]
        .split(/-(?!$)/)
        .at(-1)
        .replace('Space', ' '),
      altKey: held(/Alt-/),
      ctrlKey: held(/Mod-|Ctrl-/),
      shiftKey: held(/Shift-/),
      metaKey: false,
    };
    const takers = commands.filter((other) => other.keys.some((name) => matches(name, press, false)));
    expect(takers.map((other) => other.id)).toEqual([id]);
  }
  await page.keyboard.press('Control+k');
  expect(await page.locator('.menu button').count()).toBe(commands.length - 1);
  await page.keyboard.type('light th');
  await page.keyboard.press('Enter');
  for (const keys of ['Alt+a', 'Alt+PageUp', 'Alt+z']) await page.keyboard.press(keys);

  await page.reload();
  await page.waitForSelector('.cm-vim-panel');
  expect(await root(page)).toMatchObject({ theme: 'light', motion: 'reduced' });
  expect(await page.evaluate(() => document.documentElement.style.getPropertyValue('--font-scale'))).toBe(
    '1.125',
  );
  await page.keyboard.type('ggdd');
  expect(await text(page)).toMatch(/^fb\(/);
  expect(page.errors).toEqual([]);
  await page.context().close();
});

test('on a phone with storage blocked, touch alone plays, moves a number and changes the theme', async () => {
  const phone = { viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true };
  const page = await session.open('', phone);
  await page.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Blocked', 'SecurityError');
      },
    }),
  );
  await page.reload();
  await type(page, 'sine(220)*.2');
  await page.getByRole('button', { name: 'Play', exact: true }).tap();
  await page.waitForSelector('.strip');
  // The line's elements are remade when its marks go, which would lose a tap in mid-press.
  await expect.poll(() => page.locator('.mark-fresh, .mark-evaluated').count()).toBe(0);
  await page.locator('.cm-content').getByText('220').tap();
  await page.getByRole('button', { name: 'More' }).tap();
  await expect.poll(() => page.evaluate(() => window.starling.sounding)).toBe('sine(221)*.2');

  await page.getByRole('button', { name: 'Menu' }).tap();
  await page.getByRole('button', { name: 'Light theme' }).tap();
  expect(await root(page)).toMatchObject({ theme: 'dark' });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(page.errors).toEqual([]);
  await page.context().close();
});

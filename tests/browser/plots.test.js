import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch, play } from '../support/browser.js';

let site;
beforeAll(async () => (site = await launch()));
afterAll(() => site.close());

const canvas = (page) => page.locator('#pictures .plots canvas');
const summary = (page) => expect.poll(() => canvas(page).getAttribute('aria-label'), { timeout: 20_000 });
const choose = (page, span) => page.locator('.plots select').selectOption(span);

/** For each column of the first plot, the middle of its coloured pixels; 0 where it has none. */
const curve = (page) =>
  canvas(page).evaluate((picture) => {
    const { data, width } = picture.getContext('2d').getImageData(0, 19, picture.width, 62);
    return Array.from({ length: width }, (_, x) => {
      const rows = [...Array(62).keys()].filter((y) => {
        const [red, green, , alpha] = data.subarray(4 * (y * width + x));
        return alpha > 80 && green - red > 60;
      });
      return rows.length && (rows[0] + rows.at(-1)) / 2;
    });
  });

test('a plot shows the waveform at a short span, its range in words, and its name as text', async () => {
  const page = await site.open();
  await play(page, `sine(200).range(2,6).plot('<img src=x onerror=alert(1)>')*0; c=plot([1,-3])`);
  await summary(page).toBe('<img src=x onerror=alert(1)>: 2 to 6; plot1: -3 to 1');
  expect(await page.locator('.plots img').count()).toBe(0);

  await choose(page, '20 ms');
  // 20 ms of 200 Hz is four cycles, which cross their middle eight times, or seven if one falls on the edge.
  const crossings = async () => {
    const above = (await curve(page)).filter(Boolean).map((y) => y < 30);
    return above.filter((side, x) => x && side !== above[x - 1]).length;
  };
  await expect.poll(crossings, { timeout: 20_000 }).toBeOneOf([7, 8]);

  await play(page, 'sine(200)*.1');
  await canvas(page).waitFor({ state: 'hidden' });
  expect(page.errors).toEqual([]);
});

test('history outlives an edit and a stop, and the keys change the span', async () => {
  const page = await site.open();
  await play(page, `x=plot(dirac()*9+1,'spike');sine(200)*.1`);
  await choose(page, '1 min');
  await summary(page).toBe('spike: 1 to 10');
  await play(page, `x=plot(dirac()*9+2,'renamed');sine(200)*.1`);
  await summary(page).toBe('renamed: 1 to 10');

  await choose(page, '1 hour');
  await summary(page).toBe('renamed: 1 to 10');
  await page.evaluate(() => window.starling.stop());
  await page.keyboard.press('Alt+y');
  expect(await page.locator('.plots select').inputValue()).toBe('5 ms');
  await summary(page).toBe('renamed: 2 to 2');
  expect(page.errors).toEqual([]);
});

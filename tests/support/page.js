/** What the tests of sharing and keeping do to a page. */
import { readFileSync } from 'node:fs';

export const textOf = (page) => page.evaluate(() => window.starling.text);
export const notices = (page) => page.locator('#notices').innerText();

/** Opens another tab of the same profile. */
export async function openTab(context, url) {
  const page = Object.assign(await context.newPage(), { errors: [] });
  page.on('pageerror', (error) => page.errors.push(error));
  await page.goto(url);
  await page.waitForSelector('.cm-content');
  return page;
}

export async function reload(page) {
  await page.reload();
  await page.waitForSelector('.cm-content');
}

/** The file that `action` makes the page download. */
export async function downloadOf(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download', { timeout: 60_000 }), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Presses `keys`, and answers the file dialog that opens. */
export async function upload(page, keys, name, buffer) {
  const chosen = page.waitForEvent('filechooser');
  // A round trip, so that the dialog is being intercepted before it opens.
  await textOf(page);
  await page.keyboard.press(keys);
  await (await chosen).setFiles({ name, mimeType: 'application/octet-stream', buffer });
}

/** The texts listed in "My pieces", newest first. */
export async function listedPieces(page) {
  await page.keyboard.press('Alt+p');
  await page.getByLabel('Name of the open piece').waitFor();
  const texts = await page.locator('dialog pre').allTextContents();
  await page.keyboard.press('Escape');
  return texts;
}

/** Waits until the player's output carries sound, and gives its peak. Works in any browser. */
export const heardPeak = (page) =>
  page.evaluate(async () => {
    const { context, output } = await window.starling.player();
    const analyser = output.connect(new AnalyserNode(context));
    const wave = new Float32Array(analyser.fftSize);
    let peak = 0;
    for (let tries = 0; tries < 600 && peak < 0.01; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      analyser.getFloatTimeDomainData(wave);
      peak = Math.max(...wave.map(Math.abs));
    }
    return peak;
  });

export const clickPlay = (page) => page.getByRole('button', { name: /^Play/ }).first().click();

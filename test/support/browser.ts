import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);

/** In CI nothing is skipped: with no browser the tests fail. */
export const noBrowser = !executablePath && !process.env.ROOMMATIK_TEST_ALL;
if (noBrowser)
  process.stderr.write("The console's browser tests are skipped: no Chromium is on PATH or in $CHROMIUM.\n");

let browser: ReturnType<typeof chromium.launch> | undefined;

/** For `afterAll` in each file that opens a page. */
export async function closeBrowser() {
  await (await browser)?.close();
  browser = undefined;
}

/** A page that fails its test on a script error, a dialog, a breach of the security policy or a request to another origin. */
export async function openPage(url, options = {}) {
  browser ??= chromium.launch({ executablePath, args: ['--disable-quic'] });
  const context = await (await browser).newContext({ viewport: { width: 1360, height: 860 }, ...options });
  const page = await context.newPage();
  const mishaps = [];
  page.on('pageerror', ({ message }) => mishaps.push(message));
  page.on('dialog', (dialog) => mishaps.push(`dialog ${dialog.message()}`) && dialog.dismiss());
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && mishaps.push(message.text()));
  page.on(
    'request',
    (request) =>
      /^http/.test(request.url()) && !request.url().startsWith(new URL(url).origin) && mishaps.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(mishaps).toEqual([]);
  });
  await page.goto(url);

  const visible = (locator) => locator.filter({ visible: true }).first();
  return {
    page,
    region: (name) => page.getByRole('region', { name, exact: true }),
    go: (name) => page.getByRole('navigation').getByRole('link', { name }).click(),
    /** Presses each button in turn, once it is there. */
    async press(...names) {
      for (const name of names) await page.getByRole('button', { name }).first().click();
    },
    type: (label, text) => visible(page.getByLabel(label, { exact: true })).fill(text),
    see: (text, within = page) => visible(within.getByText(text)).waitFor(),
    /** With $SCREENSHOTS set to a folder, the tests leave a picture of each view there. */
    shot: (name) => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) }),
  };
}

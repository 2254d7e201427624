// Opens reports at a desktop's width and a phone's: reports.js SCREENSHOT_FOLDER PAGE...
import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fitPhone, openPage } from './browser.js';

const [folder, ...files] = process.argv.slice(2);
const { browser, page } = await openPage();
for (const file of files) {
  await page.goto(pathToFileURL(file).href);
  const ticks = await page.locator('.plot').evaluateAll((plots) => plots.map((plot) => plot.querySelectorAll('line').length));
  assert.ok(ticks.length > 5 && Math.min(...ticks) >= 2, `ticks of ${file}: ${ticks}`);
  await fitPhone(page, 'html', `${folder}/${basename(file)}-phone.png`);
}
await browser.close();

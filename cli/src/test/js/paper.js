// Reads a long report, with an outage and a long id, on a phone and in print: paper.js PAGE ONE_HORIZON_PAGE SCREENSHOT_FOLDER
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { PHONE, openPage } from './browser.js';

const [file, ofOneHorizon, folder] = process.argv.slice(2);
const { browser, page } = await openPage();
await page.setViewportSize(PHONE);
await page.goto(pathToFileURL(file).href);
const stylesOf = (selector, property) => page.locator(selector).evaluateAll((all, name) => [...new Set(all.map((one) => getComputedStyle(one)[name]))], property);

assert.match(await page.locator('body').innerText(), /Scored are the forecasts from the step of 2024[^]*Skipped the members without readings: absent[^]*for lack of power: vane/);
assert.ok((await page.locator('.warning').first().boundingBox()).height < PHONE.height / 6);
assert.deepEqual(await stylesOf('.warning', 'position'), ['static']);
assert.deepEqual(await page.locator('.scroll').evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.querySelector('caption').innerText)), []);
await page.screenshot({ path: `${folder}/report-phone.png` });
await page.locator('nav a', { hasText: /^vane$/ }).click();
assert.ok(Math.abs((await page.locator('h2:target', { hasText: 'vane' }).boundingBox()).y) < 5);

// No line or band of a series crosses its outage, which lies in the middle of the chart.
const crossing = await page.locator('h2:target ~ .charts').first().locator('path').evaluateAll((paths) => paths.map((path) => {
  const { x, width } = path.getBBox();
  const middle = path.ownerSVGElement.viewBox.baseVal.width * 0.53;
  return x < middle && x + width > middle;
}));
assert.ok(crossing.length >= 8 && !crossing.includes(true));

await page.emulateMedia({ media: 'print' });
assert.deepEqual(await stylesOf('.key i', 'borderTopWidth'), ['8px']);
assert.ok((await stylesOf('.key i', 'borderTopColor')).length > 1);
assert.deepEqual(await stylesOf('figure, tr', 'breakInside'), ['avoid']);
assert.deepEqual(await stylesOf('h2, caption, thead', 'breakAfter'), ['avoid']);
await page.pdf({ path: `${folder}/report.pdf`, printBackground: false });

await page.goto(pathToFileURL(ofOneHorizon).href);
assert.ok(await page.locator('figure', { hasText: 'Skill over persistence' }).locator('path').first()
  .evaluate((dot) => getComputedStyle(dot).strokeLinecap === 'round' && parseFloat(getComputedStyle(dot).strokeWidth) > 4));
await browser.close();

// Looks at the dashboard of CraneIT's sensors on a phone: crane.js URL TOKEN SCREENSHOT_FOLDER
import assert from 'node:assert/strict';
import { PHONE, openPage } from './browser.js';

const [url, token, folder] = process.argv.slice(2);
const { browser, page } = await openPage();
const problems = [];
page.on('pageerror', (error) => problems.push(error.message));
await page.setViewportSize(PHONE);
const textOf = (selector) => page.locator(selector).innerText();
const topOf = async (selector) => (await page.locator(selector).boundingBox()).y;
async function refreshTwice() {
  for (let times = 0; times < 3; times++) await page.waitForResponse(/api\/status/);
}
async function open(id, list = '#rows') {
  await page.locator(`${list} a`, { hasText: id }).click();
  await page.locator('#sensor:visible #name, #plant:visible #plant-name').filter({ hasText: id }).waitFor();
}

await page.goto(url);
await page.locator('#login').waitFor();
assert.doesNotMatch(await textOf('body'), /header|Bearer|not right/);
for (const typed of ['wrong', token]) {
  await page.fill('#token', typed);
  await page.getByRole('button', { name: 'Connect' }).click();
  await page.locator(typed === token ? '#alerts' : '#wrong-token').waitFor();
}

// Open alerts come first.
assert.ok(await topOf('#alerts') < await topOf('#fleet'));
assert.match(await textOf('#alert-rows'), /^raised\s*mast crane: gust above 15 m\/s within 2 h: (over )?\d\d%, likeliest at[^]*unknown\s*spiky.*suspect[^]*unknown\s*stopped.*overdue/);
await page.screenshot({ path: `${folder}/alerts-phone.png` });

// A risk is of the whole window, and so at least that of any step.
await open('mast');
const { forecast } = await page.evaluate(async (secret) => (await fetch('api/sensors/mast', { headers: { Authorization: `Bearer ${secret}` } })).json(), token);
const [, percent] = (await textOf('#risks')).match(/Gust above 15.5 m\/s at any time within 2 h: (?:over )?(\d+)%/);
assert.ok(Number(percent) + 1 >= 100 * Math.max(...forecast.horizons.map(({ gust }) => gust.exceedances[0].probability)));
assert.match(await textOf('#fan .u-legend'), /gust 10%[^]*gust 90%[^]*limit: crane/);
await page.screenshot({ path: `${folder}/risk-phone.png` });

// A refresh leaves the place and a selection alone.
await page.locator('#risks li').last().evaluate((element) => getSelection().selectAllChildren(element));
const view = () => page.evaluate(() => [scrollY, getSelection().toString()]);
const before = await view();
await refreshTwice();
assert.ok(before[0] > 0 && before[1].includes('Speed above'));
assert.deepEqual(await view(), before);
await page.evaluate(() => getSelection().empty());

// A link has the unit and the lead, and leads to its sensor.
await page.selectOption('#unit', 'knots');
await page.selectOption('#lead', '30 min');
await page.waitForURL(/sensor=mast&unit=knots&lead=3/);
const link = page.url();
await page.evaluate(() => localStorage.clear());
await page.goto('about:blank');
await page.goto(link);
await page.locator('#risks', { hasText: 'above 29.2 knots' }).waitFor();
assert.equal(await page.inputValue('#lead'), '3');
assert.ok(Math.abs(await topOf('#name')) < 100);

await open('spiky');
assert.match(await textOf('#advice'), /only a spike/);
assert.doesNotMatch(await textOf('#sensor'), /It measured/);
assert.doesNotMatch(await textOf('#risks'), /%/);

await open('stopped');
assert.match(await textOf('#outlook'), /^Was for\s+passed/);
assert.doesNotMatch(await textOf('#risks'), /%|clear/);

await open('early');
assert.match(await textOf('#sensor'), /ahead of/);

await open('park', '#plant-rows');
assert.match(await textOf('#plant-advice'), /the 2 of its 3 members that give power/);
assert.match(await page.locator('#member-rows tr', { hasText: 't2' }).textContent(), /^t2missing–+$/);
assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

// Paper has no backgrounds, so no state may be told in white.
await page.emulateMedia({ media: 'print' });
assert.notEqual(await page.locator('#alerts .RAISED').evaluate((badge) => getComputedStyle(badge).color), 'rgb(255, 255, 255)');
await page.emulateMedia({ media: 'screen' });

// A real hang would take minutes to be noticed.
await page.route(/api\/status/, async (route) => route.fulfill({ json: { ...await (await route.fetch()).json(), trouble: 'hanging', message: 'A thread has stopped.' } }));
await page.locator('.disconnected #banner', { hasText: 'A thread has stopped.' }).waitFor();
assert.deepEqual(problems, []);
await browser.close();

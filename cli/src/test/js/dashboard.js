// Drives the dashboard of a simulated demo in headless Chromium: dashboard.js URL HOSTILE_ID SCREENSHOT_FOLDER
import assert from 'node:assert/strict';
import { fitPhone, openPage } from './browser.js';

const [url, hostileId, folder] = process.argv.slice(2);
const { browser, page } = await openPage();
const problems = [];
page.on('pageerror', (error) => problems.push(error.message));
page.on('console', (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
page.on('request', (request) => request.url().startsWith(url) || problems.push(`loaded ${request.url()}`));
async function shoot(name) {
  await page.screenshot({ path: `${folder}/${name}.png`, fullPage: true });
  await fitPhone(page, 'html, section', `${folder}/${name}-phone.png`);
}

await page.goto(url);
await page.locator('#plant-rows tr', { hasText: 'simulated-farm' }).locator('.badge.GOOD').click();
await page.locator('#power-fan canvas').waitFor();
assert.match(await page.locator('#plant-advice').innerText(), /The total of 6 members/);
assert.equal(await page.locator('#member-rows tr').count(), 6);
await page.locator('#plant #verdict', { hasText: /missed by \d+ kW/ }).waitFor();
await page.locator('#schedule-summary', { hasText: /MWh on \d{4}.*global of.*regional of/ }).waitFor();
await page.locator('#schedule-fan canvas').waitFor();
await shoot('farm');
await page.selectOption('#gate', 'outlook');
await page.locator('#schedule-summary', { hasText: 'MWh in 72 hours' }).waitFor();
await page.selectOption('#gate', await page.locator('#gate option').last().getAttribute('value'));
await page.locator('#schedule-summary', { hasText: /Delivered: [\d.]+ MWh/ }).waitFor();
await page.locator('#member-rows a', { hasText: 'simulated-farm-3' }).click();
await page.locator('#advice', { hasText: 'It is in the farm simulated-farm, and used 5 of its neighbours.' }).waitFor();
assert.match(await page.locator('#risks').innerText(), /Gust above 25 m\/s at any time/);
assert.match(await page.locator('#fan .u-legend').innerText(), /past forecast[^]*gust[^]*from/);
await shoot('turbine');

await page.locator('#rows tr', { hasText: 'simulated-ridge' }).locator('.badge.GOOD').click();
await page.locator('#name', { hasText: 'simulated-ridge' }).waitFor();
await page.locator('#skill canvas').waitFor();
assert.ok(await page.locator('#modes canvas').count() > 2);
assert.match(await page.locator('#outlook').innerText(), /kW/);
assert.match(await page.locator('#risks').innerText(), /wind: speed above 12[^]*Speed above 25 m\/s/);
assert.match(await page.locator('#fan .u-legend').innerText(), /weather run/);
assert.match(await page.locator('#advice').innerText(), /the weather run of \d{4}/);
const before = await page.locator('#advice').innerText();
await page.waitForFunction((text) => document.getElementById('advice').innerText !== text, before);
await shoot('sensor');

// The hostile sensor is stale, so it comes first.
assert.equal(await page.locator('#rows a').first().innerText(), hostileId);
await page.locator('#rows a').first().click();
await page.locator('#advice', { hasText: 'still learning' }).waitFor();
assert.equal(await page.locator('#name').innerText(), hostileId);
await shoot('warming-up');

// Its five steps start at midnight UTC and stand still, so the same values can be read in each zone and unit.
const cells = () => page.locator('#rows tr').first().locator('td').allInnerTexts();
const measured = async () => (await page.locator('#advice').innerText()).match(/It measured ([\d.]+)/)[1];
const [, , localTime, oldSpeed] = await cells();
const metresASecond = await measured();
assert.equal(oldSpeed, '–');
assert.equal(localTime, '2024-02-29 17:40');
await page.selectOption('#zone', 'UTC');
await page.selectOption('#unit', 'km/h');
await page.selectOption('#lead', '10 min');
await page.locator('#verdict', { hasText: /The last 4 missed by [\d.]+ km\/h/ }).waitFor();
await page.reload();
await page.locator('#advice', { hasText: /km\/h from \d+° [NESW]+\./ }).waitFor();
const [, , time] = await cells();
assert.equal(time, '2024-03-01 00:40');
assert.ok(Math.abs(await measured() - 3.6 * metresASecond) < 0.25);

await page.locator('#rejected-rows tr', { hasText: 'only-rejected' }).locator('.badge', { hasText: 'unreadable' }).click();
await page.locator('#own-rejections', { hasText: /1 rejected as unreadable.*<img src=x>/ }).waitFor();
assert.equal(await page.locator('img').count(), 0);
await shoot('rejected');

await page.fill('#search', 'no such sensor');
await page.getByText('No sensor matches.').waitFor();

console.log('waiting for the forecaster to stop');
await page.getByText('Disconnected from the forecaster').waitFor();
await page.screenshot({ path: `${folder}/disconnected.png` });
assert.deepEqual(problems, []);
await browser.close();

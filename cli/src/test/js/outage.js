// Watches the dashboard while Kafka goes and comes back: outage.js URL SCREENSHOT_FOLDER
import { openPage } from './browser.js';

const [url, folder] = process.argv.slice(2);
const { browser, page } = await openPage();
await page.goto(url);
await page.locator('#fan canvas').waitFor();
await page.locator('#banner').waitFor({ state: 'hidden' });
console.log('watching');
await page.locator('#banner', { hasText: 'Kafka does not answer' }).waitFor();
await page.screenshot({ path: `${folder}/kafka-away.png` });
console.log('saw the banner');
await page.locator('#banner').waitFor({ state: 'hidden' });
await browser.close();

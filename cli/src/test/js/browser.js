// What the scripts that drive headless Chromium share.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';

const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 360, height: 700 };

export async function openPage() {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  const page = await browser.newPage({ viewport: DESKTOP, timezoneId: 'America/Denver' });
  page.setDefaultTimeout(120_000);
  return { browser, page };
}

/** Checks that none of the elements which a selector finds has to be scrolled sideways on a phone, and takes a picture. */
export async function fitPhone(page, selector, picture) {
  await page.setViewportSize(PHONE);
  const fits = (css) => [...document.querySelectorAll(css)].every((element) => element.scrollWidth <= element.clientWidth);
  // A chart takes its new width when it is next drawn.
  const doesFit = await page.waitForFunction(fits, selector, { timeout: 30_000 }).then(() => true, () => false);
  await page.screenshot({ path: picture, fullPage: true });
  assert.ok(doesFit, `${picture} overflows`);
  await page.setViewportSize(DESKTOP);
}

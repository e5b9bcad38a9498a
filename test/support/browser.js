import { pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { findProgram } from "./helpers.js";

export const CHROMIUM = findProgram("chromium", "chromium-browser");

/** Opens a file in a real browser, and fails on any request, error or dialog. */
export async function inBrowser(path, use, device = { viewport: { width: 1400, height: 850 } }) {
  const { chromium } = await import("playwright-core");
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];
  const browser = await chromium.launch({ executablePath: CHROMIUM, args });
  try {
    const page = await browser.newPage(device);
    const [url, events] = [pathToFileURL(path).href, []];
    for (const kind of ["console", "pageerror", "dialog"]) {
      page.on(kind, (event) => events.push(`${kind}: ${event.text?.() ?? event}`));
    }
    page.on("request", (request) => events.push(request.url()));
    await page.goto(url);
    const result = await use(page);
    assert.equal(events, [url]);
    return result;
  } finally {
    await browser.close();
  }
}

import { pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { findProgram } from "./helpers.js";

export const CHROMIUM = findProgram("chromium", "chromium-browser");

export const DESKTOP = { viewport: { width: 1400, height: 850 } };
export const PHONE = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true };

async function launch() {
  const { chromium } = await import("playwright-core");
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];
  return chromium.launch({ executablePath: CHROMIUM, args });
}

/** `place` is a file's path, or a file: URL, which may have a fragment. */
async function visit(browser, place, use, device = DESKTOP) {
  const context = await browser.newContext(device);
  try {
    const page = await context.newPage();
    const url = place.startsWith("file:") ? place : pathToFileURL(place).href;
    const [file] = url.split("#");
    const events = [];
    for (const kind of ["console", "pageerror", "dialog"]) {
      page.on(kind, (event) => events.push(`${kind}: ${event.text?.() ?? event}`));
    }
    page.on("request", (request) => {
      const [address] = request.url().split("#");
      if (address !== file && !/^(data|blob):/.test(address)) events.push(address);
    });
    await page.goto(url);
    const result = await use(page, events);
    assert.equal(events, []);
    return result;
  } finally {
    await context.close();
  }
}

/**
 * Opens a file in a real browser, and fails on any request, message, error or dialog. `use` gets the page and the list
 * of those events, from which it may take the ones that it expects.
 */
export async function inBrowser(place, use, device) {
  const browser = await launch();
  try {
    return await visit(browser, place, use, device);
  } finally {
    await browser.close();
  }
}

/** Gives an inBrowser() whose calls share one browser until the end of a uvu suite. Each has a context of its own. */
export function sharedBrowser(test) {
  let launched;
  test.after(async () => (await launched)?.close());
  return async (place, use, device) => {
    launched ??= launch();
    return visit(await launched, place, use, device);
  };
}

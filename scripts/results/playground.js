// The README's picture of the playground. It needs Chromium, and its pixels depend on the fonts that are installed.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { playgroundPage } from "#dist/playground/page";
import { inBrowser } from "../../test/support/browser.js";

const SCREEN = { viewport: { width: 1440, height: 960 } };

export async function playgroundPicture(dir) {
  const path = join(dir, "play.html");
  writeFileSync(path, playgroundPage());
  const photograph = async (page) => {
    await page.waitForSelector('body[data-state="ready"]');
    return page.screenshot();
  };
  return { "playground.png": await inBrowser(path, photograph, SCREEN) };
}

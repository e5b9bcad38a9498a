// What the tests of the viewer do to a page, and read from it.
import { join } from "node:path";
import { CHROMIUM, sharedBrowser } from "./browser.js";
import { allotHere, needing, read, scratch } from "./helpers.js";

/** `inChromium` declares a test that needs a browser, and `inBrowser` opens a page in the one that they share. */
export function browserTests(test) {
  return { inChromium: needing(test, CHROMIUM, "Chromium"), inBrowser: sharedBrowser(test) };
}

/** The path of the page that `allot view` writes for an instance. `files` lie beside it. */
export async function viewOf(instance, policies, files = {}) {
  const dir = scratch({ "i.json": instance, ...files });
  await allotHere(dir, "view", "i.json", ...policies.flatMap((policy) => ["--policy", policy]), "--out", "v.html");
  return join(dir, "v.html");
}

export const dataOf = (...path) => JSON.parse(/id="data"[^>]*>(.*?)<\/script>/.exec(read(...path))[1]);

export const nextFrame = (page) => page.evaluate("new Promise(requestAnimationFrame)");

export const textsOf = (page, selector) => page.locator(selector).allTextContents();

export const pickedOn = async (page) => (await textsOf(page, "#details h2"))[0];

export const surfaceOf = (page, panel = 0) => page.locator("canvas[tabindex]").nth(panel);

/** The times and the processors that are in view, each as the first and the last. */
export async function viewOn(page) {
  const [text] = await textsOf(page, "#range");
  const [, from, to, first, last] = /time (\S+) to (\S+), processors (\d+) to (\d+)/.exec(text).map(Number);
  return { time: [from, to], processors: [first, last] };
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The pixels of a part of a canvas, row by row, each as "red,green,blue,alpha". A schedule has two canvases. */
export async function pixelsOf(page, layer, [left, top, wide, tall]) {
  await nextFrame(page);
  const readPart = (canvas, [x, y, width, height]) => {
    const copy = new globalThis.OffscreenCanvas(width, height).getContext("2d");
    copy.drawImage(canvas, -x, -y);
    const { data } = copy.getImageData(0, 0, width, height);
    return Array.from({ length: width * height }, (_, pixel) => data.slice(4 * pixel, 4 * pixel + 4).join());
  };
  return page.locator("canvas").nth(layer).evaluate(readPart, [left, top, wide, tall].map(Math.round));
}

/** The different colours of a short row of pixels. */
export async function coloursAt(page, layer, x, y) {
  return [...new Set(await pixelsOf(page, layer, [x, y, 10, 1]))];
}

/** How many pixels of a schedule have the picked task's violet. */
export async function pickedPixels(page, panel = 0) {
  await nextFrame(page);
  return surfaceOf(page, panel).evaluate((canvas) => {
    const copy = new globalThis.OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red === 106 && data[at + 1] === 0 && data[at + 2] === 244).length;
  });
}

/** From now on, each canvas notes what is written on it for writtenOn(). */
export async function watchWriting(page) {
  await page.evaluate(() => {
    const { prototype } = globalThis.CanvasRenderingContext2D;
    const { clearRect, fillText } = prototype;
    prototype.clearRect = function (...place) {
      this.canvas.written = [];
      clearRect.apply(this, place);
    };
    prototype.fillText = function (text, x, y, ...rest) {
      const point = this.getTransform().transformPoint({ x, y });
      this.canvas.written.push({ text, x: point.x, y: point.y, width: this.measureText(text).width });
      fillText.call(this, text, x, y, ...rest);
    };
  });
  // Hiding the chain and showing it again has everything drawn anew.
  await press(page, "c");
  await nextFrame(page);
  await press(page, "c");
}

export async function writtenOn(page, layer) {
  await nextFrame(page);
  return page
    .locator("canvas")
    .nth(layer)
    .evaluate((canvas) => canvas.written);
}

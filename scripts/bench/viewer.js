import { join } from "node:path";
import { CHROMIUM, inBrowser } from "../../test/support/browser.js";
import { allot, inScratch, median, printTable } from "./common.js";

/** Runs in the page: the milliseconds from each key to its frame. */
async function frames(keys) {
  const { document, KeyboardEvent, requestAnimationFrame } = globalThis;
  const times = [];
  for (let index = 0; index < 120; index++) {
    const began = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: keys[index % keys.length], bubbles: true }));
    await new Promise(requestAnimationFrame);
    times.push(performance.now() - began);
  }
  return times;
}

export default () =>
  inScratch(async (dir) => {
    if (!CHROMIUM) return console.log("This needs Chromium.");
    const [graph, file] = [join(dir, "graph.json"), join(dir, "view.html")];
    allot("generate", "layered", "--tasks", 10_000, "-m", 256, "--out", graph);
    allot("view", graph, "--out", file);
    const times = await inBrowser(file, async (page) => [
      await page.evaluate(frames, "+-"),
      await page.evaluate(frames, "n"),
    ]);
    printTable(["three schedules of", "ms a frame, zooming", "picking"], [["10,000 tasks", ...times.map(median)]]);
  });

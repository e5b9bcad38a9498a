import { join } from "node:path";
import { CHROMIUM, inBrowser } from "../../test/support/browser.js";
import { allot, inScratch, median, printTable } from "./common.js";

const EDITS = 20;
const BURST = 8;
const MS_PER_KEY = [50, 125, 200];

/** Long enough for the page to have its spare workers ready, as it has while one thinks. */
const REST_MS = 800;

/** Runs in the page. From then on, `timed()` gives the milliseconds from the last key to the frame that shows its result. */
function installTimer() {
  const { document, MutationObserver, requestAnimationFrame } = globalThis;
  const { body } = document;
  let pressed;
  let shown;
  document.addEventListener("keydown", ({ timeStamp }) => (pressed = timeStamp), true);
  const afterFrame = (action) => requestAnimationFrame(() => setTimeout(action));
  const onState = () => {
    const key = pressed;
    shown = undefined;
    if (body.dataset.state === "ready") afterFrame(() => key === pressed && (shown = performance.now() - key));
  };
  new MutationObserver(onState).observe(body, { attributeFilter: ["data-state"] });
  globalThis.timed = () => shown;
}

/** The keys go into a comment, so that each leaves a policy that has to be run. */
async function timeEdits(page, keys, delay) {
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    await page.waitForTimeout(REST_MS);
    await page.keyboard.type("x".repeat(keys - 1), { delay });
    await page.keyboard.type("x");
    const shown = await page.waitForFunction(() => globalThis.timed(), undefined, { polling: 100 });
    times.push(await shown.jsonValue());
  }
  return [median(times), Math.max(...times)];
}

export default () =>
  inScratch(async (dir) => {
    if (!CHROMIUM) return console.log("This needs Chromium.");
    const [graph, file] = [join(dir, "graph.json"), join(dir, "play.html")];
    allot("generate", "layered", "--tasks", 100, "-m", 16, "--out", graph);
    allot("play", graph, "--out", file);
    const rows = await inBrowser(file, async (page) => {
      await page.waitForSelector('body[data-state="ready"]');
      await page.evaluate(installTimer);
      await page.click(".cm-content");
      await page.keyboard.press("ControlOrMeta+End");
      await page.keyboard.type("// ");
      const timed = [["one key", ...(await timeEdits(page, 1))]];
      for (const delay of MS_PER_KEY) {
        timed.push([`the last of ${BURST} keys, ${delay} ms apart`, ...(await timeEdits(page, BURST, delay))]);
      }
      return timed;
    });
    printTable(["100 tasks, after", "ms to the result, median", "longest"], rows);
  });

// The compact viewer, as a page such as the playground uses it.
import { join } from "node:path";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PHONE } from "../../support/browser.js";
import { ROOT, scratch } from "../../support/helpers.js";
import { browserTests, coloursAt, dataOf, nextFrame, pickedOn, pickedPixels, press } from "../../support/viewer.js";
import { surfaceOf, textsOf, viewOf, viewOn, watchWriting, writtenOn } from "../../support/viewer.js";

const { inChromium, inBrowser } = browserTests(test);

// min-time runs the three in a row, until 2.5, 6.5 and 8. min-area runs first until 4, and the others until 10 and 6.
const INSTANCE = {
  processors: 2,
  tasks: [
    { id: "first", times: [4, 2.5] },
    { id: "long", times: [6, 4] },
    { id: "short", times: [2, 1.5] },
  ],
  edges: [
    ["first", "long"],
    ["first", "short"],
  ],
};
const DATA = dataOf(await viewOf(INSTANCE, ["min-time", "min-area"]));
const [QUICK, SLOW] = DATA.schedules;

const dir = scratch({
  "host.html": `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,"><button id="outside">Outside</button><main style="max-width: 800px"></main>`,
});
const { outputFiles } = await build({
  stdin: {
    contents: `import { Viewer } from "./src/report/viewer/browser/viewer.ts";
      window.picks = [];
      window.viewer = new Viewer(document.querySelector("main"), { isCompact: true, onPick: (task) => picks.push(task) });`,
    resolveDir: ROOT,
  },
  bundle: true,
  outdir: dir,
  write: false,
});

const call = (page, method, argument) =>
  page.evaluate(([name, value]) => globalThis.viewer[name](value), [method, argument]);

function withViewer(use, device) {
  const open = async (page) => {
    const [script, style] = outputFiles.map(({ text }) => ({ content: text }));
    await page.addStyleTag(style);
    await page.addScriptTag(script);
    await call(page, "show", DATA);
    await use(page);
  };
  return inBrowser(join(dir, "host.html"), open, device);
}

inChromium("other schedules of the same instance keep the zoom, the picked task and the focus", () =>
  withViewer(async (page) => {
    await surfaceOf(page).focus();
    await press(page, "n", "n", "+");
    const before = [await viewOn(page), "long"];
    await call(page, "show", { ...DATA, schedules: [SLOW, QUICK, SLOW] });
    assert.equal([await viewOn(page), await pickedOn(page)], before);
    assert.equal(await textsOf(page, ".viewer-times td:first-child"), ["min-area", "min-time", "min-area"]);
    await press(page, "[");
    assert.is(await pickedOn(page), "first");

    await call(page, "show", { ...DATA, bound: 7, schedules: [QUICK] });
    assert.equal([(await viewOn(page)).time, await pickedOn(page)], [[0, 8.16], undefined]);
    await call(page, "show", { ...DATA, bound: 7 });
    assert.equal((await viewOn(page)).time, [0, 10.2]);
    assert.equal(await page.evaluate("picks"), [0, 1, 0, undefined]);
  }),
);

inChromium("keys act only with the focus, and once, however often it was shown", () =>
  withViewer(async (page) => {
    for (const schedules of [[], [QUICK], [SLOW, SLOW, SLOW], DATA.schedules]) {
      await call(page, "show", { ...DATA, schedules });
      await call(page, "pick", 0);
      await nextFrame(page);
      await call(page, "pick", undefined);
    }
    await page.focus("#outside");
    await press(page, "n", "+", "/");
    assert.equal([await pickedOn(page), (await viewOn(page)).time], [undefined, [0, 10.2]]);
    await surfaceOf(page, 1).focus();
    await press(page, "+", "n");
    assert.equal([await pickedOn(page), (await viewOn(page)).time], ["first", [0, 6.8]]);
    // Nor is the owner told what it has done itself.
    assert.equal(await page.evaluate("picks"), [0]);
  }),
);

inChromium("the details take room only for a picked task, and the pointer gets a tip", () =>
  withViewer(async (page) => {
    const { x, y, width } = await surfaceOf(page).boundingBox();
    await page.mouse.move(x + (7 / 10.2) * width, y + 10);
    assert.equal(await textsOf(page, ".viewer-tip:visible"), ["short: 2 processors, 6.5 to 8"]);
    assert.not(await page.locator("#details").isVisible());
    await page.mouse.down();
    await page.mouse.up();
    assert.ok(await page.locator("#details").isVisible());
    assert.equal(await page.evaluate("picks"), [2]);

    // After a button has gone with the details that held it, the keys still work.
    await page.getByRole("button", { name: "first" }).press("Enter");
    await press(page, "Escape", "p");
    await nextFrame(page);
    assert.equal(await textsOf(page, ".viewer-tip:visible"), []);
    assert.equal(await page.evaluate("picks"), [2, 0, undefined, 2]);
  }),
);

inChromium("the details do not hide the task that the mouse has picked", () =>
  withViewer(async (page) => {
    await page.setViewportSize({ width: 900, height: 340 });
    await surfaceOf(page, 1).click({ position: { x: 20, y: 60 } });
    const [schedule, details] = [await surfaceOf(page, 1).boundingBox(), await page.locator("#details").boundingBox()];
    assert.ok(schedule.y + 60 < details.y, `${schedule.y} and ${details.y}`);

    // Nor do they hide the toolbar, where the window shows little more than that.
    await page.setViewportSize({ width: 900, height: 100 });
    await page.evaluate("scrollTo(0, 0)");
    const bar = await page.locator(".viewer-bar").boundingBox();
    assert.ok((await page.locator("#details").boundingBox()).y >= bar.y + bar.height);
  }),
);

inChromium("an arrow leads to a picked task that a schedule has out of view", () =>
  withViewer(async (page) => {
    await call(page, "pick", 2);
    await surfaceOf(page).focus();
    await press(page, ..."+".repeat(6));
    const [inFirst, inSecond] = [await pickedPixels(page, 0), await pickedPixels(page, 1)];
    assert.ok(inFirst > 10_000 && inSecond > 30 && inSecond < 100, `${inFirst} and ${inSecond}`);
    // min-area runs it earlier, on the upper of the two processors.
    await surfaceOf(page, 1).click({ position: { x: 7, y: 20 } });
    const [from, to] = (await viewOn(page)).time;
    assert.ok(from <= 4 && to >= 6, `${from} to ${to}`);
    assert.is(await pickedOn(page), "short");
  }),
);

inChromium("an instant has a line in each schedule, dims what follows, and is kept in view", () =>
  withViewer(async (page) => {
    const { width } = await surfaceOf(page).boundingBox();
    const x = (5 / 10.2) * width;
    await call(page, "setInstant", 5);
    for (const layer of [1, 3]) {
      assert.equal(await coloursAt(page, layer, x - 5, 10), ["0,0,0,0", "28,33,40,255", "255,255,255,184"]);
    }
    await surfaceOf(page).focus();
    await press(page, ..."++++");
    await call(page, "setInstant", 9);
    const [from, to] = (await viewOn(page)).time;
    assert.ok(from > 6 && from < 9 && to > 9);
    await call(page, "setInstant", undefined);
    assert.equal(await coloursAt(page, 1, width - 10, 10), ["0,0,0,0"]);
  }),
);

inChromium("a box leaves out the workflows that all names begin with", () =>
  withViewer(async (page) => {
    await call(page, "show", { ...DATA, ids: DATA.ids.map((id) => `NFCORE.MAIN:${id}.1`) });
    await surfaceOf(page).focus();
    await watchWriting(page);
    const names = (await writtenOn(page, 0)).slice(0, 3).map(({ text }) => text);
    assert.equal(names, ["first.1", "long.1", "short.1"]);
  }),
);

inChromium("an axis that does not count from 0 says so", () =>
  withViewer(async (page) => {
    assert.equal(await textsOf(page, ".viewer-clock"), [""]);
    await call(page, "show", { ...DATA, origin: 1_700_000_000 });
    assert.match(await page.innerText(".viewer-clock"), "count time from 1700000000.");
  }),
);

inChromium("a remark, a long name and another colour move nothing, even on a phone", () =>
  withViewer(async (page) => {
    const before = await surfaceOf(page, 1).boundingBox();
    const stale = { ...QUICK, policy: "<b>long</b>".repeat(9), colour: "#c00000", remark: "last good run", chain: [] };
    await call(page, "show", { ...DATA, schedules: [stale, SLOW] });
    assert.equal(await surfaceOf(page, 1).boundingBox(), before);
    assert.is(await page.evaluate("document.documentElement.scrollWidth"), PHONE.viewport.width);
    assert.equal(await textsOf(page, "b"), []);
    const [heading, remark] = await Promise.all(
      ["h2", ".viewer-remark"].map((part) => page.locator(part).first().boundingBox()),
    );
    assert.ok(remark.y + remark.height <= heading.y + heading.height + 1);
    const [red, green, blue] = (await coloursAt(page, 0, 2, 5))[0].split(",").map(Number);
    assert.ok(red > green && green === blue);
    const opacities = await page
      .locator("canvas:first-child")
      .evaluateAll((all) => all.map((canvas) => globalThis.getComputedStyle(canvas).opacity));
    assert.equal(opacities, ["0.5", "1"]);
  }, PHONE),
);

test.run();

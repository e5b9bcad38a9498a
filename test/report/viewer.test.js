import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { criticalChain } from "#dist/analysis/critical-chain";
import { CHROMIUM, inBrowser } from "../support/browser.js";
import { allot, allotOk, close, needing, read, readCsv, scratch } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { scheduleOf } from "../support/schedules.js";
import { SMALL } from "../support/studies.js";

const ODD = '</script><img src=x onerror="alert(1)"><!--';
// min-time runs the three in a row, until 2.5, 6.5 and 8. min-area runs first until 4, and the others side by side.
const instance = {
  processors: 2,
  tasks: [
    { id: "first", times: [4, 2.5] },
    { id: ODD, times: [6, 4] },
    { id: "short", times: [2, 1.5] },
  ],
  edges: [
    ["first", ODD],
    ["first", "short"],
  ],
};
const dataOf = (dir, name) => JSON.parse(/id="data"[^>]*>(.*?)<\/script>/.exec(read(dir, name))[1]);

test("the critical chain follows predecessors, and processors where a task waited for those", () => {
  const { graph } = createInstance(instance);
  const chain = (start, finish) =>
    criticalChain(
      { graph },
      scheduleOf(start.map((time, task) => ({ start: time, finish: finish[task], processors: 1 }))),
    );
  assert.equal(chain([0, 4, 4], [4, 10, 6]), [0, 1]);
  assert.equal(chain([0, 2, 5], [2, 5, 6]), [0, 1, 2]);
  assert.equal(chain([0, 0, 0], [0, 0, 0]), [0]);
});

test("a study's row shows its own policy first, beside the others as they were stored", () => {
  const dir = scratch({ "s.json": SMALL });
  allotOk(dir, "run", "s.json", "--out", "out");
  allotOk(dir, "view", "out", "--row", 2, "--out", "v.html");
  const rows = readCsv(dir, "out/runs.csv").slice(0, 3);
  const { schedules, bound } = dataOf(dir, "v.html");
  assert.equal(
    schedules.map(({ policy, makespan }) => [policy, makespan]),
    [rows[1], rows[0], ...rows.slice(2)].map(({ policy, makespan }) => [policy, Number(makespan)]),
  );
  assert.is(bound, Number(rows[1].lower_bound));
  assert.match(allot(dir, "view", "out", "--row", 2, "--out", "v.pdf").stderr, /must end in \.html/);
});

needing(
  test,
  CHROMIUM,
  "Chromium",
)("the page answers to the mouse and to the keyboard", async () => {
  const dir = scratch({ "i.json": instance });
  allotOk(dir, "view", "i.json", "--policy", "min-time", "--policy", "min-area", "--out", "v.html");
  await inBrowser(join(dir, "v.html"), async (page) => {
    const frame = () => page.evaluate("new Promise(requestAnimationFrame)");
    const text = async (selector) => (await frame(), page.locator(selector).allTextContents());
    const picked = async () => (await text("#details h2"))[0];
    const range = async () =>
      /time (\S+) to (\S+),/
        .exec((await text("#range"))[0])
        .slice(1)
        .map(Number);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const box = await page.locator("canvas[tabindex]").first().boundingBox();
    const xOf = (time) => box.x + (box.width * time) / 10.2;
    const colourAt = async (layer, time) => {
      await frame();
      const read = (canvas, x) => {
        const copy = new globalThis.OffscreenCanvas(1, 1).getContext("2d");
        copy.drawImage(canvas, -Math.round(x), -10);
        return copy.getImageData(0, 0, 1, 1).data.join();
      };
      return page
        .locator("canvas")
        .nth(layer)
        .evaluate(read, xOf(time) - box.x);
    };

    assert.equal(await range(), [0, 10.2]);
    await page.mouse.move(xOf(7), box.y + 10);
    assert.is(await picked(), "short");
    assert.equal(await text("#details td"), [..."min-time 2 2.5 6.5 8 1.5 yes min-area 1 4 4 6 2 no".split(" ")]);
    assert.match((await text("#details p")).join("|"), "LP duration: 2|Predecessors: first|Successors: none");
    assert.equal(
      [await colourAt(1, 7), await colourAt(1, 0.5), await colourAt(1, 5)],
      ["106,0,244,255", "178,102,255,255", "0,0,0,0"],
    );
    await page.mouse.move(xOf(9), box.y + 10);
    assert.is(await picked(), undefined);

    await page.mouse.move(xOf(5.1), box.y + 10);
    await page.mouse.wheel(0, -300);
    await page.locator("#range", { hasNotText: "time 0 " }).waitFor();
    const [from, to] = await range();
    close(to - from, 5.1, 1e-4);
    await page.mouse.down();
    await page.mouse.move(xOf(3.06), box.y + 10);
    await page.mouse.up();
    close((await range())[0] - from, 1.02, 1e-2);
    await page.mouse.move(0, 0);

    await press("0", "+", "ArrowRight");
    assert.equal(await range(), [2.72, 9.52]);
    await press("-");
    assert.equal(await range(), [0, 10.2]);
    assert.is(await colourAt(0, 7), "58,58,58,255");
    await press("c");
    assert.is.not(await colourAt(0, 7), "58,58,58,255");
    for (const [key, id] of [
      ["n", "first"],
      [".", ODD],
      ["n", "short"],
      ["[", "first"],
      ["]", ODD],
      ["Escape", undefined],
    ]) {
      await press(key);
      assert.is(await picked(), id, key);
    }

    await press("/");
    await page.keyboard.type("IMG");
    assert.equal([await picked(), await text("#matches"), await text("img")], [ODD, ["1 of 1"], []]);
    await page.locator("#details button").click();
    assert.is(await picked(), "first");
    await page.locator("#search").fill("nothing");
    assert.equal(await text("#matches"), ["no such task"]);
  });
});

test.run();

// Finding one's way: search, zoom, the wheel and fingers.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PHONE } from "../../support/browser.js";
import { allotHere, close, power, read, scratch } from "../../support/helpers.js";
import { browserTests, coloursAt, nextFrame, pickedOn, pickedPixels, pixelsOf, press } from "../../support/viewer.js";
import { dataOf, surfaceOf, textsOf, viewOf, viewOn, watchWriting, writtenOn } from "../../support/viewer.js";

const { inChromium, inBrowser } = browserTests(test);

const dir = scratch();
await allotHere(dir, "generate", "cholesky:tiles=5", "-m", 16, "--out", "cholesky.json");
const CHOLESKY = JSON.parse(read(dir, "cholesky.json"));
const TWELVE = Array.from({ length: 11 }, (_, index) => `jansen-zhang:rho=${index / 10}`).concat("greedy");
const twelve = await viewOf(CHOLESKY, TWELVE);

const MANY = 20_000;
const crowd = Array.from({ length: MANY }, (_, task) => ({ ...power(`t${task}`, 1, 0.5), release: task / 100 }));
const crowded = await viewOf({ processors: 256, tasks: crowd }, ["min-area"]);

const countOn = async (page) => (await textsOf(page, "#matches"))[0];

inChromium("a search finds the tasks of a kind, Enter goes through them, and Esc clears it", () =>
  inBrowser(twelve, async (page) => {
    const gemms = CHOLESKY.tasks.filter(({ kind }) => kind === "gemm").map(({ id }) => id);
    // Five tiles a side have one product for each three of them.
    assert.is(gemms.length, 10);
    const { height } = await surfaceOf(page).boundingBox();
    const colourOfFirstTask = async () => (await coloursAt(page, 0, 2, height - 52))[0];
    const usual = await colourOfFirstTask();

    await page.fill("#search", "GEMM");
    assert.is((await textsOf(page, "#details p"))[0], "Kind: gemm");
    assert.is(await colourOfFirstTask(), "240,242,245,255");
    for (const [place, id] of gemms.entries()) {
      assert.equal([await pickedOn(page), await countOn(page)], [id, `${place + 1} of 10`]);
      await press(page, "Enter");
    }
    await press(page, "Shift+Enter", "Escape");
    assert.equal([await page.inputValue("#search"), await countOn(page), await pickedOn(page)], ["", "", gemms[9]]);
    assert.is(await colourOfFirstTask(), usual);
    await press(page, "Escape");
    assert.is(await pickedOn(page), undefined);
  }),
);

inChromium("a picked task stays in view through any zoom", () =>
  inBrowser(twelve, async (page) => {
    const { ids, schedules } = dataOf(twelve);
    for (const task of [1, ids.length - 1]) {
      await page.fill("#search", ids[task]);
      await press(page, "Escape");
      for (const key of "++++++++++++iiiiiii") {
        await press(page, key);
        const [from, to] = (await viewOn(page)).time;
        assert.ok(from < schedules[0].finish[task] && to > schedules[0].start[task], `${ids[task]}: ${from} to ${to}`);
      }
      // It is now larger than the view.
      assert.ok((await pickedPixels(page)) > 50_000);
      await press(page, "0");
    }
  }),
);

inChromium("among 20,000 tasks, a search zooms until the name can be read", () =>
  inBrowser(crowded, async (page) => {
    await watchWriting(page);
    await page.fill("#search", "t12345");
    const [from, to] = (await viewOn(page)).time;
    assert.ok(from < 123.45 && to > 124.45 && to - from < 20, `${from} to ${to}`);
    assert.equal(
      (await writtenOn(page, 1)).map(({ text }) => text),
      ["t12345"],
    );
    await press(page, "Escape", "0", "z");
    assert.equal((await viewOn(page)).time, [from, to]);
  }),
);

inChromium("20,000 releases have marks that stand apart, with counts that add up", () =>
  inBrowser(crowded, async (page) => {
    await watchWriting(page);
    const { width } = await surfaceOf(page).boundingBox();
    const counts = async () => (await writtenOn(page, 0)).filter(({ y }) => y < 13);
    const all = await counts();
    // The first task is released at 0, which is no limit.
    assert.is(
      all.reduce((total, { text }) => total + Number(text), 0),
      MANY - 1,
    );
    assert.ok(all.length > 10 && all.every((count) => count.x >= 0 && count.x + count.width <= width));
    assert.ok(all.slice(1).every(({ x }, index) => x >= all[index].x + all[index].width + 2));

    await press(page, ..."+".repeat(16));
    const [from, to] = (await viewOn(page)).time;
    const row = await pixelsOf(page, 0, [0, 7, width, 1]);
    const marks = row
      .map((colour) => (colour === "0,0,0,0" ? " " : "x"))
      .join("")
      .match(/x+/g);
    assert.equal(await counts(), []);
    assert.is(marks.length, Math.floor(100 * to) - Math.floor(100 * from));
  }),
);

inChromium("over 12 schedules the wheel scrolls the page, and zooms with Ctrl", () =>
  inBrowser(twelve, async (page) => {
    const before = await viewOn(page);
    await surfaceOf(page, 1).hover();
    await page.mouse.wheel(0, 200);
    await page.waitForFunction(() => globalThis.scrollY === 200);
    assert.equal(await viewOn(page), before);

    await surfaceOf(page, 2).hover();
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -300);
    await page.locator("#range", { hasNotText: "time 0 " }).waitFor();
    const [from, to] = (await viewOn(page)).time;
    close(to - from, before.time[1] / 2, 1e-4);
  }),
);

/** Moves fingers, each from [x, y] to [x, y], as Chromium gets them from a screen. */
async function swipe(page, ...paths) {
  const screen = await page.context().newCDPSession(page);
  const at = (share) =>
    paths.map(([[x, y], [toX, toY]], id) => ({ id, x: x + share * (toX - x), y: y + share * (toY - y) }));
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
  for (const share of [0.25, 0.5, 0.75, 1]) {
    await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
  }
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await nextFrame(page);
}

inChromium("fingers pinch to zoom and drag to pan, and an upright swipe scrolls the page", () => {
  const check = async (page) => {
    const { width, y: top } = await surfaceOf(page).boundingBox();
    const y = top + 70;
    const [, end] = (await viewOn(page)).time;

    await swipe(
      page,
      [
        [140, y],
        [60, y],
      ],
      [
        [220, y],
        [300, y],
      ],
    );
    const [from, to] = (await viewOn(page)).time;
    close(to - from, end / 3, 1e-3);
    close((from + to) / 2, end / 2, 1e-3);

    await swipe(page, [
      [260, y],
      [160, y],
    ]);
    close((await viewOn(page)).time[0], from + (100 / width) * (to - from), 1e-3);

    await swipe(
      page,
      [
        [180, y - 30],
        [180, y - 60],
      ],
      [
        [180, y + 30],
        [180, y + 60],
      ],
    );
    const zoomed = await viewOn(page);
    assert.ok(zoomed.processors[0] > 1 && zoomed.processors[1] < 16);
    assert.equal([await pickedOn(page), await page.evaluate("scrollY")], [undefined, 0]);

    await swipe(page, [
      [180, y + 40],
      [180, y - 120],
    ]);
    await page.waitForFunction(() => globalThis.scrollY > 50);
    assert.equal([await viewOn(page), await pickedOn(page)], [zoomed, undefined]);
  };
  return inBrowser(twelve, check, PHONE);
});

inChromium("on a phone, a tapped task and its details are both on the screen, and every button fits a finger", () => {
  const check = async (page) => {
    const { x, y, height } = await surfaceOf(page, 1).boundingBox();
    // Just below the lowest processor: a finger may miss a little.
    await page.touchscreen.tap(x + 5, y + height - 43);
    assert.is(await pickedOn(page), CHOLESKY.tasks[0].id);
    const details = await page.locator("#details").boundingBox();
    const after = await surfaceOf(page, 1).boundingBox();
    assert.ok(after.y + height - 43 < details.y && details.y + details.height <= PHONE.viewport.height);
    assert.is(await page.evaluate("document.documentElement.scrollWidth"), PHONE.viewport.width);
    for (const button of await page.locator("button:visible, input").all()) {
      const box = await button.boundingBox();
      assert.ok(box.width >= 44 && box.height >= 44, await button.innerText());
    }
    await page.getByRole("button", { name: "Close the details" }).tap();
    assert.not(await page.locator("#details").isVisible());
  };
  return inBrowser(twelve, check, PHONE);
});

test.run();

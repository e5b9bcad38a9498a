/* global document, window */
// The stepper and the picture of the graph, on a page of their own.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CHROMIUM, PHONE, sharedBrowser } from "../../support/browser.js";
import { drawn, needing } from "../../support/helpers.js";
import { componentsPage, DIAMOND, DIAMOND_ANSWERS, scripted, shownOf, start } from "../../support/stepping.js";

const inChromium = needing(test, CHROMIUM, "Chromium");
const inBrowser = sharedBrowser(test);
let path;

async function withShown(shown, use, device) {
  path ??= await componentsPage();
  await inBrowser(
    path,
    async (page) => {
      await show(page, shown);
      await use(page);
    },
    device,
  );
}

const show = (page, shown) => page.evaluate((given) => window.show(given), shown);
const button = (page, name) => page.getByRole("button", { name, exact: true });
const title = (page) => page.locator(".stepper-title").textContent();
const fact = (page, heading) => page.locator(`dt:text-is("${heading}") + dd`);
const said = async (page, heading) => (await fact(page, heading).textContent()).trim();
const heard = (page) => page.evaluate(() => window.heard.splice(0));
const statuses = (page) =>
  page.locator(".graph-task").evaluateAll((marks) => marks.map((mark) => mark.dataset.status ?? "-").join(" "));
const mark = (page, task) => page.locator(".graph-mark").nth(task);

/** The tasks whose marks have a ring of that class round them. */
function ringed(page, className) {
  return page.evaluate((ring) => {
    const middle = (shape) =>
      ["x", "y"]
        .map((key, axis) => Math.round(shape.getBBox()[key] + shape.getBBox()[axis ? "height" : "width"] / 2))
        .join();
    const rings = Array.from(document.querySelectorAll(ring), middle);
    const marks = Array.from(document.querySelectorAll(".graph-task .graph-mark"), middle);
    return marks.flatMap((place, task) => (rings.includes(place) ? [task] : []));
  }, className);
}

const mine = (answers = DIAMOND_ANSWERS, name = "mine") => scripted(answers, { name });

inChromium("the mouse steps through a run, and the graph follows", async () => {
  await withShown(await shownOf(DIAMOND, [mine(), "greedy"]), async (page) => {
    assert.equal([await title(page), await statuses(page)], ["Step through 4 events", "- - - -"]);
    assert.not.ok(await page.locator(".stepper-facts").isVisible());
    await button(page, "Next event").click();
    await button(page, "Next event").click();
    assert.equal([await title(page), await statuses(page)], ["Event 2 of 4, time 2", "done chosen ready waiting"]);
    assert.equal(
      [await said(page, "Ready"), await said(page, "Free"), await said(page, "Chosen")],
      ["b, c.", "4 of 4 processors.", "b on 2 processors."],
    );
    assert.is(await page.locator(".graph-legend").textContent(), "waitingreadychosenrunningdone");
    await fact(page, "Ready").getByText("c").click();
    assert.equal([await ringed(page, ".graph-picked"), await ringed(page, ".graph-neighbour")], [[2], [0, 3]]);
    await button(page, "End of the run").click();
    assert.equal([await title(page), await statuses(page)], ["The end, time 7", "done done done done"]);
    await button(page, "Previous event").click();
    await button(page, "First event").click();
    await page.locator(".stepper-slider").click();
    await button(page, "Stop stepping").click();
    const times = ["mine at 0", "mine at 2", "stepper picks 2", "mine at 7", "mine at 6", "mine at 0", "mine at 5"];
    assert.equal(await heard(page), [...times, "left"]);
    assert.is(await statuses(page), "- - - -");

    await mark(page, 3).click({ force: true });
    assert.is(await page.locator(".graph-caption").textContent(), "d: 2 predecessors, 0 successors");
    await page.locator(".graph-canvas").click({ position: { x: 2, y: 100 } });
    assert.equal(await heard(page), ["graph picks 3", "graph picks undefined"]);
  });
});

inChromium("the keyboard reaches every task and every event", async () => {
  await withShown(await shownOf(DIAMOND, [mine(), "greedy"]), async (page) => {
    const press = async (keys) => {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
    };
    await press("Tab ArrowRight ArrowRight ArrowRight Escape");
    assert.match((await heard(page)).join(), /^graph picks 0,graph picks [12],graph picks 3,graph picks undefined$/);
    await press("Tab Tab ArrowRight ArrowRight ArrowRight ArrowLeft End ArrowRight Home ArrowLeft");
    assert.equal(await heard(page), ["mine at 0", "mine at 2", "mine at 5", "mine at 2", "mine at 7", "mine at 0"]);
    // The name that has the focus is gone after a step, and the keys go on working.
    await press("Tab Tab Tab Tab Tab Tab Enter ArrowRight ArrowRight Escape");
    assert.equal(await heard(page), ["stepper picks 0", "mine at 2", "mine at 5", "left"]);
    await page.locator(".stepper-policy").focus();
    await press("ArrowDown Tab Enter");
    assert.equal(await heard(page), ["greedy at 0"]);
  });
});

inChromium("an edit keeps the policy and the place, and goTo shows a fault", async () => {
  const whole = await shownOf(DIAMOND, [mine(), mine(DIAMOND_ANSWERS, "rival")]);
  const broken = await shownOf(DIAMOND, [mine([[start(0, 2)], [start(1, 5)]], "renamed"), "greedy"]);
  await withShown(whole, async (page) => {
    await page.evaluate(() => window.stepper.goTo("rival", 2));
    await show(page, { ...whole, runs: whole.runs.toReversed() });
    await show(page, broken);
    await show(page, whole);
    assert.equal(await heard(page), ["rival at 5", "rival at 5", "renamed at 2", "rival at 5"]);
    await show(page, broken);
    await page.evaluate(() => window.stepper.goTo("renamed", 1));
    assert.equal(
      [await title(page), await said(page, "Chosen")],
      ["Event 2 of 2, time 2", "b on 5 processors. The run went wrong here."],
    );
    await show(page, { ...whole, runs: [] });
    assert.equal([await title(page), (await heard(page)).at(-1)], ["No run to step through", "left"]);
  });
});

inChromium("on a phone, nothing moves or overflows, and a long list can be read to its end", async () => {
  const json = drawn({ graph: { type: "fork-join", tasks: 100 } }, 16);
  const use = async (page) => {
    const boxes = () =>
      page.locator(".stepper-bar > *").evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
    const before = await boxes();
    assert.is(before.filter(({ width, height }) => width >= 44 && height >= 44).length, before.length - 1);
    await button(page, "Next event").tap();
    await button(page, "Next event").tap();
    assert.equal(await boxes(), before);
    const names = fact(page, "Ready").locator(".stepper-task");
    assert.ok((await names.count()) < 20);
    await fact(page, "Ready").locator(".stepper-more").tap();
    assert.is(await names.count(), 98);
    await names.last().tap();
    assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    await page.locator(".graph").scrollIntoViewIfNeeded();
    // A finger may land beside a dot.
    const { x, y } = await mark(page, 0).boundingBox();
    await page.touchscreen.tap(x + 4, y - 10);
    assert.equal((await heard(page)).slice(2), ["stepper picks 98", "graph picks 0"]);
    assert.is((await ringed(page, ".graph-neighbour")).length, 98);
  };
  await withShown(await shownOf(json, ["greedy"]), use, PHONE);
});

inChromium("names stay text, and forged steps break nothing", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const shown = await shownOf({ processors: 1, tasks: [{ id: name, times: [1] }] }, [mine([[start(0, 1)]], name)]);
  const forged = {
    time: name,
    ready: [0, 7, "__proto__"],
    freeResources: [{ name, text: name }],
    chosen: [start(name, {})],
  };
  shown.runs.push({ policy: "forged", steps: [null, forged], makespan: name }, { policy: "none", steps: 5 });
  await withShown(shown, async (page) => {
    await button(page, "Next event").click();
    assert.equal(
      [await said(page, "Ready"), await page.locator(".graph-task title").textContent()],
      [`${name}.`, name],
    );
    assert.is(await page.textContent(".graph-task text"), "<img …t(1)>");
    await page.selectOption(".stepper-policy", "forged");
    await button(page, "End of the run").click();
    assert.is(await said(page, "Chosen"), `task ${name} on ? processors. The run went wrong here.`);
    assert.is(await said(page, "Ready"), `${name}.`);
    assert.is(await page.locator("img").count(), 0);
    await page.selectOption(".stepper-policy", "none");
    assert.is(await title(page), "No run to step through");
  });
});

test.run();

import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { criticalChain } from "#dist/analysis/critical-chain";
import { allot, allotHere, allotOk, close, read, readCsv, scratch } from "../../support/helpers.js";
import { createInstance } from "../../support/inside.js";
import { GPU_JOBS, scheduleFrom } from "../../support/pictures.js";
import { scheduleOf } from "../../support/schedules.js";
import { SMALL } from "../../support/studies.js";
import { browserTests, coloursAt, dataOf, nextFrame, pickedOn, press, textsOf, viewOn } from "../../support/viewer.js";

const { inChromium, inBrowser } = browserTests(test);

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

test("the critical chain goes attempt by attempt", () => {
  const tasks = ["a", "b", "c"].map((id) => ({ id, times: [1] }));
  const chain = (edges, pieces, releases) =>
    criticalChain({ graph: createInstance({ processors: 2, tasks, edges }).graph, releases }, scheduleFrom(pieces));
  // The attempts are numbered a, a, b, c. The retry of a waits for b's processor, and c for that retry.
  const interrupted = [
    [0, 0, 1, 1, "fails"],
    [1, 1, 2, 1],
    [0, 2, 3, 1],
    [2, 3, 4, 1],
  ];
  assert.equal(chain([["a", "c"]], interrupted), [0, 2, 1, 3]);
  // A retry follows its own failure, though b ends at the same instant.
  assert.equal(
    chain(
      [],
      [
        [0, 0, 1, 1, "fails"],
        [1, 0, 1, 1],
        [0, 1, 3, 1],
        [2, 1, 2, 1],
      ],
    ),
    [0, 1],
  );
  // All attempts of a task of zero time are at its release.
  const instant = [
    [1, 0, 4, 1],
    [0, 5, 5, 1, "fails"],
    [0, 5, 5, 1],
    [2, 5, 6, 1],
  ];
  assert.equal(chain([["a", "c"]], instant, Float64Array.of(5, 0, 0)), [0, 1, 3]);
});

test("of tasks that end together, the chain takes one that held what the next one lacked", () => {
  const chain = (resources) => {
    const demands = [{ gpu: 1 }, { disk: 1 }, { gpu: 1, disk: 1 }, { gpu: 1, disk: 1 }];
    const tasks = demands.map((own, task) => ({ id: `t${task}`, times: [1], resources: own }));
    const ended = scheduleFrom([
      [0, 0, 1, 1],
      [1, 0, 1, 1],
      [2, 1, 3, 1],
      [3, 3, 4, 1],
    ]);
    return criticalChain(createInstance({ processors: 4, resources, tasks }), ended);
  };
  assert.equal(chain({ gpu: 1, disk: 2 }), [0, 2, 3]);
  assert.equal(chain({ gpu: 2, disk: 1 }), [1, 2, 3]);
});

test("view and draw have the failures that solve draws from the same seed", async () => {
  const dir = scratch({ "i.json": instance });
  const seen = [];
  for (const seed of ["1", "2"]) {
    const flags = ["i.json", "--policy", "greedy", "--failure-rate", 0.3, "--seed", seed];
    const { tasks, makespan } = JSON.parse(allotOk(dir, "solve", ...flags, "--json"));
    const failures = tasks.map(({ attempts }) => (attempts ? attempts.length - 1 : 0));
    await allotHere(dir, "view", ...flags, "--out", "v.html");
    const data = dataOf(dir, "v.html");
    assert.equal([data.failures, data.schedules[0].makespan], [failures, makespan]);
    await allotHere(dir, "draw", ...flags, "--out", "g.svg");
    const drawn = Array.from(read(dir, "g.svg").matchAll(/>(\d+) failures?</g), ([, count]) => Number(count));
    assert.equal(drawn, failures.filter(Boolean));
    seen.push(failures);
  }
  assert.not.equal(...seen);
});

test("a page's limit counts attempts", () => {
  const dir = scratch({ "i.json": { processors: 1, tasks: [{ id: "a", times: [1], failures: 400_000 }] } });
  assert.match(allot(dir, "view", "i.json", "--out", "v.html").stderr, "a page holds 1,000,000 attempts");
});

test("a study's row shows its own policy first, beside the others as they were stored", async () => {
  const dir = scratch({ "s.json": SMALL });
  allotOk(dir, "run", "s.json", "--out", "out");
  await allotHere(dir, "view", "out", "--row", 2, "--out", "v.html");
  const rows = readCsv(dir, "out/runs.csv").slice(0, 3);
  const { schedules, bound } = dataOf(dir, "v.html");
  assert.equal(
    schedules.map(({ policy, makespan }) => [policy, makespan]),
    [rows[1], rows[0], ...rows.slice(2)].map(({ policy, makespan }) => [policy, Number(makespan)]),
  );
  assert.is(bound, Number(rows[1].lower_bound));
  assert.match(allot(dir, "view", "out", "--row", 2, "--out", "v.pdf").stderr, /must end in \.html/);
});

inChromium("the page answers to the mouse and to the keyboard", async () => {
  const dir = scratch({ "i.json": instance });
  await allotHere(dir, "view", "i.json", "--policy", "min-time", "--policy", "min-area", "--out", "v.html");
  await inBrowser(join(dir, "v.html"), async (page) => {
    const text = (selector) => textsOf(page, selector);
    const picked = () => pickedOn(page);
    const range = async () => (await viewOn(page)).time;
    const box = await page.locator("canvas[tabindex]").first().boundingBox();
    const xOf = (time) => box.x + (box.width * time) / 10.2;
    const colourAt = async (layer, time) => (await coloursAt(page, layer, xOf(time) - box.x, 10))[0];

    assert.equal(await range(), [0, 10.2]);
    await page.mouse.move(xOf(7), box.y + 10);
    assert.is(await picked(), "short");
    assert.equal(await text("#details td"), [..."min-time 2 2.5 6.5 8 1.5 yes min-area 1 4 4 6 2 no".split(" ")]);
    assert.is((await text("#details p"))[0], "Time: 2 on 1 processor, and at best 1.5 on 2 processors");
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

    await press(page, "0", "+", "ArrowRight");
    assert.equal(await range(), [2.72, 9.52]);
    await press(page, "-");
    assert.equal(await range(), [0, 10.2]);
    const isDark = async () => Number((await colourAt(0, 7)).split(",")[1]) < 100;
    assert.ok(await isDark());
    await press(page, "c");
    assert.not(await isDark());
    for (const [key, id] of [
      ["n", "first"],
      [".", ODD],
      ["n", "short"],
      ["[", "first"],
      ["]", ODD],
      ["Escape", undefined],
    ]) {
      await press(page, key);
      assert.is(await picked(), id, key);
    }

    await press(page, "/");
    await page.keyboard.type("IMG");
    assert.equal([await picked(), await text("#matches"), await text("img")], [ODD, ["1 of 1"], []]);
    await page.locator("#details button").click();
    assert.is(await picked(), "first");
    await page.locator("#search").fill("nothing");
    assert.equal(await text("#matches"), ["no such task"]);
  });
});

inChromium("the page shows failed attempts and resources, and goes from attempt to attempt", async () => {
  const tasks = GPU_JOBS.tasks.map((task) => (task.id === "train" ? { ...task, label: ODD } : task));
  const dir = scratch({ "i.json": { ...GPU_JOBS, tasks } });
  await allotHere(dir, "view", "i.json", "--policy", "greedy", "--out", "v.html");
  assert.equal(dataOf(dir, "v.html").schedules[0].resources, [
    {
      name: "memory",
      isLimited: true,
      most: 4096,
      mostText: "4G",
      use: [
        [0, 1, 0.25],
        [1, 7, 0.5],
      ],
    },
    { name: "disk", isLimited: false, most: 7, mostText: "7", use: [[7, 10, 1]] },
    { name: "gpu", isLimited: true, most: 2, mostText: "2", use: [[1, 7, 0.5]] },
  ]);
  await inBrowser(join(dir, "v.html"), async (page) => {
    const text = (selector) => textsOf(page, selector);
    const picked = () => pickedOn(page);
    const box = await page.locator("canvas[tabindex]").boundingBox();
    const xOf = (time) => (box.width * time) / 10.2;
    const inksAt = (layer, time, y = 20) => coloursAt(page, layer, xOf(time), y);
    const attempt = (number) => `${ODD} attempt ${number} of 3, ${number < 3 ? "failed" : "succeeded"}`;

    assert.match((await text("dl"))[0], "Stripeda failed attempt");
    // Stripes make two colours: on the chain, off it, and when picked.
    const counts = async (layer) => [(await inksAt(layer, 4)).length, (await inksAt(layer, 6)).length];
    assert.equal(await counts(0), [2, 1]);
    await page.keyboard.press("c");
    assert.equal(await counts(0), [2, 1]);
    // The lowest strip is that of the GPUs, just above the axis.
    const low = box.height - 22;
    assert.equal([await inksAt(0, 4, low), await inksAt(0, 9, low)], [["180,186,195,255"], ["240,242,245,255"]]);

    await page.mouse.move(box.x + xOf(4), box.y + 20);
    assert.is(await picked(), attempt(2));
    assert.equal(await counts(1), [2, 1]);
    assert.equal(await inksAt(1, 6), ["106,0,244,255"]);
    assert.equal(await text("#details td"), "greedy 1 3 3 5 2 yes".split(" "));
    assert.match((await text("#details p")).join("|"), "of all attempts: 6|Demands: memory 2G; gpu 1|Attempts: 123|");
    await page.mouse.move(0, 0);

    for (const [key, heading] of [
      ["n", "fetch"],
      ["]", attempt(1)],
      ["n", attempt(2)],
      [".", attempt(3)],
      ["a", attempt(1)],
      ["]", "report"],
      ["[", attempt(3)],
      [",", attempt(2)],
      ["[", "fetch"],
    ]) {
      await page.keyboard.press(key);
      assert.is(await picked(), heading, key);
    }
    await page.locator("#search").fill("report");
    assert.equal(await text("#details td"), "greedy 1 7 7 10 3 yes".split(" "));
    await page.locator("#details button").click();
    assert.is(await picked(), attempt(3));
    for (let count = 0; count < 3; count++) await page.keyboard.press("+");
    await page.getByRole("button", { name: "1", exact: true }).click();
    assert.is(await picked(), attempt(1));
    const [, from, to] = /time (\S+) to (\S+),/.exec((await text("#range"))[0]).map(Number);
    assert.ok(from <= 1 && to >= 3 && to < 5);
    assert.equal(await text("img"), []);

    await page.setViewportSize({ width: 390, height: 800 });
    await nextFrame(page);
    assert.is(await page.evaluate("document.documentElement.scrollWidth"), 390);
  });
});

test("the title says what was drawn and what was hidden", async () => {
  const dir = scratch({ "i.json": instance });
  const flags = "--policy greedy --failure-rate 0.1 --seed 3 --knowledge ready --out v.html";
  await allotHere(dir, "view", "i.json", ...flags.split(" "));
  assert.match(read(dir, "v.html"), "<h1>i.json, seed 3, future hidden <small>");
  await allotHere(dir, "view", "i.json", "--seed", 4, "--out", "v.html");
  assert.match(read(dir, "v.html"), "<h1>i.json, seed 4 <small>");
});

test("a study's case is not titled with a seed that it did not use", async () => {
  const dir = scratch({ "s.json": { ...SMALL, failureRate: 0.01 } });
  allotOk(dir, "run", "s.json", "--out", "out");
  await allotHere(dir, "view", "out", "--row", 1, "--seed", 3, "--out", "v.html");
  assert.match(read(dir, "v.html"), "<h1>out, row 1 <small>");
});

test.run();

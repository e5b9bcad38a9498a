// What the viewer says and draws of tasks, resources and policies.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ownHues } from "#dist/report/schedule/own-hues";
import { allotHere, allotOk, scratch } from "../../support/helpers.js";
import { browserTests, nextFrame, pickedOn, pixelsOf, press, surfaceOf } from "../../support/viewer.js";
import { textsOf, viewOf, viewOn, watchWriting, writtenOn } from "../../support/viewer.js";

const { inChromium, inBrowser } = browserTests(test);

/** At time t it gives the two tasks the processors of SIZES[t]. Each does a unit of work per processor and time. */
const SIZES = [
  [1, 1],
  [2, 0],
  [0, 2],
  [0, 2],
  [1, 1],
  [2, 0],
  [1, 1],
  [2, 0],
  [1, 1],
  [2, 0],
  [1, 1],
  [2, 0],
  [1, 1],
];
const RESIZER = `const sizes = ${JSON.stringify(SIZES)};
export default {
  name: "a-policy-with-hyphens",
  resizes: true,
  plan() {
    let now = 0;
    return {
      decide({ time }) {
        now = time;
        const changes = sizes[time].map((processors, task) => ({ task, processors }));
        return changes.filter(({ task, processors }) => processors !== sizes[time - 1]?.[task]);
      },
      wakeAt: () => (now + 1 < sizes.length ? now + 1 : Infinity),
    };
  },
};`;
const TWO_TASKS = {
  processors: 2,
  tasks: [
    { id: "a", times: [16, 8] },
    { id: "b", times: [10, 5] },
  ],
};
const resized = await viewOf(TWO_TASKS, ["./resizer.mjs", "jansen-zhang"], { "resizer.mjs": RESIZER });

const rowsOf = (page, selector) =>
  page.locator(`${selector} tbody tr`).evaluateAll((rows) => rows.map((row) => row.innerText.split(/\s+/).join(" ")));

inChromium("the details list every piece of a task with its times, and its pauses", () =>
  inBrowser(resized, async (page) => {
    await page.fill("#search", "a");
    assert.equal(await textsOf(page, "#details h3"), ["a-policy-with-hyphens: 11 pieces, 1 pause"]);
    const later = SIZES.slice(4).map(([size], index) => `${size} ${4 + index} ${5 + index} 1`);
    assert.equal(await rowsOf(page, ".viewer-pieces"), ["1 0 1 1", "2 1 2 1", "paused 2 4 2", ...later]);
    assert.match((await rowsOf(page, ".viewer-times"))[0], "a-policy-with-hyphens 1–2 0 0 13 13");
  }),
);

const ORDERS = ["jansen-zhang:priority=arrival", "jansen-zhang:priority=longest-task"];
const withLongNames = await viewOf(TWO_TASKS, ORDERS);

/** The table's cells, each with whether all of its text can be seen on one line. */
async function cellsOf(page) {
  await nextFrame(page);
  return page.locator(".viewer-times td").evaluateAll((all) =>
    all.map((cell) => {
      const { right } = cell.getBoundingClientRect();
      const isInside = right <= cell.closest(".viewer-times").getBoundingClientRect().right + 0.5;
      return { right, isWhole: isInside && cell.offsetHeight < 24 && cell.scrollWidth <= cell.clientWidth };
    }),
  );
}

inChromium("the table of times keeps its columns and whole names, at any width", () =>
  inBrowser(withLongNames, async (page) => {
    await page.fill("#search", "a");
    for (const width of [1400, 900, 360]) {
      await page.setViewportSize({ width, height: 700 });
      await nextFrame(page);
      const cells = await cellsOf(page);
      assert.is(cells.filter(({ isWhole }) => isWhole).length, 14, `at ${width} px`);
      const rights = cells.map(({ right }) => right);
      assert.equal(rights.slice(0, 7), rights.slice(7));
    }
  }),
);

inChromium("no bound's line crosses a name, and tasks that are released together are counted", async () => {
  // a and b run one after the other from 3 to 15. Side by side they would end at 12, in the middle of the second.
  const tasks = ["a", "b"].map((id) => ({ id, times: [9, 6], release: 3 })).concat({ id: "c", times: [0.5, 0.5] });
  return inBrowser(await viewOf({ processors: 2, tasks }, ["min-time"]), async (page) => {
    await watchWriting(page);
    const written = await writtenOn(page, 0);
    const [name, bound] = ["b", "bound"].map((wanted) => written.find(({ text }) => text === wanted));
    const line = bound.x + bound.width / 2;
    assert.ok(Math.abs(name.x - line) > name.width, `${name.x} and ${line}`);
    assert.equal(
      written.filter(({ y }) => y < 13).map(({ text }) => text),
      ["2"],
    );
  });
});

inChromium("a zoom stays on a box of the picked task, and not on the pause in its middle", async () => {
  // a runs from 0 to 1 and from 9 to 11.
  const policy = `export default {
    resizes: true,
    plan: () => {
      let now = 0;
      const changes = { 0: [{ task: 0, processors: 1 }], 1: [{ task: 0, processors: 0 }, { task: 1, processors: 1 }] };
      return {
        decide: ({ time }) => changes[(now = time)] ?? [{ task: 0, processors: 1 }],
        wakeAt: () => (now === 0 ? 1 : Infinity),
      };
    },
  };`;
  const tasks = [
    { id: "a", times: [3] },
    { id: "b", times: [8] },
  ];
  const path = await viewOf({ processors: 1, tasks }, ["./pauser.mjs"], { "pauser.mjs": policy });
  return inBrowser(path, async (page) => {
    await press(page, "n", ..."+".repeat(8));
    const [from, to] = (await viewOn(page)).time;
    assert.ok(from >= 9 && to <= 11, `${from} to ${to}`);
  });
});

inChromium("each piece of a task has its name, and a hue that is the task's alone", () =>
  inBrowser(resized, async (page) => {
    await watchWriting(page);
    await press(page, "c");
    const written = await writtenOn(page, 0);
    const huesOf = async (name) => {
      const labels = written.filter(({ text }) => text === name);
      const hues = [];
      for (const { x, y } of labels) hues.push(...(await pixelsOf(page, 0, [x - 15, y, 1, 1])));
      return hues;
    };
    const [a, b] = [await huesOf("a"), await huesOf("b")];
    assert.equal([a.length, new Set(a).size, b.length, new Set(b).size], [11, 1, 7, 1]);
    // Tints of one hue have their channels in the same order.
    const orderOf = (colour) => [0, 1, 2].sort((i, j) => colour.split(",")[i] - colour.split(",")[j]);
    assert.not.equal(orderOf(a[0]), orderOf(b[0]));
  }),
);

test("tasks in pieces that overlap in time have different hues, even while one of them runs throughout", () => {
  const short = Array.from({ length: 40 }, (_, task) => ({ task, start: task, finish: task + 3.5 }));
  const tasks = [...short, { task: 40, start: 0, finish: 50 }];
  for (const colour of ["#0072b2", "#e69f00", "#000000"]) {
    const hues = ownHues(tasks, colour);
    assert.not([...hues.values()].includes(colour));
    for (const one of tasks) {
      const together = tasks.filter((other) => other !== one && other.start < one.finish && one.start < other.finish);
      assert.not(together.some((other) => hues.get(other.task) === hues.get(one.task)));
    }
  }
});

inChromium("memory without a limit has one marked scale in all schedules", async () => {
  // min-area runs the four side by side, and min-time one after the other.
  const tasks = ["a", "b", "c", "d"].map((id) => ({ id, times: [4, 3, 2.5, 2], memory: "2G" }));
  return inBrowser(await viewOf({ processors: 4, tasks }, ["min-time", "min-area"]), async (page) => {
    await watchWriting(page);
    const seen = [];
    for (const panel of [0, 1]) {
      const { width, height } = await surfaceOf(page, panel).boundingBox();
      const column = await pixelsOf(page, 2 * panel, [0.4 * width, 0, 1, height]);
      const label = (await writtenOn(page, 2 * panel)).find(({ text }) => text.startsWith("memory"));
      seen.push({ label: label.text, filled: column.filter((colour) => colour === "180,186,195,255").length });
    }
    assert.equal(
      seen.map(({ label }) => label),
      ["memory: no limit, peak 2G, scale 0 to 8G", "memory: no limit, peak 8G, scale 0 to 8G"],
    );
    assert.ok(seen[1].filled > 20 && Math.abs(seen[0].filled - seen[1].filled / 4) < 1, JSON.stringify(seen));
  });
});

inChromium("all predecessors can be seen, and followed", async () => {
  const ids = Array.from({ length: 250 }, (_, task) => `t${task}`);
  const tasks = [...ids, "join", "end"].map((id) => ({ id, times: [1] }));
  const edges = [...ids.slice(0, 98).map((id) => [id, "join"]), ...ids.map((id) => [id, "end"])];
  return inBrowser(await viewOf({ processors: 1, tasks, edges }, ["greedy"]), async (page) => {
    await page.fill("#search", "join");
    assert.equal(await textsOf(page, "#details button"), ids.slice(0, 98));
    await page.fill("#search", "end");
    await page.getByRole("button", { name: "Show all 250" }).click();
    assert.equal(await textsOf(page, "#details button"), ids);
    await page.getByRole("button", { name: "t249" }).click();
    assert.is(await pickedOn(page), "t249");
  });
});

inChromium("the page names a policy that declined, with its reason", async () => {
  const tasks = ["a", "b", "c", "d"].map((id) => ({ id, times: [1, 1] }));
  // The shape of an N is not series-parallel.
  const edges = ["ac", "bc", "bd"].map((pair) => [...pair]);
  const dir = scratch({
    "n.json": { processors: 2, tasks, edges },
    "s.json": { workloads: [{ file: "n.json" }], processors: [2], policies: ["greedy", "series-parallel"] },
  });
  allotOk(dir, "run", "s.json", "--out", "out");
  await allotHere(dir, "view", "out", "--row", 1, "--out", "v.html");
  return inBrowser(join(dir, "v.html"), async (page) => {
    assert.match(await page.innerText(".viewer-declined"), /^series-parallel gave no schedule: .*not series-parallel/);
    assert.equal(await textsOf(page, ".viewer-name"), ["greedy"]);
  });
});

test.run();

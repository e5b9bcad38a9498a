import { spansOf } from "#dist/model/schedule";
import { createPolicy } from "allot-sim";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { sketchTikz } from "#dist/report/figures/sketch";
import { FAILED_INK } from "#dist/report/schedule/failed-look";
import { ganttChart } from "#dist/report/schedule/gantt";
import { assignLanes, boxesOf } from "#dist/report/schedule/lanes";
import { runPolicy } from "#dist/scheduling/run";
import { forAll, instances } from "../support/arbitraries.js";
import { allot, allotOk, close, power, read, scratch } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { GPU_JOBS, scheduleFrom } from "../support/pictures.js";

async function chartOf(json, options) {
  const lp = new SharedLp(createInstance(json));
  const { instance, schedule, bound } = await runPolicy(createPolicy("greedy"), lp);
  return ganttChart(instance, schedule, { policy: "greedy", bound: bound.value, ...options });
}

const textsOf = ({ shapes }) => shapes.filter((shape) => "text" in shape).map(({ text }) => text);

function extentOf(shapes, axis) {
  const values = shapes.flatMap(({ points }) => points.map((point) => point[axis]));
  return [Math.min(...values), Math.max(...values)];
}

/** The axes of each panel, from the top, as its edges on the page. */
function panelsOf({ shapes }) {
  const axes = shapes.filter(({ points, fill }) => points?.length === 3 && !fill);
  return axes.map(({ points: [[left, top], , [right, bottom]] }) => ({ left, top, right, bottom }));
}

/** The share of a panel that a colour fills, at a share of the makespan. */
function filledShare({ shapes }, { left, top, right, bottom }, colour, when) {
  const { points } = shapes.find((shape) => shape.fill === colour && shape.points[0][1] === bottom);
  const [, y] = points.findLast(([x]) => x <= left + when * (right - left));
  return Number(((bottom - y) / (bottom - top)).toFixed(6));
}

/** Of `greedy`. */
const STRIP_FILL = "#66c5ab";

test("every task is drawn on as many processors as it has, and no two share one", () =>
  forAll(instances({ tasks: 30 }), 200, async (json) => {
    const { schedule } = await runPolicy(createPolicy("greedy"), new SharedLp(createInstance(json)));
    const { start, finish, processors } = spansOf(schedule);
    const held = assignLanes(schedule, json.processors).map((pieces) =>
      pieces.flatMap(({ from, to }) => Array.from({ length: to - from }, (_, i) => from + i)),
    );
    held.forEach((lanes, task) => {
      assert.is(lanes.length, finish[task] > start[task] ? processors[task] : 0);
      const running = held.flatMap((own, other) =>
        start[other] <= start[task] && start[task] < finish[other] ? own : [],
      );
      assert.is(new Set(running.filter((lane) => lane < json.processors)).size, running.length);
    });
  }));

test("the Gantt chart marks the bound, and the trace has a slice for each task", () => {
  const tasks = [power("<b>&\u0007", 8, 0.5), power("second", 8, 0.5), power("none", 0, 1)];
  const dir = scratch({ "i.json": { processors: 4, tasks, edges: [[tasks[0].id, "second"]] } });
  const result = JSON.parse(
    allotOk(dir, "solve", "i.json", "--json", "--explain", "--gantt", "g.svg", "--trace", "t.json"),
  );
  const [parser, texts] = [new SaxesParser(), []];
  parser.on("text", (text) => texts.push(text));
  parser.write(read(dir, "g.svg")).close();
  for (const text of ["<b>&\ufffd", "second", "LP bound 8", "T2: from μ to m − μ"]) {
    assert.ok(texts.join("").includes(text), text);
  }
  const slices = JSON.parse(read(dir, "t.json")).traceEvents.filter(({ ph }) => ph === "X");
  assert.equal(
    slices.map(({ name }) => name),
    tasks.map(({ id }) => id),
  );
  slices.forEach(({ ts, dur }, task) => close(ts + dur, 1e6 * result.tasks[task].finish));
});

for (const policy of ["greedy", "equipartition"]) {
  test(`the attempts of ${policy} are drawn apart, each as large as its work`, () => {
    const extras = fc.array(fc.record({ failures: fc.nat(2), release: fc.nat(2) }), { minLength: 12, maxLength: 12 });
    return forAll(fc.tuple(instances({ times: "whole" }), extras), 100, async ([json, drawn]) => {
      const tasks = json.tasks.map((task, index) => ({ ...task, ...drawn[index] }));
      const { schedule } = await runPolicy(createPolicy(policy), new SharedLp(createInstance({ ...json, tasks })));
      const { task: owner, start, finish, size, fails } = schedule.pieces;
      const works = tasks.map(() => [0]);
      owner.forEach((task, piece) => {
        works[task][works[task].length - 1] += size[piece] * (finish[piece] - start[piece]);
        if (fails[piece]) works[task].push(0);
      });
      const drawings = boxesOf(schedule, json.processors);
      assert.is(drawings.length, works.flat().length);
      works.flat().forEach((work, attempt) => {
        const areas = drawings[attempt].map((box) => (box.to - box.from) * (box.finish - box.start));
        close(
          areas.reduce((a, b) => a + b, 0),
          work,
        );
      });
      const boxes = drawings.flat();
      for (const a of boxes) {
        const met = boxes.filter((b) => a.start < b.finish && b.start < a.finish && a.from < b.to && b.from < a.to);
        assert.equal(met, [a]);
        assert.ok(a.from >= 0 && a.to <= json.processors);
      }
    });
  });
}

test("a retry is no resize, but stays where it was if it can", () => {
  // Processor 2 is hemmed in. A task that grew from there would be split, though 3 and 4 are free side by side.
  const around = (retry) => scheduleFrom([[0, 0, 9, 1], [1, 0, 1, 1, "fails"], [2, 0, 9, 1], retry]);
  assert.equal(assignLanes(around([1, 1, 2, 2]), 5)[3], [{ from: 3, to: 5 }]);
  // A new task would go to the lowest processor.
  const alone = scheduleFrom([
    [0, 0, 1, 1],
    [1, 0, 1, 1, "fails"],
    [1, 1, 2, 1],
  ]);
  assert.equal(boxesOf(alone, 2).slice(1), [
    [{ from: 1, to: 2, start: 0, finish: 1 }],
    [{ from: 1, to: 2, start: 1, finish: 2 }],
  ]);
});

test("just the failed attempts are hatched, and the legend says so", async () => {
  const chart = await chartOf(GPU_JOBS);
  const [{ left, right, bottom }] = panelsOf(chart);
  const stripes = chart.shapes.filter(({ stroke, points }) => stroke === FAILED_INK && points[0][1] < bottom + 1);
  const [from, to] = extentOf(stripes, 0).map((x) => (10 * (x - left)) / (right - left));
  close(from, 1);
  close(to, 5);
  assert.is(textsOf(chart).filter((text) => text === "train").length, 3);
  assert.ok(textsOf(chart).includes("2 failed attempts: hatched, or solid where thin."));
  assert.match(sketchTikz(chart), FAILED_INK.slice(1).toUpperCase());
});

test("a failed attempt that is thinner than a line is solid, and on top", async () => {
  const tasks = [
    { id: "blink", times: [1e-6], failures: 1 },
    { id: "long", times: [1] },
  ];
  const { shapes } = await chartOf({ processors: 1, tasks });
  const place = shapes.findIndex(({ fill }) => fill === FAILED_INK);
  const [from, to] = extentOf([shapes[place]], 0);
  assert.ok(to - from > 0.5 && to - from < 1);
  assert.ok(place > shapes.findLastIndex(({ points }) => points?.length === 5));
});

test("a chart that has no room for boxes shows the failed share of the load", async () => {
  const tasks = [
    { id: "a", times: [1], failures: 3000 },
    { id: "b", times: [4000] },
  ];
  const chart = await chartOf({ processors: 2, tasks }, { format: "tex" });
  const shares = [0.5, 0.9].map((when) => filledShare(chart, panelsOf(chart)[0], FAILED_INK, when));
  assert.equal(shares, [0.5, 0]);
  assert.match(textsOf(chart).join(" "), "3,000 failed attempts: the dark part");
});

test("each resource has a strip against its capacity, or else against its peak", async () => {
  const chart = await chartOf(GPU_JOBS);
  const [, ...strips] = panelsOf(chart);
  const shares = strips.map((strip) => [0.05, 0.4, 0.9].map((when) => filledShare(chart, strip, STRIP_FILL, when)));
  assert.equal(shares, [
    [0.25, 0.5, 0],
    [0, 0, 1],
    [0, 0.5, 0],
  ]);
  assert.match(textsOf(chart).join(" "), "memory 0 4G disk 0 7 gpu 0 2");
  assert.match(textsOf(chart).join(" "), "up to the peak: disk.");
});

test("of many resources the fullest are shown, in the order of their numbers", async () => {
  const names = Array.from({ length: 18 }, (_, index) => `R${index + 1}`);
  const resources = Object.fromEntries(names.map((name) => [name, name === "R3" || name === "R11" ? 9 : 2]));
  const demands = Object.fromEntries(names.map((name) => [name, 1]));
  const chart = await chartOf({ processors: 1, resources, tasks: [{ id: "a", times: [1], resources: demands }] });
  const shown = textsOf(chart).filter((text) => names.includes(text));
  assert.equal(
    shown,
    names.filter((name) => resources[name] === 2),
  );
  assert.match(textsOf(chart).join(" "), "Only the 16 fullest of 18 resources");
});

test("a trace has a slice for each attempt, and a counter for each resource", () => {
  const dir = scratch({ "i.json": GPU_JOBS });
  allotOk(dir, "solve", "i.json", "--policy", "greedy", "--trace", "t.json");
  const { traceEvents, otherData } = JSON.parse(read(dir, "t.json"));
  const slices = traceEvents.filter(({ ph, name }) => ph === "X" && name.startsWith("train"));
  assert.equal(
    slices.map(({ name, ts, args }) => [name, ts / 1e6, args.attempt, args.attempts, args.failed, args.resources]),
    [
      ["train (failed)", 1, 1, 3, true, { gpu: 1 }],
      ["train (failed)", 3, 2, 3, true, { gpu: 1 }],
      ["train", 5, 3, 3, false, { gpu: 1 }],
    ],
  );
  const counter = (name, unit) =>
    traceEvents.filter((event) => event.ph === "C" && event.name === name).map(({ args }) => args[unit]);
  assert.equal(counter("gpu", "units"), [0, 1, 1, 1, 0, 0]);
  assert.equal(counter("memory", "MiB"), [1024, 2048, 2048, 2048, 0, 0]);
  assert.equal(otherData.capacities, { memory: 4096, gpu: 2 });
});

test("a task keeps its resources through a pause, but not from one attempt to the next", () => {
  const instance = createInstance({
    processors: 1,
    resources: { gpu: 1 },
    tasks: [{ id: "a", times: [2], resources: { gpu: 1 }, failures: 1 }],
  });
  const schedule = scheduleFrom([
    [0, 0, 1, 1],
    [0, 2, 3, 1, "fails"],
    [0, 6, 8, 1],
  ]);
  const chart = ganttChart(instance, schedule, { policy: "greedy", bound: 4 });
  const shares = [1.5, 4, 7].map((time) => filledShare(chart, panelsOf(chart)[1], STRIP_FILL, time / 8));
  assert.equal(shares, [1, 0, 1]);
});

test("an output's extension picks its format, and an unknown one is an error", () => {
  const dir = scratch({ "i.json": { processors: 2, tasks: [power("a", 1, 0.5)] } });
  for (const [name, start] of [
    ["g.PDF", "%PDF"],
    ["g.png", "\ufffdPNG"],
    ["g.svg", "<svg"],
  ]) {
    allotOk(dir, "solve", "i.json", "--gantt", name);
    assert.is(read(dir, name).slice(0, 4), start);
  }
  for (const words of [
    "solve i.json --gantt g.jpg",
    "solve i.json --trace t.svg",
    "tables 2 --out t.pdf",
    "search --policy greedy -m 2 --out w.dot",
  ]) {
    const { status, stderr } = allot(dir, ...words.split(" "));
    assert.equal([status, /must end in/.test(stderr)], [2, true], words);
  }
  allotOk(dir, "tables", "2", "--out", "t.md");
  assert.is(read(dir, "t.md"), allotOk(dir, "tables", "2", "--format", "markdown"));
  assert.match(
    allot(dir, "tables", "2", "--out", "t.md", "--format", "csv").stderr,
    /says csv, but "t.md" says markdown/,
  );
});

test.run();

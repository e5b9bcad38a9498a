import { spansOf } from "#dist/model/schedule";
import { createPolicy } from "allot-sim";
import { SaxesParser } from "saxes";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { assignLanes } from "#dist/report/schedule/lanes";
import { runPolicy } from "#dist/scheduling/run";
import { forAll, instances } from "../support/arbitraries.js";
import { allot, allotOk, close, power, read, scratch } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";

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

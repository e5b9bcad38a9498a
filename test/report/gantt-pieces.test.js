import { createPolicy } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { ganttChart } from "#dist/report/schedule/gantt";
import { partsOf } from "#dist/report/schedule/gantt-names";
import { runPolicy } from "#dist/scheduling/run";
import { drawn } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { scripted, start } from "../support/stepping.js";

const LEGEND = "A task in several boxes has one colour in all of them.";

/** What a reader sees: each name, with the colour under it. */
async function namesIn(json, policy, options = {}) {
  const { instance, schedule } = await runPolicy(policy, new SharedLp(createInstance(json)));
  const { shapes } = ganttChart(instance, schedule, { policy: "lp-filling", bound: 0.001, ...options });
  const isUnder = ({ x, y }, { points: [topLeft, , bottomRight] }) =>
    topLeft[0] < x && x < bottomRight[0] && topLeft[1] < y && y < bottomRight[1];
  const boxes = shapes.filter(({ fill, points }) => fill && points.length === 4);
  const names = shapes
    .filter(({ text }) => instance.ids.includes(text))
    .map((name) => ({ ...name, fill: boxes.findLast((box) => isUnder(name, box)).fill }));
  return { names, hasLegend: shapes.some(({ text }) => text === LEGEND) };
}

const task = (id, time) => ({ id, time, law: { type: "power", d: 1 } });
const fillsOf = (names, id) => names.filter(({ text }) => text === id).map(({ fill }) => fill);

/** The hue of #rrggbb, as the order of its channels. */
const hueOf = (fill) => [1, 3, 5].sort((a, b) => fill.slice(a, a + 2).localeCompare(fill.slice(b, b + 2))).join("");

/** a and b take turns on one processor, and then c runs in one piece. */
const TURNS = { processors: 1, tasks: [task("a", 2), task("b", 2), task("c", 1)] };
const takingTurns = () =>
  scripted([[start(0, 1)], [start(0, 0), start(1, 1)], [start(1, 0), start(0, 1)], [start(1, 1)], [start(2, 1)]], {
    resizes: true,
    wakes: [1, 2],
  });

test("each piece of a paused task has its name, and a hue that no other task has", async () => {
  const { names, hasLegend } = await namesIn(TURNS, takingTurns());
  const inOrder = names.toSorted((a, b) => a.x - b.x);
  assert.equal(inOrder.map(({ text }) => text).join(""), "ababc");
  const [a, b, c] = ["a", "b", "c"].map((id) => fillsOf(names, id));
  assert.equal([a[1], b[1]], [a[0], b[0]]);
  assert.is.not(hueOf(a[0]), hueOf(b[0]));
  assert.is(new Set([a[0], b[0], c[0]]).size, 3);
  assert.ok(hasLegend);
});

test("a task that grows in place is one shape with one name", async () => {
  const growing = scripted([[start(0, 2)], [start(0, 3)]], { resizes: true, wakes: [1] });
  const { names } = await namesIn({ processors: 3, tasks: [task("a", 5)] }, growing);
  assert.is(names.length, 1);
});

test("boxes hang together only where one goes on in the next", () => {
  const box = (start, finish, from, to) => ({ start, finish, from, to });
  const [first, wider, neck, afterPause] = [box(0, 1, 0, 2), box(1, 2, 0, 3), box(2, 3, 2, 3), box(4, 5, 2, 3)];
  assert.equal(partsOf([wider, first, neck, afterPause]), [[wider, first], [neck], [afterPause]]);
});

test("a name stands upright in a box that is too narrow for it", async () => {
  const json = { processors: 4, tasks: [task("long", 400), task("sliver", 8)] };
  const { names, hasLegend } = await namesIn(json, scripted([[start(0, 4)], [start(1, 4)]]));
  assert.equal(
    names.map(({ text, isUpright }) => `${text} ${isUpright}`),
    ["long false", "sliver true"],
  );
  assert.not.ok(hasLegend);
});

test("no piece of another task has the colour of the heavy path", async () => {
  const explanation = { slots: [], heavyPath: [2], mu: 1 };
  const { names } = await namesIn(TURNS, takingTurns(), { explanation });
  const [a, b, c] = ["a", "b", "c"].map((id) => hueOf(fillsOf(names, id)[0]));
  assert.is(new Set([a, b, c]).size, 3);
});

test("under a policy that resizes, every name of a task is on that task's colour", async () => {
  const json = drawn({ graph: { type: "layered", tasks: 28 } }, 16);
  const { names } = await namesIn(json, createPolicy("lp-filling"));
  const fills = json.tasks.map(({ id }) => fillsOf(names, id));
  assert.ok(fills.filter((own) => own.length > 1).length >= 5);
  for (const own of fills) assert.ok(new Set(own).size <= 1);
});

test.run();

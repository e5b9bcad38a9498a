// A compact message says all that a full one does, in room that does not grow with the processors.
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NUMERIC_LAWS } from "#dist/model/json/law";
import { instanceFields } from "#dist/policies/outside/describe";
import { allot, allotOk, close, findProgram, needing, readCsv, refuses, ROOT, scratch } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";

const withPython = needing(test, findProgram("python3"), "Python");

const described = (json, compact) => JSON.parse(JSON.stringify(instanceFields(createInstance(json), { compact })));
const numbered = (tasks) => tasks.map((task, index) => ({ id: `t${index}`, ...task }));
const withExamples = (files) => {
  const dir = scratch(files);
  cpSync(join(ROOT, "examples"), dir, { recursive: true });
  return dir;
};

const UNFOLD = `import json, sys
from laws import demand_on, sizes_of, time_on
plan = json.load(sys.stdin)
m = plan["processors"]
print(json.dumps([{
    "times": [time_on(task, l) for l in range(1, m + 1)],
    "sizes": list(sizes_of(task, m)),
    "demands": [[demand_on(task, l, name) for l in range(1, m + 1)] for name in ("memory", "gpu")],
} for task in plan["tasks"]]))`;

/** Each task's lists, as examples/laws.py works them out from a message. */
function unfolded(message) {
  const options = { cwd: join(ROOT, "examples"), input: JSON.stringify(message), encoding: "utf8", maxBuffer: 1 << 26 };
  const { status, stdout, stderr } = spawnSync("python3", ["-B", "-c", UNFOLD], options);
  assert.is(status, 0, stderr);
  return JSON.parse(stdout);
}

const EXACT_LAWS = [
  ...[0, 0.1, 1 / 3, 1].map((s) => ({ type: "amdahl", s })),
  ...[1, 7, 9000].map((limit) => ({ type: "roofline", limit })),
  ...[0, 1e-3, 0.7].map((c) => ({ type: "communication", c })),
  { type: "general", s: 0.1, limit: 300, c: 1e-5 },
  { type: "formula", expression: "3 * a + (1 - a) / min(l, 40) + (l mod 3) / 7", parameters: { a: 0.1 } },
  { type: "formula", expression: "1 / sqrt(l) + round(l / 2) + ceil(l / 8) + floor(l / 3) + abs(5 - l)" },
  // Products such as 1.1 * 50 miss a whole number or a half by their last digit.
  { type: "formula", expression: "ceil(1.1 * l) + floor(0.7 * l) + round(0.35 * l) + round(1.005 * l, 2)" },
  { type: "formula", expression: "lambda / l + (l)mod 3", parameters: { lambda: 2 } },
];
/** No two libraries round powers and logarithms alike. */
const ROUNDED_LAWS = [
  ...[0, 0.1, 0.5, 0.731, 1].map((d) => ({ type: "power", d })),
  { type: "formula", expression: "l^-0.3 + log(l) / 50 + log2(l) * exp(-pi) + cbrt(l) / 9 + log(l, 3) / e" },
];

withPython("a task's time and law give our times in Python, under every law", () => {
  const laws = [...EXACT_LAWS, ...ROUNDED_LAWS];
  assert.equal(new Set(laws.map(({ type }) => type)), new Set([...Object.keys(NUMERIC_LAWS), "formula"]));
  const json = { processors: 2500, tasks: numbered(laws.map((law, index) => ({ time: 1 / 3 + index * 17.1, law }))) };
  const [compact, full] = [described(json, true), described(json, false)];
  assert.equal(compact.tasks, json.tasks);
  for (const [index, { times }] of unfolded(compact).entries()) {
    const ours = full.tasks[index].times;
    if (index < EXACT_LAWS.length) assert.equal(times, ours, JSON.stringify(laws[index]));
    else ours.forEach((time, place) => close(times[place], time, 3 * Number.EPSILON, JSON.stringify(laws[index])));
  }
});

withPython("sizes, demands and given times come out of a compact message as they stand in a full one", () => {
  const law = { type: "amdahl", s: 0.1 };
  const tasks = [
    { time: 1, law, sizes: { min: 3, max: 19, multipleOf: 4 }, memory: { base: 0.1, perProcessor: 0.7 } },
    { time: 1, law, sizes: { only: "squares" }, resources: { gpu: 1 } },
    { time: 1, law, sizes: [2, 3, 50], resources: { gpu: { perProcessor: 0.3 } } },
    { time: 1, law, resources: { gpu: { base: 1, perProcessor: 0.5 } } },
    { times: [5, 3] },
    { times: { 2: 8, 10: 3 }, between: "interpolate" },
    { times: { 1: 8, 2: 5, 4: 3.4 }, between: "fit" },
    { times: { 2: 8, 10: 3 }, between: "only" },
  ];
  const json = { processors: 20, resources: { gpu: 4 }, tasks: numbered(tasks) };
  const [compact, full] = [described(json, true), described(json, false)];
  assert.equal(
    compact.tasks.slice(0, 4).map(({ sizes }) => sizes),
    [{ min: 4, max: 16, multipleOf: 4 }, [1, 4, 9, 16], [2, 3], { min: 1, max: 6, multipleOf: 1 }],
  );
  assert.equal(compact.tasks[1].resources, { gpu: { base: 1, perProcessor: 0 } });
  assert.equal(compact.tasks[4], { id: "t4", times: [5, ...Array(19).fill(3)] });
  const [ours, theirs] = [unfolded(full), unfolded(compact)];
  for (const [task, { times, ...limits }] of ours.entries()) {
    times.forEach((time, place) => close(theirs[task].times[place], time, 3 * Number.EPSILON));
    assert.equal({ sizes: theirs[task].sizes, demands: theirs[task].demands }, limits);
  }
});

test("a compact message does not grow with the processors, and lifts the limit on times", async () => {
  const task = { time: 5, law: { type: "power", d: 0.5 }, sizes: { min: 2 }, memory: { perProcessor: 1 } };
  const json = { processors: 1_000_000, tasks: numbered(Array(500).fill(task)) };
  assert.ok(JSON.stringify(described(json, true)).length < 200 * json.tasks.length);
  await refuses(() => described(json, false), /past a program's limit .*"compact": true/, "CheckError");
  const tables = { ...json, tasks: numbered(Array(21).fill({ times: [1] })) };
  await refuses(() => described(tables, true), /past a program's limit of 20,000,000 times$/, "CheckError");
});

withPython("a compact program gives the rows of a module, in every mode, and replays as compact", () => {
  const sweep = { mode: ["allotment", "schedule", "online"] };
  const dir = withExamples({
    "s.json": {
      replicates: 3,
      processors: [16, 7500],
      noise: [0, 0.3],
      policies: [
        { module: "./modes.mjs", name: "js", sweep },
        { command: ["python3", "modes.py"], name: "py", compact: true, sweep },
        { command: ["python3", "lawful.py"], compact: true },
      ],
      workloads: [{ graph: { type: "layered", tasks: 20 } }],
    },
    "lawful.py": `import json, sys
for line in sys.stdin:
    tasks = json.loads(line)["tasks"]
    assert not any("times" in task for task in tasks), "it was sent times"
    print(json.dumps({"allotment": [1] * len(tasks)}), flush=True)`,
    "one.json": { processors: 4, tasks: [{ id: "a", time: 3, law: { type: "power", d: 1 } }] },
  });
  allotOk(dir, "run", "s.json", "--out", "out");
  const rows = readCsv(dir, "out/runs.csv");
  const makespans = (name) => rows.filter(({ policy }) => policy.startsWith(name)).map((row) => Number(row.makespan));
  assert.is(makespans("py").length, 36);
  makespans("js").forEach((makespan, index) => close(makespans("py")[index], makespan, 1e-12));

  allotOk(dir, "solve", "out", "--row", 7, "--trust");
  allotOk(dir, "solve", "one.json", "--policy", "lawful.py", "--compact");
  assert.match(allot(dir, "solve", "one.json", "--policy", "lawful.py").stderr, "it was sent times");
});

withPython("without compact, modes.py needs no other file", () => {
  const dir = scratch({});
  cpSync(join(ROOT, "examples/modes.py"), join(dir, "modes.py"));
  const plan = { type: "plan", processors: 3, tasks: [{ id: "a", times: [6, 4, 4] }], options: {} };
  const { stdout, stderr } = spawnSync("python3", ["modes.py"], {
    cwd: dir,
    input: JSON.stringify(plan),
    encoding: "utf8",
  });
  assert.is(stdout, '{"allotment": [2]}\n', stderr);
});

test.run();

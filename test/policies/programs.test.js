import { spawnSync } from "node:child_process";
import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  allot,
  allotOk,
  findProgram,
  needing,
  read,
  readCsv,
  ROOT,
  scratch,
  startAllot,
  until,
} from "../support/helpers.js";
import { assertSameResults, edit } from "../support/studies.js";

const withPython = needing(test, findProgram("python3"), "Python");
const withCompiler = needing(test, findProgram("python3") && findProgram("g++"), "g++");

/** A program that runs `body` for each message, and otherwise gives each task one processor. */
const program = (
  body = "",
) => `const fs = require("fs"), send = (json) => fs.writeSync(1, JSON.stringify(json) + "\\n");
  fs.appendFileSync("pids", process.pid + "\\n");
  require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    const message = JSON.parse(line), { tasks } = message;
    ${body}
    send({ allotment: tasks.map(() => 1) });
  });`;
const MINE = { command: [process.execPath, "mine.cjs"] };
const STUDY = {
  processors: 4,
  policies: ["greedy", MINE],
  workloads: [{ graph: { type: "layered", tasks: [5, 6, 7] } }],
};
const study = (body, more) => scratch({ "mine.cjs": program(body), "s.json": { ...STUDY, ...more } });
const RUN = ["run", "s.json", "--out", "out", "--jobs", 1];
const pids = (dir) => (existsSync(join(dir, "pids")) ? read(dir, "pids").trim().split("\n") : []);
const isAlive = (pid) => /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout.trim());

withCompiler(
  "one rule gives the same makespans in Python, C++ and JavaScript, in every mode, with and without noise",
  () => {
    const sweep = { mode: ["allotment", "schedule", "online"] };
    const dir = scratch({
      "s.json": {
        replicates: 4,
        processors: [1, 16],
        noise: [0, 0.4],
        policies: [
          { module: "./modes.mjs", name: "js", sweep },
          { command: ["python3", "modes.py"], name: "py", sweep },
          { command: ["./modes"], name: "cpp", sweep },
        ],
        workloads: [
          { graph: { type: "layered", tasks: 40 } },
          {
            graph: { type: "in-tree", tasks: 25 },
            time: { choice: [0, 0.1, 0.2, 0.3] },
            law: { type: "power", d: 0.7 },
          },
        ],
      },
    });
    cpSync(join(ROOT, "examples"), dir, { recursive: true });
    const built = spawnSync("g++", ["-O1", "-std=c++17", "-Wall", "-Werror", "-o", "modes", "modes.cpp"], {
      cwd: dir,
      encoding: "utf8",
    });
    assert.is(built.status, 0, built.stderr);
    allotOk(dir, "run", "s.json", "--out", "out");
    const rows = readCsv(dir, "out/runs.csv");
    const makespans = (name) =>
      rows
        .filter(({ policy }) => policy.startsWith(name))
        .map((row) => `${row["policy.mode"]} ${Number(row.makespan).toPrecision(12)}`);
    assert.ok(new Set(makespans("js")).size > 80);
    for (const name of ["py", "cpp"]) assert.equal(makespans(name), makespans("js"), name);
    const solved = JSON.parse(allotOk(dir, "solve", "out", "--row", 39, "--policy", "./modes:mode=online", "--json"));
    assert.is(solved.makespan, Number(rows[38].makespan));
  },
);

test("one process serves many runs, on estimates, with its options and the LP on request", () => {
  const body = `fs.appendFileSync("seen", line + "\\n");
    if (tasks) return send({ ask: "fractionalDurations" });
    return send({ allotment: message.value.map(() => 2), priority: message.value });`;
  const dir = study(body, {
    noise: [0, 1],
    policies: [{ ...MINE, options: { list: [1, 2] }, sweep: { cap: [2, 4] } }],
  });
  allotOk(dir, ...RUN);
  assert.is(pids(dir).length, 1);
  const seen = read(dir, "seen")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  assert.equal(Object.keys(seen[0]), [
    "type",
    "processors",
    "failureRate",
    "tasks",
    "edges",
    "order",
    "knowledge",
    "noise",
    "options",
    "seed",
    "serial",
  ]);
  assert.equal(
    [seen[0].options, seen[2].options.cap, seen[0].tasks[0].times.length, seen[1].value.length],
    [{ list: [1, 2], cap: 2 }, 4, 4, 5],
  );
  assert.equal(
    seen.slice(4, 8),
    seen.slice(0, 4).map((message) => ({ ...message, ...(message.tasks && { noise: 1 }), serial: message.serial + 4 })),
  );
  assert.equal(
    readCsv(dir, "out/summary.csv")
      .slice(0, 2)
      .map((row) => [row.policy, row["policy.cap"]]),
    [
      ["mine cap=2", "2"],
      ["mine cap=4", "4"],
    ],
  );
});

const FAILURES = [
  ['console.error("the last words"); process.exit(3);', /exited with code 3.*standard error ends:\s.*the last words/],
  ['process.kill(process.pid, "SIGKILL");', /killed by SIGKILL/],
  ['console.error("thinking"); for (;;);', /time limit of 2 s.*flush.*thinking/],
  ['for (;;) try { fs.writeSync(1, "x".repeat(9999)); } catch {}', /floods its output/],
  ['for (;;) try { fs.writeSync(1, "\\n".repeat(9999)); } catch {}', /floods its output/],
  ['for (;;) try { fs.writeSync(2, "x".repeat(9999)); } catch {}', /time limit.*…x{600}$/],
  ['return fs.writeSync(1, "hello\\n");', /not JSON: "hello"/],
  ['return fs.writeSync(1, "{}\\n{}\\n");', /more than one line/],
  ["return send({ alotment: [] });", /did you mean "allotment"/],
  ["return send({ allotment: tasks.map(() => 5) });", /allotment\[0\]: expected a whole number from 1 to 4/],
  [
    "return send({ schedule: tasks.map((_, task) => ({ task, start: 0, processors: 1 })) });",
    /invalid schedule: task "t\d" starts at 0, before its predecessor/,
  ],
  ["return send({ online: true });", /overbooks/, "if (!tasks) return send({ start: [{ task: 0, processors: 9 }] });"],
  ["return send({ online: true });", /stalls/, "if (!tasks) return send({ start: [] });"],
];

test("a program that misbehaves fails that run alone, with the cause, and is gone afterwards", () => {
  for (const [fault, cause, before = ""] of FAILURES) {
    const dir = study(`${before} if (tasks.length === 6) { ${fault} }`, { timeLimit: 2 });
    const { status, stderr } = allot(dir, ...RUN);
    const rows = readCsv(dir, "out/runs.csv");
    assert.equal([status, ...rows.map((row) => row.status === "ok")], [1, true, true, true, false, true, true], fault);
    assert.match(rows[3].note, cause, rows[3].note);
    assert.match(stderr, /replay: allot solve .* --trust/);
    assert.equal(pids(dir).filter(isAlive), []);
  }
});

test("a missing program fails its own rows, and one that serves a single run is started again", () => {
  const dir = study("send({ allotment: tasks.map(() => 1) }); process.exit();", {
    policies: [{ command: ["./nowhere"] }, MINE],
  });
  assert.is(allot(dir, ...RUN).status, 1);
  assert.equal(
    [...new Set(readCsv(dir, "out/runs.csv").map(({ note }) => note))],
    ['cannot start "./nowhere": no such program', ""],
  );
});

withPython("a forgotten flush is named", () => {
  const source =
    "import sys, json\nout = open(1, 'w', 8192)\nfor line in sys.stdin: print(json.dumps({'online': True}), file=out)\nout.close()";
  const dir = scratch({ "mute.py": source, "i.json": { processors: 1, tasks: [{ id: "a", times: [1] }] } });
  const { status, stderr } = allot(dir, "solve", "i.json", "--policy", "mute.py", "--time-limit", 2);
  assert.is(status, 1);
  assert.match(stderr, /answered only once its input was closed.*flush=True/);
});

test("no child or grandchild outlives Allot, however it ends", async () => {
  const body = `process.on("SIGINT", () => {}).on("SIGTERM", () => {});
    const child = require("child_process").spawn("sleep", ["100"], { stdio: "ignore" });
    fs.appendFileSync("pids", child.pid + "\\n");`;
  for (const signal of ["SIGINT", "SIGTERM", "SIGKILL", undefined]) {
    for (const args of [
      RUN,
      ["search", "--policy", JSON.stringify(MINE), "-m", 2, "--steps", 1, "--restarts", 1, "--out", "w.json"],
    ]) {
      const dir = study(signal ? `${body} for (;;);` : body);
      const { child, ended } = startAllot(dir, ...args);
      await until(() => pids(dir).length > 1);
      if (signal) child.kill(signal);
      await ended;
      await until(() => !pids(dir).some(isAlive));
    }
  }
});

test("opening results starts nothing, a replay needs --trust, and an edit makes the rows stale", () => {
  const dir = study("", { replicates: 2 });
  allotOk(dir, ...RUN);
  for (const shard of ["1/2", "2/2"]) allotOk(dir, "run", "s.json", "--out", "parts", "--shard", shard);
  rmSync(join(dir, "pids"));
  for (const args of [
    ["merge", "parts"],
    ["table", "out"],
    ["report", "out"],
    ["compare", "out", "parts"],
    ["generate", "out", "--row", 2],
  ]) {
    allotOk(dir, ...args);
  }
  assertSameResults(join(dir, "out"), join(dir, "parts"));
  assert.match(allot(dir, "solve", "out", "--row", 2).stderr, /mine.cjs; give --trust/);
  assert.equal(pids(dir), []);
  const { makespan } = JSON.parse(allotOk(dir, "solve", "out", "--row", 2, "--trust", "--json"));
  assert.is(makespan, Number(readCsv(dir, "out/runs.csv")[1].makespan));
  edit(dir, "mine.cjs", "=> 1", "=> 2");
  assert.match(allot(dir, ...RUN).stderr, /policy "mine": the file mine.cjs has changed/);
  assert.match(allot(dir, ...RUN, "--update").stderr, /kept 6 of 12/);
});

test("a schedule keeps the idle time that it states", () => {
  const body =
    "return send({ schedule: [{ task: 1, start: 7, processors: 1 }, { task: 0, start: 2, processors: 1 }] });";
  const dir = scratch({
    "mine.cjs": program(body),
    "i.json": { processors: 2, tasks: ["a", "b"].map((id) => ({ id, times: [1] })) },
  });
  const { tasks } = JSON.parse(allotOk(dir, "solve", "i.json", "--policy", `"${process.execPath}" mine.cjs`, "--json"));
  assert.equal(
    tasks.map(({ start }) => start),
    [2, 7],
  );
});

test("a module takes options from the command line, and a generator's rows replay", () => {
  const dir = scratch({
    "cap.mjs":
      'import { listSchedule } from "allot-sim"; export default ({ cap }) => ({ plan: (i) => listSchedule(i, i.ids.map(() => cap)) });',
    "star.mjs": `export default ({ tasks }, random) => ({
      tasks: Array.from({ length: tasks }, (_, id) => ({ id, time: 1 + random() })),
      edges: Array.from({ length: tasks - 1 }, (_, id) => [0, id + 1]) });`,
    "s.json": {
      replicates: 2,
      processors: 8,
      policies: [{ module: "./cap.mjs", sweep: { cap: [2, 6] } }],
      workloads: [{ graph: { module: "./star.mjs", tasks: [3, 9] } }],
    },
  });
  allotOk(dir, ...RUN);
  const rows = readCsv(dir, "out/runs.csv");
  assert.equal(
    [rows.length, new Set(rows.map((row) => row.instance_hash)).size, rows[7].policy, rows[7]["graph.tasks"]],
    [8, 4, "cap cap=6", "9"],
  );
  allotOk(dir, "generate", "out", "--row", 8, "--out", "i.json");
  for (const args of [
    ["out", "--row", 8],
    ["i.json", "--policy", "./cap.mjs:cap=6"],
  ]) {
    assert.is(JSON.parse(allotOk(dir, "solve", ...args, "--json")).makespan, Number(rows[7].makespan));
  }
  edit(dir, "star.mjs", "export", 'throw new Error("loaded"); export');
  for (const command of ["table", "report", "compare"]) {
    assert.not.match(allot(dir, command, "out").stderr, /loaded|error/);
  }
});

test.run();

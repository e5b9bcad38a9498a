import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { parse } from "csv-parse/sync";
import * as assert from "uvu/assert";
import { execute } from "#dist/engine/execute";
import { writeInstanceJson } from "#dist/formats/write";
import { BranchAndBound } from "#dist/policies/proven/optimal/branch-and-bound";
import { describeJobs } from "#dist/policies/proven/optimal/problem";
import { SequenceScheduler, timedTasks } from "#dist/scheduling/sequence";
import { parseGraph } from "#dist/workloads/graphs";
import { parseLawSpec } from "#dist/workloads/law-spec";
import { DEFAULT_DRAWN_LAW, DEFAULT_TIME, generateTasks } from "#dist/workloads/tasks";
import { createInstance } from "./inside.js";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const CLI = join(ROOT, "dist/cli/main.js");
export const fixture = (path) => join(ROOT, "test/fixtures", path);
export const read = (...path) => readFileSync(join(...path), "utf8");
export const readCsv = (...path) => parse(read(...path), { columns: true });
export const reference = (name) => createInstance(JSON.parse(read(fixture(`reference/instances/${name}`))));

const base = mkdtempSync(join(tmpdir(), "allot-test-"));
process.on("exit", () => rmSync(base, { recursive: true, force: true }));

/** A new folder with these files. Objects are written as JSON. */
export function scratch(files = {}) {
  const dir = mkdtempSync(join(base, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(
      join(dir, name),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return dir;
}

export function allot(cwd, ...args) {
  return spawnSync(process.execPath, [CLI, ...args.map(String)], { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** Returns the output of a command that must succeed. */
export function allotOk(cwd, ...args) {
  const { status, stdout, stderr } = allot(cwd, ...args);
  assert.is(status, 0, `allot ${args.join(" ")}: ${stderr}`);
  return stdout;
}

/** Runs a command that writes a file, and must succeed, in this process: loading is most of what a figure costs. */
export async function allotHere(cwd, name, ...args) {
  const command = new Command(name).exitOverride();
  (await import(`#dist/cli/commands/${name}`)).define(command);
  const before = process.cwd();
  process.chdir(cwd);
  try {
    await command.parseAsync(args.map(String), { from: "user" });
    assert.not(process.exitCode, `allot ${name} failed`);
  } finally {
    process.chdir(before);
  }
}

export function startAllot(cwd, ...args) {
  const child = spawn(process.execPath, [CLI, ...args.map(String)], { cwd, stdio: ["ignore", "ignore", "pipe"] });
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  return {
    child,
    ended: new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, stderr }))),
  };
}

/** Runs a line of shell in which `allot` is this checkout's command. */
export function shell(cwd, line) {
  const env = { ...process.env, ALLOT_NODE: process.execPath, ALLOT_MAIN: CLI };
  return spawnSync("sh", ["-ec", `allot() { "$ALLOT_NODE" "$ALLOT_MAIN" "$@"; }\n${line}`], {
    cwd,
    env,
    encoding: "utf8",
  });
}

export async function until(condition) {
  for (const deadline = Date.now() + 120_000; !condition();) {
    assert.ok(Date.now() < deadline, `never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

export function close(actual, expected, tolerance = 1e-9, message = "") {
  assert.ok(Math.abs(actual - expected) <= tolerance * Math.abs(expected), `${message} ${actual} is not ${expected}`);
}

export function atMost(small, large, message = "") {
  assert.ok(small <= large * (1 + 1e-9), `${message} ${small} is above ${large}`);
}

export async function refuses(action, pattern, kind = "InputError") {
  const error = await Promise.resolve()
    .then(action)
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  assert.ok(error, `nothing was thrown; expected ${pattern}`);
  assert.is(error.name, kind, error.stack);
  assert.match(error.message, pattern, `"${error.message}" does not match ${pattern}`);
}

export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Registers a test that needs something outside the project, or says why it is skipped. */
export function needing(test, isThere, what) {
  return (name, body) => {
    if (isThere || process.env.ALLOT_REQUIRE?.split(",").includes(what)) return test(name, body);
    console.log(`skipped, since there is no ${what}: ${name}`);
    test.skip(name, body);
  };
}

export const power = (id, time, d) => ({ id, time, law: { type: "power", d } });

/** Tasks as `{ id: times }`, and edges as "a>b c>d". */
export function tabulated(processors, tasks, edges = "") {
  const pairs = edges
    .split(" ")
    .filter(Boolean)
    .map((edge) => edge.split(">"));
  return createInstance({
    processors,
    tasks: Object.entries(tasks).map(([id, times]) => ({ id, times })),
    edges: pairs,
  });
}

/** A schedule as "id@start×processors", to hold against one worked by hand. */
export function outline({ tasks }) {
  return tasks.map(({ id, start, processors }) => `${id}@${Number(start.toFixed(6))}x${processors}`).join(" ");
}

/** The makespan that optimal's search finds alone, with no good first schedule to hide behind. */
export function searched(instance) {
  const search = new BranchAndBound(instance, describeJobs(instance, timedTasks(instance)), { makespan: Infinity }, -1);
  assert.ok(search.run(1e9));
  return execute(instance, new SequenceScheduler(search.best)).makespan;
}

/** A generated instance, as JSON. */
export function drawn({ graph, time = DEFAULT_TIME, law = DEFAULT_DRAWN_LAW }, processors, seed = 0) {
  const tasks = generateTasks(
    { graph: parseGraph(graph, "graph"), time, law: parseLawSpec(law, "law") },
    `test/${seed}`,
  );
  return JSON.parse([...writeInstanceJson(tasks, processors)].join(""));
}

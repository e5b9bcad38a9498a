import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { CLI, read, scratch } from "./helpers.js";

export const SMALL = {
  seed: "7",
  replicates: 6,
  processors: [4, 16],
  workloads: [{ graph: { type: "layered", tasks: [12, 20] } }],
};

/** A module that starts ready tasks one at a time, after running `before` in each plan. */
export function policySource(before = "") {
  return `import fs from "node:fs";
    const beside = (name) => new URL(name, import.meta.url);
    export default { async plan(instance) {
      ${before}
      const waiting = [];
      return { decide: ({ ready, free }) => (waiting.push(...ready), waiting.splice(0, free).map((task) => ({ task, processors: 1 }))) };
    } };`;
}

export function assertSameResults(a, b) {
  for (const name of ["runs.csv", "summary.csv"]) assert.ok(read(a, name) === read(b, name), `${name} differs in ${b}`);
}

export function journalFiles(dir) {
  const folder = join(dir, "journal");
  try {
    return existsSync(folder)
      ? readdirSync(folder, { recursive: true })
          .filter((name) => name.endsWith(".log"))
          .map((name) => join(folder, name))
      : [];
  } catch {
    // A finishing run has just removed it.
    return [];
  }
}

export function journalBytes(dir) {
  return journalFiles(dir).reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
}

/** Every file under `dir`, with what would show that it was written again. */
export function snapshot(dir) {
  const files = readdirSync(dir, { recursive: true }).filter((name) => statSync(join(dir, name)).isFile());
  return files.sort().map((name) => [name, statSync(join(dir, name)).ino, read(dir, name)]);
}

export function edit(dir, file, from, to) {
  assert.ok(read(dir, file).replace(from, to) !== read(dir, file), `${file} has no ${from}`);
  writeFileSync(join(dir, file), read(dir, file).replace(from, to));
}

/**
 * Runs a command in `dir`, and returns copies of `dir` as a kill would leave it just before each rename or removal.
 * One run serves all steps. The copies keep their hard links, and the locks of a process that is gone.
 */
export function statesAtEachStep(dir, ...args) {
  const copies = scratch();
  const hook = `const fs = require("fs"), { execFileSync } = require("child_process");
    let step = 0;
    for (const name of ["renameSync", "rmSync"]) {
      const plain = fs[name];
      fs[name] = (path, ...rest) => {
        if (fs.existsSync(path)) execFileSync("cp", ["-a", ".", ${JSON.stringify(copies)} + "/" + step++]);
        return plain(path, ...rest);
      };
    }
    require("module").syncBuiltinESMExports();`;
  const preload = join(scratch({ "copy.cjs": hook }), "copy.cjs");
  const { status, stderr } = spawnSync(process.execPath, ["-r", preload, CLI, ...args], { cwd: dir, encoding: "utf8" });
  assert.is(status, 0, stderr);
  const steps = readdirSync(copies).length;
  assert.ok(steps > 8, `only ${steps} steps`);
  return Array.from({ length: steps }, (_, step) => join(copies, String(step)));
}

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { CLI, read } from "./helpers.js";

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

/** Runs a command that kills itself just before it renames or removes its nth file. Returns whether it got that far. */
export function killedAtStep(dir, step, ...args) {
  const hook = `const fs = require("fs"); let left = ${step};
    for (const name of ["renameSync", "rmSync"]) {
      const plain = fs[name];
      fs[name] = (...args) => (--left === 0 && process.kill(process.pid, "SIGKILL"), plain(...args));
    }
    require("module").syncBuiltinESMExports();`;
  writeFileSync(join(dir, "kill.cjs"), hook);
  const { signal, status, stderr } = spawnSync(process.execPath, ["-r", "./kill.cjs", CLI, ...args], {
    cwd: dir,
    encoding: "utf8",
  });
  assert.ok(signal === "SIGKILL" || status === 0, stderr);
  return signal === "SIGKILL";
}

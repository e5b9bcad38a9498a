import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, needing, scratch, until } from "../support/helpers.js";
import { assertSameResults, policySource, SMALL } from "../support/studies.js";

// Only ever the node of scripts/slurm-node.sh, never a cluster that this machine may belong to.
const CONF = process.env.ALLOT_SLURM_CONF;
process.env.SLURM_CONF = CONF ?? "/dev/null";
const slurm = (command, ...args) => execFileSync(command, args, { encoding: "utf8" }).trim();

const held = policySource(
  `while (process.env.SLURM_ARRAY_TASK_ID === "2" && fs.existsSync(beside("hold"))) await new Promise((r) => setTimeout(r, 50));`,
);
const FILES = {
  "a b/s.json": { ...SMALL, policies: ["jansen-zhang", { module: "./held.mjs" }] },
  "a b/held.mjs": held,
};
const OUT = `it's "out" $HOME 100%j`;
const SUBMIT = ["run", "a b/s.json", "--out", OUT, "--slurm", "--shards", 3, "--partition", "test", "--time", "5"];

test("the script can be printed without submitting or writing", () => {
  const dir = scratch(FILES);
  const script = allotOk(dir, ...SUBMIT, "--dry-run", "--account", "lab", "--cpus", 2, "--sbatch=--comment=a b");
  for (const line of [
    "--array=1-3",
    "--partition=test",
    "--account=lab",
    "--time=5",
    "--cpus-per-task=2",
    '--comment="a b"',
  ]) {
    assert.ok(script.includes(`\n#SBATCH ${line}\n`), line);
  }
  assert.not(existsSync(join(dir, OUT)));
  for (const bad of [["--account", "x\nrm -r ."], ["--sbatch=--array=1"]]) {
    assert.is(allot(dir, ...SUBMIT, "--dry-run", ...bad).status, 2);
  }
  assert.match(allot(dir, "run", "--wait").stderr, /--wait goes with --slurm/);
});

needing(
  test,
  CONF,
  "Slurm",
)("an array with one task cancelled and resubmitted gives the same bytes", async () => {
  const dir = scratch({ ...FILES, "a b/hold": "" });
  allotOk(dir, "run", "a b/s.json", "--out", "whole");
  const [, job] = /submitted shards 1-3 of 3 as job (\d+)/.exec(allotOk(dir, ...SUBMIT));
  await until(() => slurm("squeue", "--noheader", "--array", "--name=allot", "--format=%K %T") === "2 RUNNING");

  const again = allotOk(dir, ...SUBMIT);
  assert.match(again, /shards 2 of 3 are still queued or running/);
  assert.not.match(again, /submitted/);

  slurm("scancel", `${job}_2`);
  await until(() => slurm("squeue", "--noheader") === "");
  assert.match(allot(dir, "merge", OUT).stderr, /shards: 2\/3/);
  rmSync(join(dir, "a b/hold"));
  assert.match(allotOk(dir, ...SUBMIT), /submitted shards 2 of 3/);
  await until(() => slurm("squeue", "--noheader") === "");
  assertSameResults(join(dir, "whole"), join(dir, OUT));
  assert.match(allot(dir, ...SUBMIT).stderr, /nothing was submitted/);
});

needing(
  test,
  CONF,
  "Slurm",
)("--wait prints the summary, and sbatch's refusal is passed on", () => {
  const dir = scratch(FILES);
  const refused = allot(dir, ...SUBMIT, "--partition", "absent");
  assert.is(refused.status, 2);
  assert.match(refused.stderr, /sbatch failed: .*partition/);
  assert.match(allotOk(dir, ...SUBMIT, "--wait", "--out", "back\\slash %j"), /48 runs in/);
});

test.run();

import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PACE, waitForJobs } from "#dist/cluster/wait";
import { prepareStudy } from "#dist/study/locate";
import { allot, allotOk, needing, read, scratch, shell, until } from "../support/helpers.js";
import { assertSameResults, edit, policySource, SMALL } from "../support/studies.js";

// Only ever the node of scripts/slurm-node.sh, never a cluster that this machine may belong to.
const CONF = process.env.ALLOT_SLURM_CONF;
const { SLURM_CONF: usersConf } = process.env;
test.before(() => (process.env.SLURM_CONF = CONF ?? "/dev/null"));
test.after(() => (usersConf === undefined ? delete process.env.SLURM_CONF : (process.env.SLURM_CONF = usersConf)));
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

const onSlurm = needing(test, CONF, "Slurm");

async function cancelAll() {
  slurm("scancel", "--partition=test");
  await until(() => slurm("squeue", "--noheader") === "");
}

onSlurm(
  "the environment neither overrides our options nor hides our jobs, and the merge has its own limit",
  async () => {
    const dir = scratch({ "s.json": SMALL });
    const hostile =
      "SBATCH_PARTITION=absent SBATCH_TIMELIMIT=9 SBATCH_ARRAY_INX=7 SQUEUE_PARTITION=absent SQUEUE_STATES=R SQUEUE_NAMES=x";
    const submit = () =>
      shell(
        dir,
        `export ${hostile}; allot run s.json --slurm --shards 3 --throttle 2 --partition test --time 5 --merge-time 20 --sbatch=--hold`,
      );
    assert.match(submit().stdout, /submitted shards 1-3/);
    assert.match(submit().stdout, /^shards 1-3 of 3 are still queued/);
    const jobs = slurm("squeue", "--noheader", "--sort=i", "--format=%j %K %l").split("\n");
    assert.equal(jobs, ["allot 1-3%2 5:00", "allot-merge N/A 20:00"]);
    await cancelAll();
    allotOk(dir, "run", "s.json", "--slurm", "--time", 5, "--sbatch=--hold");
    assert.is(slurm("squeue", "--noheader", "--name=allot-merge", "--format=%l"), "UNLIMITED");
    await cancelAll();
  },
);

onSlurm("more shards than MaxArraySize go into several arrays", async () => {
  const dir = scratch({ "s.json": { ...SMALL, replicates: 300 } });
  const submit = () => allotOk(dir, "run", "s.json", "--slurm", "--shards", 1005, "--sbatch=--hold");
  assert.match(submit(), /submitted shards 1-1005/);
  assert.match(submit(), /^shards 1-1005 of 1005 are still queued/);
  await cancelAll();
});

onSlurm("a study grows on Slurm, over several arrays", () => {
  const dir = scratch({ "s.json": SMALL, "bin/scontrol": "#!/bin/sh\necho 'MaxArraySize = 3'" });
  chmodSync(join(dir, "bin/scontrol"), 0o755);
  allotOk(dir, "run", "s.json", "--out", "out");
  edit(dir, "s.json", '"replicates":6', '"replicates":8');
  allotOk(dir, "run", "s.json", "--out", "fresh");
  const { stderr } = shell(dir, 'PATH="$PWD/bin:$PATH" allot run s.json --out out --slurm --shards 3 --wait');
  assert.match(stderr, /kept 72 of 96/);
  assert.is(JSON.parse(read(dir, "out/slurm/jobs.json")).arrays.length, 2);
  assertSameResults(join(dir, "fresh"), join(dir, "out"));
});

test("waiting outlasts a controller that fails now and then, and asks it seldom", async () => {
  const squeue = `#!/bin/sh\necho >> "$0.calls"\ncase $(wc -l < "$0.calls") in 1|3) echo down >&2; exit 1;; 2) echo 5 1 RUNNING;; esac`;
  const dir = scratch({ "s.json": SMALL, "bin/squeue": squeue });
  chmodSync(join(dir, "bin/squeue"), 0o755);
  allotOk(dir, "run", "s.json", "--out", "out", "--shard", "1/2");
  const [path, warnings, looks] = [process.env.PATH, [], []];
  const study = await prepareStudy(join(dir, "s.json"), {});
  process.env.PATH = `${dir}/bin:${path}`;
  const options = {
    onProgress: (done) => looks.push(done),
    warn: (text) => warnings.push(text),
    pace: { folderMs: 1, firstMs: 3, laterMs: 5 },
  };
  await waitForJobs(study, join(dir, "out"), { arrays: ["5"], merge: "6" }, options).finally(
    () => (process.env.PATH = path),
  );
  assert.equal([read(dir, "bin/squeue.calls").length, warnings.length, looks], [4, 2, Array(19).fill(36)]);
  assert.ok(PACE.firstMs >= 30_000 && PACE.laterMs >= 60_000);
});

test.run();

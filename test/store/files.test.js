import {
  appendFileSync,
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, fixture, read, scratch } from "../support/helpers.js";
import { edit, policySource, snapshot } from "../support/studies.js";

const RUN = ["run", "s.json", "--out", "out", "--jobs", 1];
const POLICY_FILES = {
  "./plain.mjs": { "plain.mjs": policySource() },
  "./halves.ts": Object.fromEntries(["halves.ts", "share.ts"].map((name) => [name, read(fixture(`policies/${name}`))])),
};
const finished = new Map();

/** A copy of a finished study, which is run only once. */
function study(module = "./plain.mjs") {
  if (!finished.has(module)) {
    const workloads = [{ file: "own.json" }, { graph: { type: "chain", tasks: 3 } }];
    const first = scratch({
      "s.json": { replicates: 2, processors: 4, policies: ["greedy", { module }], workloads },
      "own.json": read(fixture("formats/own.json")),
      ...POLICY_FILES[module],
    });
    allotOk(first, ...RUN);
    finished.set(module, first);
  }
  const dir = scratch();
  cpSync(finished.get(module), dir, { recursive: true });
  return dir;
}

const grow = (dir) => edit(dir, "s.json", '"replicates":2', '"replicates":3');

function refused(dir, pattern, ...args) {
  const before = snapshot(dir);
  const { status, stderr } = allot(dir, ...args);
  assert.is(status, 2, args.join(" "));
  assert.match(stderr, pattern);
  assert.equal(snapshot(dir), before);
}

test("the user's files stay, whatever their names, and only our unchanged report goes", () => {
  const dir = study();
  const mine = [
    "report.html",
    "figures/distribution.svg",
    "figures/ratio-by-x.svg",
    "journal/notes.log",
    "runs.csv.mine.partial",
    ".lock-mine",
  ];
  for (const folder of ["figures", "journal"]) mkdirSync(join(dir, "out", folder));
  for (const name of mine) writeFileSync(join(dir, "out", name), "mine");
  assert.match(allot(dir, "report", "out").stderr, /report.html is not as Allot wrote it.*report-2.html/);
  appendFileSync(join(dir, "out/figures/win-matrix.svg"), "<!-- retouched -->");
  cpSync(join(dir, "out/figures/distribution-2.svg"), join(dir, "out/figures/for-the-paper.svg"));
  grow(dir);
  allotOk(dir, ...RUN);
  allotOk(dir, ...RUN, "--force");
  for (const name of mine) assert.is(read(dir, "out", name), "mine");
  const isThere = (name) => existsSync(join(dir, "out", name));
  assert.equal(
    ["report-2.html", "figures/distribution-2.svg", "figures/win-matrix.svg", "figures/for-the-paper.svg"].map(isThere),
    [false, false, true, true],
  );
});

test("no output replaces an input or a study's file, by any path", () => {
  const dir = study();
  symlinkSync("own.json", join(dir, "link.json"));
  symlinkSync("out/manifest.json", join(dir, "other.json"));
  for (const name of ["own.json", "./out/../own.json", "link.json"]) {
    refused(dir, /an input of the command/, "solve", "own.json", "--trace", name);
  }
  refused(dir, /an input of the command/, "generate", "out", "--row", 1, "--out", "own.json");
  for (const name of ["out/runs.csv", "other.json", "out/journal/next-manifest.json"]) {
    refused(dir, /a file of a study/, "generate", "chain:tasks=2", "--out", name);
  }
  refused(dir, /a file of a study/, "search", "--policy", "greedy", "-m", 2, "--out", "out/manifest.json");
  allotOk(dir, "generate", "chain:tasks=2", "--out", "out/chain.json");
});

test("an input with the name of a result is never touched", () => {
  const dir = scratch({
    "timings.csv": "id,p1\na,1\n",
    "s.json": { processors: 2, workloads: [{ file: "timings.csv" }] },
  });
  refused(dir, /timings.csv: this input has the name of a result/, "run", "s.json", "--out", ".", "--force");
});

test("a lost file comes back without touching the others, and modes are kept", () => {
  const dir = study();
  const rows = () => snapshot(join(dir, "out")).find(([name]) => name === "runs.csv");
  const [before, summary] = [rows(), read(dir, "out/summary.csv")];
  for (const name of ["timings.csv", "summary.csv"]) rmSync(join(dir, "out", name));
  assert.match(allot(dir, ...RUN).stderr, /kept 6 of 6/);
  assert.equal([rows(), read(dir, "out/summary.csv")], [before, summary]);
  const names = ["runs.csv", "manifest.json"].map((name) => join(dir, "out", name));
  for (const name of names) chmodSync(name, 0o640);
  grow(dir);
  allotOk(dir, ...RUN);
  assert.equal(
    names.map((name) => statSync(name).mode & 0o777),
    [0o640, 0o640],
  );
});

test("a result that the user has changed is not trusted, and not lost", () => {
  const dir = study();
  edit(dir, "out/runs.csv", ",ok,", ",ok,my remark");
  const edited = read(dir, "out/runs.csv");
  allotOk(dir, ...RUN);
  grow(dir);
  refused(dir, /runs.csv: it has been changed.*--update/, ...RUN);
  allotOk(dir, ...RUN, "--update");
  assert.equal([read(dir, "out/previous-1/runs.csv"), read(dir, "out/runs.csv").includes("remark")], [edited, false]);
  rmSync(join(dir, "out/manifest.json"));
  refused(dir, /results but no manifest/, ...RUN);
  allotOk(dir, ...RUN, "--force");
  assert.ok(existsSync(join(dir, "out/previous-2/runs.csv")));
});

test("a number that a spreadsheet has grouped is read as such, or refused where that is open", () => {
  const dir = study();
  const rows = read(dir, "out/runs.csv");
  const saved = (cell) => rows.replace(/(greedy),[\d.]+/, `$1,${cell}`);
  const table = ["table", "out", "--value", "makespan", "--statistic", "max", "--format", "csv"];
  writeFileSync(join(dir, "out/runs.csv"), saved('"174,540"'));
  assert.match(allotOk(dir, ...table), ",174540,");
  writeFileSync(join(dir, "out/runs.csv"), saved('"174,540"').replace(/(\d)\.\d+/g, "$1"));
  refused(dir, /"174,540" is ambiguous/, ...table);
});

test("line ends change nothing, and a changed helper is noticed in a replay", () => {
  const dir = study("./halves.ts");
  for (const name of ["own.json", "share.ts", "s.json", "out/runs.csv", "out/timings.csv"]) {
    writeFileSync(join(dir, name), read(dir, name).replaceAll("\n", "\r\n"));
  }
  assert.is(allot(dir, "solve", "out", "--row", 2).stderr, "");
  grow(dir);
  assert.match(allot(dir, ...RUN).stderr, /kept 6 of 8/);
  appendFileSync(join(dir, "share.ts"), "// more");
  assert.match(allot(dir, "solve", "out", "--row", 2).stderr, /share.ts has changed since the study ran/);
});

test("a moved folder says how to go on, and both ways work", () => {
  const dir = study();
  mkdirSync(join(dir, "far"));
  renameSync(join(dir, "out"), join(dir, "far/out"));
  for (const args of [
    ["run", "far/out"],
    ["solve", "far/out", "--row", 1],
  ]) {
    refused(dir, /--base.*allot run SCENARIO --out far\/out/, ...args);
  }
  allotOk(dir, "solve", "far/out", "--row", 2, "--base", ".");
  assert.match(allot(dir, "run", "s.json", "--out", "far/out").stderr, /kept 6 of 6/);
  allotOk(dir, "solve", "far/out", "--row", 2);
});

test.run();

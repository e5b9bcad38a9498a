import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withSnakemakeSetup } from "#dist/advice/sources/snakemake";
import { EdgeList, Graph } from "#dist/model/graph";
import { scratch } from "../support/helpers.js";
import { benchmark, job, log, logName, logs } from "../support/snakemake.js";

/** As from `snakemake --dag`: map, and then sort and stats. */
function inFolder(files, timings = [{ threads: 4, time: 100, cpu: 90 }], run = undefined) {
  const edges = new EdgeList();
  edges.add(0, 1);
  edges.add(0, 2);
  const jobs = ["map", "sort", "stats"].map((rule) => ({ id: rule, rule, timings, threads: 4 }));
  const pipeline = { engine: "snakemake", graph: Graph.from(3, edges), jobs, run, unseen: [] };
  return withSnakemakeSetup(pipeline, scratch(files), () => {});
}

function snakefile(map = 'shell: "x {threads}"') {
  return `
rule map:
    ${map}
rule sort:  # rule fake:
    input: "{s}.sam"
    threads: 4
    shell: """
rule nothing:
        sort {threads}"""
rule stats:
    input: "{s}.txt"
    threads: 4
    script: "stats.py"
`;
}

const Snakefile = snakefile();
const pipesOf = ({ jobs }) => jobs.map(({ pipe }) => pipe);

test("without any log, the only profile's limit and the rule's demand are found", () => {
  for (const text of ["resources: [gpu=1]", "resources:\n  gpu: 1", "resources: gpu=1"]) {
    const files = {
      Snakefile: snakefile("resources:\n        gpu=1,  # one\n        x=f(1, 2)"),
      "profile/config.yaml": text,
    };
    const { limits, jobs, setup, unseen } = inFolder(files);
    assert.equal([{ ...limits }, { ...jobs[0].demands }, jobs[1].demands], [{ gpu: 1 }, { gpu: 1 }, undefined]);
    assert.equal([setup.resources, setup.profile.folder, unseen], [["gpu=1"], "profile", []]);
  }
});

test("a limit whose demands are computed is kept, and said to be unseen", () => {
  const files = { Snakefile: snakefile("resources: gpu=lambda w: 1"), "profile/config.yaml": "resources: [gpu=1]" };
  assert.equal(inFolder(files).setup.resources, ["gpu=1"]);
  assert.match(inFolder(files).unseen[0], 'limit on "gpu" is kept, but the model cannot see what "map"');
  const logged = inFolder({ ...files, ...logs(log([job("map", 0, 9, { resources: "gpu=2" })])) });
  assert.equal([logged.jobs[0].demands.gpu, logged.unseen], [2, []]);
});

test("a profile's settings are words, and its set-resources are demands", () => {
  const text = "cores: 6\nmax-threads: 5\nset-threads: {map: 3}\nset-resources:\n  sort: {db: 2}";
  const { setup, jobs, mostThreads } = inFolder({ Snakefile, "profiles/here/config.yaml": text });
  assert.equal([setup.cores, setup.setThreads, setup.setResources], [6, ["map=3"], ["sort:db=2"]]);
  assert.equal([jobs[1].demands.db, mostThreads], [2, 5]);
});

test("of several profiles the default is read, or the one that the log names, or none", () => {
  const files = {
    Snakefile,
    "profiles/a/config.yaml": "resources: [a=1]",
    "profiles/b/config.yaml": "resources: [b=1]",
  };
  assert.equal(inFolder(files).setup.resources, []);
  assert.match(inFolder(files).unseen[0], 'which of the profiles "profiles/a", "profiles/b"');
  const byDefault = { ...files, "workflow/profiles/default/config.yaml": "resources: [d=1]" };
  assert.equal(inFolder(byDefault).setup.resources, ["d=1"]);
  assert.equal(inFolder({ ...files, "profiles/a/config.yaml": "executor: slurm" }).setup.resources, ["b=1"]);
  const header = [
    "  Snakemake version: 9.25.0",
    "  Command: /bin/snakemake --profile profiles/b --set-threads map=2 -k",
  ];
  const { setup } = inFolder({ ...files, ...logs(log([job("map", 0, 9, { threads: 2 })], { header })) });
  assert.equal([setup.resources, setup.setThreads, setup.version], [["b=1"], ["map=2"], 9]);
});

test("a recorded --jobs beside --cores is a limit of the pipeline, and is said", () => {
  const header = ["  Snakemake version: 9.25.0", "  Command: snakemake --cores 8 --jobs 2", "Provided cores: 8"];
  const { mostAtOnce, unseen } = inFolder({ Snakefile, ...logs(log([job("map", 0, 9, { threads: 2 })], { header })) });
  assert.is(mostAtOnce, 2);
  assert.match(unseen.join(), "Your --jobs 2");
});

test("each version reads its own file of a profile", () => {
  const fileFor = (version, ...names) => {
    const files = Object.fromEntries(names.map((name) => [`profile/${name}`, "cores: 2"]));
    return inFolder({ ...files, ...logs(log([job("map", 0, 9)], { version })) }).setup.profile.file;
  };
  assert.match(fileFor(7, "config.yaml", "config.v8+.yaml", "profile.yaml"), "config.yaml");
  assert.match(fileFor(8, "config.yaml", "config.v8+.yaml", "profile.yaml"), "config.v8+.yaml");
  assert.match(fileFor(9, "config.yaml", "profile.yaml"), "profile.yaml");
});

test("a broken profile is said to be unread", () => {
  assert.match(inFolder({ Snakefile, "profile/config.yaml": "a: [" }).unseen[0], "could not be read");
});

test("a quiet run still shows its limits", () => {
  const quiet = "Building DAG of jobs...\nProvided cores: 8\nProvided resources: gpu=2\n";
  assert.equal(inFolder({ Snakefile, ...logs(quiet) }).setup.resources, ["gpu=2"]);
});

test("a pipe joins the job that reads it, by the Snakefile or by a log", () => {
  const piped = inFolder({ Snakefile: snakefile('output: sam=pipe("{x}.sam"), txt="{x}.txt"') });
  assert.equal(pipesOf(piped), [0, 0, undefined]);
  assert.equal([...piped.graph.edges()], [[0, 2]]);
  const jobs = [job("map", 0, 9, { output: "p (pipe)", group: 1 }), job("stats", 0, 9, { input: "p", group: 1 })];
  assert.equal(pipesOf(inFolder(logs(log(jobs)))), [0, undefined, 0]);
});

test("includes are followed, even in a circle", () => {
  const files = {
    "workflow/Snakefile": 'include: "rules/a.smk"',
    "workflow/rules/a.smk": `include: "../Snakefile"\n${Snakefile.replace("rule stats", "checkpoint stats")}`,
  };
  assert.match(inFolder(files).unseen[0], 'checkpoint "stats"');
});

test("a rule is left alone only if its command plainly cannot use its threads", () => {
  const why = (body, timings) =>
    inFolder({ Snakefile: snakefile(`threads: 4\n    ${body}`) }, timings).rules.get("map").fixedBecause;
  assert.is(why('shell: "gzip {input}"'), "its command does not use {threads}");
  assert.is(why('params: level=9\n    shell: "gzip -{params.level}"'), "its command does not use {threads}");
  const unsure = [
    'shell:\n        "bwa "\n        "-t {threads}"',
    'params: t=lambda w, threads: threads\n    shell: "bwa {params.t}"',
    'shell: "bwa -t $OMP_NUM_THREADS"',
    'shell: "bwa " + OPTIONS',
    'wrapper: "bio/bwa"',
    'run:\n        shell("bwa")',
  ];
  for (const body of unsure) assert.is(why(body), undefined, body);
  const parallel = [{ threads: 4, time: 100, cpu: 380 }];
  assert.is(why('shell: "python blas.py"', parallel), undefined);
  assert.match(why('shell: "bwa -t 4 x"', parallel), "has the number 4 in place of {threads}");
});

test("only a version before 8 needs a threads: line", () => {
  const why = (version) =>
    inFolder({ Snakefile, ...logs(log([job("map", 0, 9)], { version })) }).rules.get("map").fixedBecause;
  assert.equal([why(7), why(8)], ["it has no threads: line", undefined]);
});

test("the folder of another workflow adds nothing", () => {
  const other = {
    Snakefile: 'rule all:\n  input: "x"\nrule trim:\n  shell: "x"',
    "profile/config.yaml": "resources: [gpu=1]",
  };
  const { setup, limits } = inFolder({ ...other, ...logs(log([job("trim", 0, 9)])) });
  assert.equal([setup, limits], [undefined, undefined]);
});

test("a log given as measurements gains the benchmark that its run wrote", () => {
  const files = {
    ...logs(log([job("map", 0, 60, { threads: 8, benchmark: "b.tsv" })])),
    "b.tsv": benchmark([59.5, 400]),
  };
  const timings = [
    { threads: 8, time: 60 },
    { threads: 4, time: 60 },
  ];
  const { jobs } = inFolder(files, timings, { file: "run.log" });
  assert.equal(jobs[0].timings, [{ threads: 8, time: 59.5, overhead: 0.5, cpu: 400, peakMemory: 500 }, timings[1]]);
  assert.equal(jobs[1].timings, timings);
});

test("the log of a trial, given as measurements, does not set the present count", () => {
  const full = log([job("map", 0, 100, { threads: 4 }), job("sort", 100, 9)]);
  const folder = scratch(logs(full, log([job("map", 0, 60, { threads: 8 })])));
  const span = { submitted: 0, started: 0, ended: 60 };
  const jobs = [
    { id: "map", rule: "map", timings: [{ threads: 8, time: 60 }], threads: 8, span },
    { id: "sort", rule: "sort", timings: [] },
  ];
  const run = { file: join(folder, logName(2)) };
  const pipeline = { engine: "snakemake", graph: Graph.from(2, new EdgeList()), jobs, run, unseen: [] };
  assert.is(withSnakemakeSetup(pipeline, folder, () => {}).jobs[0].threads, 4);
});

test("syntax that the scan misreads does not hide the rules after it", () => {
  const { rules } = inFolder({ Snakefile: `x = f"{names["("]}"\n${Snakefile}` });
  assert.equal([...rules.keys()], ["map", "sort", "stats"]);
});

test("what only a run's flags can have set is kept", () => {
  const header = ["Provided cores: 8", "Provided resources: gpu=2, mem_mb=9000"];
  const ran = logs(log([job("map", 0, 9, { threads: 6, resources: "gpu=2, mem_mb=500, other=1" })], { header }));
  const setupWith = (body, files) =>
    inFolder({ Snakefile: snakefile(`threads: 4\n    ${body}\n    script: "x"`), ...ran, ...files }).setup;
  assert.equal(setupWith("priority: 1").setThreads, ["map=6"]);
  assert.equal(setupWith("resources: gpu=1").setResources, ["map:gpu=2", "map:mem_mb=500"]);
  assert.equal(setupWith('resources: gpu=4, mem="500MB"').setResources, []);
  assert.equal(
    setupWith("resources: gpu=count", { "profile/config.yaml": "default-resources: [mem_mb=500]" }).setResources,
    [],
  );
});

test.run();

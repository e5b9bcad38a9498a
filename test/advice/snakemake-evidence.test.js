import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readPipeline } from "#dist/advice/sources/read";
import { refuses, scratch } from "../support/helpers.js";
import { benchmark, job, log, logName, logs } from "../support/snakemake.js";

const read = (files, path = ".") => readPipeline(join(scratch(files), path), {}, () => {});
const timingsOf = ({ timings }) => timings.map(({ threads, time, cpu }) => [threads, time, cpu]);
const said = ({ unseen }) => unseen.join("\n");
const kept = (path) => join(".snakemake/kept-benchmarks", basename(logName(1)), path);

const snakefile = (message, resources = "gpu=1") => `
rule align:
    input: reads="in/{s}.fq"
    output: temp("out/{s,[A-Z]{1}}.bam")
    threads: 4
    resources: ${resources}
    message: "${message}"
    benchmark: repeat("b/{s}.tsv", 1)
    shell: "x {threads}"
`;
const BENCHMARKS = { "b/A.tsv": benchmark([100, 350]), "b/B.tsv": benchmark([100, 200]) };
const LIMITED = { header: ["Provided cores: 8", "Provided resources: gpu=2"] };
const hidden = (fieldsOf, time = 100) =>
  log(
    ["A", "B"].map((s) => job("align", 0, time, fieldsOf(s))),
    LIMITED,
  );
const byReason = hidden((s) => ({ message: "Aligning", reason: `Missing output files: out/${s}.bam` }));

for (const [message, logged] of [
  ["Aligning", byReason],
  ["Sample {wildcards.s}, at last", hidden((s) => ({ message: `Sample ${s}, at last` }))],
  ["Reading {input.reads}.", hidden((s) => ({ message: `Reading in/${s}.fq.`, reason: "Forced execution" }))],
]) {
  test(`a job behind the message "${message}" gets its own benchmark, and advice`, () => {
    const { jobs, rules } = read({ ...logs(logged), ...BENCHMARKS, Snakefile: snakefile(message) });
    assert.equal(jobs.map(timingsOf), [[[4, 100, 350]], [[4, 100, 200]]]);
    assert.equal([jobs[0].id, jobs[0].demands.gpu], ["align (s A)", 1]);
    assert.is(rules.get("align").fixedBecause, undefined);
  });
}

test("a rule is left alone if its message hides which job is which, or what it holds of a limit", () => {
  const whyFixed = (logged, Snakefile) => read({ ...logs(logged), Snakefile }).rules.get("align").fixedBecause;
  const forced = hidden(() => ({ message: "Aligning", reason: "Forced execution" }));
  assert.match(whyFixed(forced, snakefile("Aligning")), "hides its jobs");
  assert.match(whyFixed(byReason, snakefile("Aligning", "gpu=config['n']")), "hides gpu");
  assert.match(whyFixed(byReason, snakefile("Aligning").replace("threads: 4", "threads: N")), "hides its threads");
});

test("the profile's resources go before the Snakefile's behind a message", () => {
  const profile = { "profile/config.yaml": "set-resources:\n  - align:gpu=2\n" };
  assert.is(read({ ...logs(byReason), ...profile, Snakefile: snakefile("Aligning") }).jobs[0].demands.gpu, 2);
});

test("a second run behind a message counts only if its threads show", () => {
  const timingsAfter = (template, messageOf) => {
    const trial = hidden((s) => ({ message: messageOf(s), reason: "Forced execution" }), 60);
    const files = { "b/A.tsv": benchmark([60, 400]), [kept("b/A.tsv")]: BENCHMARKS["b/A.tsv"] };
    return timingsOf(read({ ...logs(byReason, trial), ...files, Snakefile: snakefile(template) }).jobs[0]);
  };
  const first = [4, 100, 350];
  assert.equal(
    timingsAfter("{output} on {threads}", (s) => `out/${s}.bam on 8`),
    [first, [8, 60, 400]],
  );
  assert.equal(
    timingsAfter("To {output}", (s) => `To out/${s}.bam`),
    [first],
  );
});

test("jobs that a message hides in one group are piped, and each takes the whole time", () => {
  const reason = "Missing output files: a.bam; Input files updated by another job: a.sam";
  const text = log([
    job("map", 0, 50, { group: 1, output: "a.sam (pipe)", threads: 4 }),
    job("sort", 0, 50, { group: 1, message: "Sorting", reason: "Forced execution" }),
    job("map", 50, 50, { group: 2, message: "Mapping", reason: "Missing output files: a.sam" }),
    job("sort", 50, 50, { group: 2, message: "Sorting", reason }),
  ]);
  const { jobs } = read(logs(text));
  assert.equal(
    jobs.map(({ pipe, timings }) => `${pipe} ${timings[0].time}`),
    ["0 50", "0 50", "2 50", "2 50"],
  );
});

const align = (s, time, fields) =>
  job("align", 0, time, { output: s, wildcards: `s=${s}`, threads: 2, benchmark: `b/${s}.tsv`, ...fields });

test("the log's rounding adds no time, but a job that was held up keeps its own", () => {
  const files = Object.fromEntries(["A", "B", "C"].map((s) => [`b/${s}.tsv`, benchmark([2.5, 4])]));
  const { jobs } = read({ ...logs(log([align("A", 2), align("B", 3), align("C", 12)])), ...files });
  assert.equal(
    jobs.map(({ timings }) => timings[0].overhead),
    [0, 0, 9.5],
  );
});

test("a job without a benchmark has its rule's usual overhead taken off", () => {
  const { jobs } = read({ ...logs(log([align("A", 24), align("B", 34)])), "b/A.tsv": benchmark([20, 35]) });
  assert.equal(jobs[1].timings, [{ threads: 2, time: 30, overhead: 4 }]);
});

test("a count that the Snakefile states and a later run had is the present one", () => {
  const Snakefile = 'rule align:\n  threads: 6\n  script: "x"\n';
  const pipeline = read({
    ...logs(log([align("A", 90), align("B", 90)]), log([align("C", 40, { threads: 6 })])),
    Snakefile,
  });
  assert.equal([pipeline.jobs[0].threads, pipeline.jobs[0].timings[0].threads], [6, 2]);
  assert.equal(pipeline.setup.setThreads, []);
});

test("a dry run before a suggested measurement does not make that the user's own run", () => {
  const files = logs(log([align("A", 90)]), "", log([align("A", 50, { threads: 4 })]));
  assert.is(read({ ...files, [kept("b/A.tsv")]: benchmark([90, 170]) }).jobs[0].threads, 2);
});

test("a run on other threads that cannot be used is said", () => {
  const withTimes = (first, second) =>
    read(logs(log([align("A", first), align("B", first)]), log([align("A", second, { threads: 4 })])));
  assert.match(said(withTimes(3, 2)), 'Another run had "align" on other threads');
  assert.not.match(said(withTimes(30, 20)), "Another run");
});

test("the kept copy of a benchmark outside the working folder is found", () => {
  const files = {
    ...logs(log([align("A", 90, { benchmark: "../b/A.tsv" })])),
    [kept("b/A.tsv")]: benchmark([90, 170]),
  };
  assert.equal(timingsOf(read(files).jobs[0]), [[2, 90, 170]]);
});

test("benchmarks are looked for, and kept, under the Snakefile's workdir", () => {
  const files = { ...logs(log([align("A", 90)])), Snakefile: 'workdir: "out"\n', "out/b/A.tsv": benchmark([90, 170]) };
  const { jobs, setup } = read(files);
  assert.equal(timingsOf(jobs[0]), [[2, 90, 170]]);
  assert.equal(setup.benchmarks.get("align"), ["out/b/A.tsv"]);
});

test("each of many benchmarks keeps its own rows, and a damaged one is named and costs no other", () => {
  const three = logs(log([align("A", 90), align("B", 60), align("C", 30)]));
  const files = { ...three, "b/A.tsv": benchmark([44, 80], [46, 90]), "b/B.tsv": benchmark([60, 100]) };
  const cpusOf = ({ jobs }) => jobs.map(({ timings }) => timings[0].cpu);
  assert.equal(cpusOf(read({ ...files, "b/C.tsv": benchmark([30, 50]) })), [170, 100, 50]);
  assert.equal(cpusOf(read({ ...files, "b/B.tsv": benchmark(), "b/C.tsv": benchmark([30, 50]) })), [
    170,
    undefined,
    50,
  ]);
  const warnings = [];
  const damaged = readPipeline(scratch({ ...files, "b/C.tsv": benchmark(["x", 50]) }), {}, (text) =>
    warnings.push(text),
  );
  assert.equal(cpusOf(damaged), [170, 100, undefined]);
  assert.match(warnings.join(), /C\.tsv: line 2/);
});

test("a pipeline's code in place of its folder is refused with the remedy", async () => {
  for (const name of ["Snakefile", "main.nf"]) await refuses(() => read({ [name]: "x" }, name), /give the folder/);
});

test.run();

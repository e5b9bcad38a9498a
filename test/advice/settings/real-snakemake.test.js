// What `allot advise` prints is pasted into a shell, and the real Snakemake runs it.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { adviserOf } from "#dist/advice/advise";
import { measureSnakemake } from "#dist/advice/settings/measure-snakemake";
import { readPipeline } from "#dist/advice/sources/read";
import { CLI, findProgram, needing, read, scratch } from "../../support/helpers.js";

const withSnakemake = needing(test, findProgram("snakemake"), "Snakemake");

/** It takes 4 s on two threads, and 2 s on four. */
const WORK = "sleep $((8 / {threads}))";

async function paste(cwd, lines) {
  const env = { ...process.env, ALLOT_NODE: process.execPath, ALLOT_MAIN: CLI };
  const script = `allot() { "$ALLOT_NODE" "$ALLOT_MAIN" "$@"; }\n${lines}`;
  return promisify(execFile)("sh", ["-ec", script], { cwd, env });
}

const answerTo = async (dir, command) => (await paste(dir, command)).stdout;

/** Runs the advice as a script would, and returns Snakemake's log. */
async function follow(dir, advise) {
  return (await paste(dir, `${advise} > advice.txt\n$(grep -m1 '^  snakemake' advice.txt) -F`)).stderr;
}

function nextMeasurement(answer) {
  const [, next] = answer.split("Most worth measuring next");
  assert.ok(next, answer);
  return next.match(/^ {2}\S.*/gm).join("\n");
}

async function gpu() {
  const dir = scratch({
    Snakefile: `rule all:
    input: expand("{s}.fq", s=["a", "b", "c"])
rule basecall:
    output: touch("{s}.fq")
    threads: 2
    resources: gpu=1
    benchmark: "benchmarks/basecall/{s}.tsv"
    shell: "echo start >> gpu.log; sleep 0.4; echo end >> gpu.log # {threads}"
`,
  });
  await paste(dir, "snakemake --cores 4 --resources gpu=1; rm gpu.log");
  await follow(dir, "allot advise . -m 16 --memory 8G");
  assert.is(read(dir, "gpu.log"), "start\nend\n".repeat(3));
}

async function pipe() {
  const dir = scratch({
    Snakefile: `rule sort:
    input: "a.sam"
    output: "a.bam"
    threads: 2
    benchmark: "benchmarks/sort.tsv"
    shell: "cat {input} > {output} # {threads}"
rule map:
    output: pipe("a.sam")
    threads: 2
    benchmark: "benchmarks/map.tsv"
    shell: "(${WORK}; echo x) > {output}"
`,
  });
  await paste(dir, "snakemake --cores 4");
  const pipeline = readPipeline(dir, {}, () => {});
  const { adviseOn } = adviserOf(pipeline, dir, {}, () => {});
  const advice = { ...(await adviseOn(5)), next: { rule: "map", threads: 4 } };
  const { lines } = measureSnakemake({ pipeline, advice }, { path: dir, flags: [["-m", "5"]] });
  assert.match(await answerTo(dir, lines.join("\n")), /^map .* measured on 2, 4$/m);
  // The Snakefile's own counts do not fit together on three cores.
  assert.match(await follow(dir, "allot advise . -m 3"), "(100%) done");
}

const ALIGN = `rule all:
    input: "A.txt"
rule align:
    output: temp(touch("{sample}.bam"))
    threads: 2
    benchmark: "benchmarks/align/{sample}.tsv"
    shell: "${WORK}"
rule count:
    input: "{sample}.bam"
    output: touch("{sample}.txt")
    threads: 1
    shell: "true"
`;

async function profile() {
  const own = "cores: 4\nresources: [licence=1]\nset-threads: [count=3]\n";
  const dir = scratch({ Snakefile: ALIGN, "profile/config.yaml": own });
  const answer = await answerTo(dir, "snakemake --profile profile; allot advise . -m 8");
  assert.match(await answerTo(dir, nextMeasurement(answer)), /^align .* measured on 2, 4$/m);
  const log = await follow(dir, "allot advise . -m 8 --max-threads 4 --out profile/config.yaml");
  for (const expected of [/Provided cores: 8/, /licence=1/, /^align +1 +4 /m, /^count +1 +3 /m]) {
    assert.match(log, expected, `${expected} in ${log}`);
  }
}

async function graph() {
  // A job that sleeps has no load, and a graph gets advice only if something shows a speedup.
  const measured = "s\th:m:s\tmax_rss\tmean_load\tcpu_time\n4\t0:00:04\t9\t190\t7.6\n";
  const dir = scratch({
    Snakefile: ALIGN,
    "dag.dot": 'digraph snakemake_dag { 0[label = "align\\nsample: A"]; }',
    "benchmarks/align/A.tsv": measured,
  });
  const ask = "allot advise dag.dot --scaling 'benchmarks/{rule}/{sample}.tsv' --measured-on 2 -m 8";
  assert.match(await answerTo(dir, nextMeasurement(await answerTo(dir, ask))), /^align .* measured on 2, 4$/m);
  assert.is(read(dir, "measured-1/benchmarks/align/A.tsv"), measured);
}

// Their jobs sleep, so the workflows run side by side, and each test waits for its own.
const WORKFLOWS = {
  "the advice keeps a limit on GPUs from the run's command line": gpu,
  "a pipe can be measured, and its advised jobs fit together": pipe,
  "the next measurement gives a curve, and the advice keeps a profile's settings": profile,
  "for a graph, the next measurement keeps the earlier benchmarks": graph,
};
let outcomes;
for (const [index, title] of Object.keys(WORKFLOWS).entries()) {
  withSnakemake(title, async () => {
    outcomes ??= Promise.allSettled(Object.values(WORKFLOWS).map((workflow) => workflow()));
    const { status, reason } = (await outcomes)[index];
    if (status === "rejected") throw reason;
  });
}

test.run();

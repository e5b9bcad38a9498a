// From files to the settings that `allot advise` prints and writes.
import { load } from "js-yaml";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, read, scratch, shell } from "../../support/helpers.js";

const benchmark = (seconds, peak, cpu) =>
  `s\th:m:s\tmax_rss\tmean_load\tcpu_time\n${seconds}\t0:10:00\t${peak}\t${(100 * cpu) / seconds}\t${cpu}\n`;
const SAMPLES = ["a", "b", "c", "d"];
const BASECALL = {
  "dag.dot": `digraph snakemake_dag { ${SAMPLES.map((s, i) => `${i}[label = "basecall\\ns: ${s}"];`).join(" ")} }`,
  ...Object.fromEntries(SAMPLES.map((s) => [`b/basecall/${s}.tsv`, benchmark(600, 2, 2280)])),
};
const ASK = ["advise", "dag.dot", "--scaling", "b/{rule}/{s}.tsv", "--measured-on", 4];

test("Nextflow gets no limit from a peak, and a setting for a process that is too wide", () => {
  const dir = scratch({
    "dag.dot": 'digraph dag { v1 [label="ALIGN"]; v2 [label="INDEX"]; v1 -> v2 }',
    "trace.txt":
      "task_id\tname\tstatus\tcpus\trealtime\t%cpu\tpeak_rss\n" +
      "1\tALIGN (a)\tCOMPLETED\t4\t10m\t380%\t1 GB\n2\tINDEX (a)\tCOMPLETED\t12\t0ms\t95%\t2 MB\n",
  });
  const answer = allotOk(dir, "advise", "dag.dot", "--scaling", "trace.txt", "-m", 8, "--memory", "32G");
  assert.equal(answer.match(/\S*memory =/g).slice(0, 1), ["executor.memory ="]);
  assert.not.match(answer, /withName.*memory/);
  assert.match(answer, /withName: 'INDEX' \{ cpus = [1-8] \}/);
});

test("the limits of the profile that --out writes are kept and modelled, and its cores are changed", () => {
  const dir = scratch({
    ...BASECALL,
    Snakefile:
      'rule basecall:\n    output: "{s}.fq"\n    threads: 4\n    resources: gpu=1\n    shell: "call -t {threads}"\n',
    "profile/config.yaml": "cores: 2\nresources: [gpu=1]\n",
  });
  const { status, stdout, stderr } = allot(
    dir,
    ...ASK,
    "-m",
    32,
    "--memory",
    "32G",
    "--json",
    "--out",
    "profile/config.yaml",
  );
  assert.is(status, 0, stderr);
  assert.match(stderr, "cores from 2 to 32");
  const { cores, resources, "set-resources": reserved } = load(read(dir, "profile/config.yaml"));
  assert.equal([cores, resources], [32, ["gpu=1", "mem_mb=34359"]]);
  // The peak is 2 MiB.
  assert.ok(/^basecall:mem_mb=(\d+)$/.exec(reserved[0])[1] >= 100, reserved[0]);
  // Four jobs of 600 s run one after another, and more threads may gain nothing.
  assert.ok(JSON.parse(stdout).makespanRange[1] >= 2400);
});

test("several machines give a list, and --out takes neither them nor an input", () => {
  const dir = scratch({ ...BASECALL, "g.yaml": "tasks: []\n" });
  const machines = JSON.parse(allotOk(dir, ...ASK, "-m", "4,8", "--json")).map(({ processors }) => processors);
  assert.equal(machines, [4, 8]);
  assert.match(allot(dir, ...ASK, "-m", "4,8", "--out", "p.yaml").stderr, "give one -m");
  assert.match(allot(dir, "advise", "g.yaml", "-m", 4, "--out", "g.yaml").stderr, "an input of the command");
});

test("--out refuses a file for the other engine", () => {
  const dir = scratch({
    "execution_trace.txt": "task_id\tname\tstatus\tcpus\trealtime\t%cpu\n1\tALIGN (a)\tCOMPLETED\t4\t10m\t380%\n",
    "pipeline_dag.dot": 'digraph dag { v1 [label="ALIGN"]; }',
  });
  assert.match(allot(dir, "advise", ".", "-m", 8, "--out", "p.yaml").stderr, "holds a run of nextflow");
});

test("the next measurement copies what a run could overwrite, and keeps each --measured-on with its files", () => {
  const older = Object.fromEntries(SAMPLES.map((s) => [`measured-1/basecall/${s}.tsv`, benchmark(1150, 2, 2250)]));
  const dir = scratch({ ...BASECALL, ...older });
  const answer = allotOk(dir, ...ASK, "--scaling", "measured-1/{rule}/{s}.tsv", "--measured-on", 2, "-m", 64);
  const [copy, , ask] = answer.split("measuring next")[1].match(/^ {2}\S.*/gm);
  assert.is(shell(dir, copy).status, 0);
  for (const s of SAMPLES) assert.is(read(dir, `measured-2/b/basecall/${s}.tsv`), BASECALL[`b/basecall/${s}.tsv`]);
  assert.match(
    ask,
    "'measured-2/b/{rule}/{s}.tsv' --measured-on 4 --scaling 'measured-1/{rule}/{s}.tsv' --measured-on 2",
  );
});

test.run();

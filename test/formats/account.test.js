// A file is read whole, or the reader says what it left out or cannot tell.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toInstance } from "#dist/formats/read-instance";
import { sum } from "#dist/base/arrays";
import { refuseOversize } from "#dist/formats/oversize";
import { readWorkflow } from "#dist/formats/read";
import { criticalPath } from "#dist/model/paths";
import { assumptionWarning } from "#dist/model/speedup/assumptions";
import { hashTasks } from "#dist/model/task-hash";
import { forAll } from "../support/arbitraries.js";
import { allot, close, needing, readCsv, refuses, ROOT, scratch } from "../support/helpers.js";
import { readInstance, asUserSees } from "../support/inside.js";

const GRAPH = 'digraph snakemake_dag { 0[label="align"]; 1[label="call"]; 0 -> 1 }';

/** Reads the first of the files. Paths among the options are names of others. */
function load(files, { scaling, edges, ...options } = {}) {
  const [dir, warnings] = [scratch(files), []];
  const paths = {
    scaling: scaling && [scaling].flat().map((name) => join(dir, name)),
    edges: edges && join(dir, edges),
  };
  const found = readWorkflow(join(dir, Object.keys(files)[0]), { ...options, ...paths }, (message) =>
    warnings.push(message),
  );
  const on = (processors) => toInstance("", found.workflow, { ...options, processors, onWarning() {} });
  return { ...found, ...found.workflow, on, warnings: warnings.join("\n") };
}
const timesOf = (instance, sizes) =>
  instance.ids.map((_, task) => sizes.map((l) => Number(instance.time(task, l).toPrecision(10))));
const joined = (text, options) => load({ "g.dot": GRAPH, t: text }, { scaling: "t", ...options });

test("threads are never taken for times, whatever the corner says", () => {
  assert.equal(timesOf(joined("rule,threads,s\nalign,1,100\ncall,4,60").on(4), [1, 4]), [
    [100, 50],
    [120, 60],
  ]);
  for (const corner of ["H100", "任务", "size"]) {
    assert.equal(timesOf(joined(`${corner},1.0,2.0,4,8\nalign,100,52,28,17\ncall,60,40,31,29`).on(8), [3, 8]), [
      [52, 17],
      [40, 29],
    ]);
  }
  assert.equal(timesOf(load({ t: "MPI,Time(s)\n1,100\n2,55\n4,30" }).on(4), [1, 2, 4]), [[100, 55, 30]]);
});

test("two readings are refused, and the flag that is shown picks one", async () => {
  for (const [files, options, shown, holds] of [
    [{ t: "id,comp,comm,total\na,1,2,3" }, {}, "time=total", ({ recorded }) => recorded[0] === 3],
    [
      { t: "id,time\na,1\nb,2", e: "Dependent,JobId\nb,a" },
      { edges: "e" },
      "source=JobId,target=Dependent",
      ({ graph }) => graph.predecessors(1)[0] === 0,
    ],
    [{ t: "id,time,waits\na,1,\nb,2,a" }, {}, "predecessors=waits", ({ graph }) => graph.predecessors(1)[0] === 0],
    [{ t: "x,time\n1,9\n2,5" }, {}, "processors=x", ({ ids }) => ids.length === 1],
    [{ t: "id,cores,threads,time\na,1,2,3" }, {}, "processors=threads", ({ cores }) => cores[0] === 2],
    [{ t: "n,1,2\nsmall,1,1.6" }, { time: 8 }, "speedup=sizes", ({ on }) => on(2).time(0, 2) === 5],
    [
      { t: "command,mean,stddev,parameter_k\nx 1,9,0,1\nx 2,5,0,2" },
      {},
      "processors=parameter_k",
      ({ on }) => on(2).time(0, 2) === 5,
    ],
    [
      {
        t: {
          context: {},
          benchmarks: [1, 2].map((l) => ({ name: `f/${l}`, threads: 1, real_time: 8 / l, time_unit: "ms" })),
        },
      },
      {},
      "processors=argument",
      ({ on }) => on(2).time(0, 2) === 0.004,
    ],
  ]) {
    await refuses(() => load(files, options), `--columns ${shown}`);
    assert.ok(holds(load(files, { ...options, columns: shown })), shown);
  }
  await refuses(() => load({ t: "id,time\na,1" }, { columns: "memory=ram" }), 'no task has the attribute "ram"');
});

test("limits are kept from every format that has them", () => {
  const limitsOf = (text, task) => {
    const instance = load({ file: text }).on(8);
    return [instance.sizes(task).join(""), instance.release(task), asUserSees(instance).memory(task, 2)];
  };
  const dot = "digraph { a [time=5, release=100]; b [time=5, min_cores=4, memory=30] }";
  const swf =
    "; MaxProcs: 8\n1 7 0 9 2 -1 1024 2 -1 -1 0 1 1 -1 -1 1 -1 -1\n2 8 0 -1 2 -1 -1 2 -1 -1 -1 1 1 -1 -1 1 -1 -1";
  for (const [text, task, expected] of [
    [dot, 0, ["12345678", 100, 0]],
    [dot, 1, ["45678", 0, 30]],
    ["id,time,arrival,RAM (GB),max_threads\na,1,2,3,4", 0, ["1234", 2, 3072]],
    [
      '<graphml><key id="t" attr.name="time"/><key id="w" attr.name="max_width"/><graph edgedefault="directed"><node id="a"><data key="t">1</data><data key="w">2</data></node></graph></graphml>',
      0,
      ["12", 0, 0],
    ],
    [
      "tasks:\n- {name: a, flops: 1, memory: 500, min_cores: 2, max_cores: 3, cores_dependency: Linear}",
      0,
      ["23", 0, 500],
    ],
    [swf, 0, ["2", 7, 2]],
    [
      {
        nb_res: 8,
        jobs: [{ id: 1, subtime: 3, res: 5, walltime: 99, profile: "p" }],
        profiles: { p: { type: "delay", delay: 4 } },
      },
      0,
      ["5", 3, 0],
    ],
    [{ workflow: { tasks: [{ name: "a", runtime: 1, memoryInBytes: 3145728 }] } }, 0, ["12345678", 0, 3]],
    ["3 1\n8\n0 0 1 2\n4 3 1 3\n0 0 0", 0, ["3", 0, 0]],
  ]) {
    assert.equal(limitsOf(text, task), expected, JSON.stringify(text));
  }
});

test("what is left out is listed, and only what may limit gets a warning", () => {
  const dir = scratch({ "g.dot": "digraph { a [time=5, deadline=9, color=red, gpu_mem=1]; a -> b }" });
  const { stdout, stderr } = allot(dir, "inspect", "g.dot", "--json");
  assert.equal([JSON.parse(stdout).used.time, JSON.parse(stdout).ignored], ["time", ["deadline", "color", "gpu_mem"]]);
  for (const text of [stderr, allot(dir, "solve", "g.dot", "-m", 2).stderr]) {
    assert.match(text, 'ignored "deadline", "gpu_mem", which');
  }
});

test("small faults of reading", async () => {
  const jobs = load({
    t: {
      jobs: [
        { id: "a", duration: 3 },
        { id: "b", duration: 4, depends_on: ["a"] },
      ],
    },
  });
  assert.equal([[...jobs.recorded], jobs.graph.edgeCount], [[3, 4], 1]);
  assert.equal(load({ t: "id,duration,predecessors\nstart,,\nfit,5,start" }).missing, [0]);
  assert.match(load({ t: "graph [ node [ id 1 time 2 ] ]" }).warnings, "undirected by default");
  const nextflow =
    'digraph { v0 [shape=point,label="",fixedsize=true]; v1 [label="A"]; v2 [shape=point]; v0 -> v1 -> v2 }';
  assert.equal(timesOf(load({ t: nextflow }, { time: 10 }).on(1), [1]), [[0], [10], [0]]);
  assert.match(
    assumptionWarning(joined("rule,1,2,4,8\nalign,100,52,28,17").on(8)),
    /"align" holds.*interpolate or fit.*only/,
  );
  for (const t of [
    "id,time\na,1e-400",
    '{"tasks":[{"id":"a","time":1e-400}]}',
    '{"nodes":[{"id":"a","time":1e-400}]}',
    "digraph { a [time=1e-400] }",
  ]) {
    await refuses(() => load({ t }), /past the limit/);
  }
  assert.equal([...load({ "t.csv.gz": gzipSync("id,time\na,3") }).recorded], [3]);
  await refuses(() => load({ t: gzipSync("id,time\na,3").subarray(0, 15) }), /compressed file is damaged/);
  await refuses(
    () => refuseOversize(`id,time\n${Array.from({ length: 5_000_002 }, (_, i) => `${i},1`).join("\n")}`, "csv"),
    /past the limit of 5,000,000/,
  );
  refuseOversize("a,b\n".repeat(5_000_002), "csv");
});

const bench = (time, memory = "NA") => `s\th:m:s\tmax_rss\tcpu_time\n${time}\t0:00:00\t${memory}\t999\n`;
const DAG = String.raw`digraph snakemake_dag { 0[label="all"]; 1[label="align\nsample: A"]; 2[label="align\nsample: B"]; 3[label="align\nsample: C"];
  4[label="sort"]; 5[label="sort"]; 2 -> 4 -> 0; 1 -> 5 -> 0; 3 -> 0 }`;

test("Snakemake's jobs get their own benchmarks, their rule's curve, and their names", () => {
  const files = {
    "b/align/A.1.tsv": bench(80, 100),
    "b/align/A.4.tsv": bench(40, 130),
    "b/align/B.1.tsv": bench(40),
    "b/sort/A.1.tsv": bench(6),
    "b/sort/B.1.tsv": bench(2),
  };
  const { on, labels, warnings } = load({ "g.dot": DAG, ...files }, { scaling: "b/{rule}/{sample}.{threads}.tsv" });
  assert.equal(labels.slice(1), [
    "align (sample A)",
    "align (sample B)",
    "align (sample C)",
    "sort (sample B)",
    "sort (sample A)",
  ]);
  assert.equal(timesOf(on(4), [1, 4]).slice(1), [
    [80, 40],
    [40, 20],
    [60, 30],
    [2, 1],
    [6, 3],
  ]);
  assert.equal(
    [asUserSees(on(4)).memory(1, 2), /1 job .*typical size: "align \(sample C\)"/.test(warnings)],
    [110, true],
  );
  const plain = load(
    { "g.dot": DAG, "b/align/A.txt": bench(8), "b/B.align.benchmark.txt": bench(4), "b/other.txt": bench(1) },
    { scaling: "b", measuredOn: "align=4" },
  );
  assert.equal(timesOf(plain.on(4), [4]).flat(), [0, 8, 4, 6, 0, 0]);
  const extended = JSON.stringify({
    "h:m:s": "0",
    s: "7.5",
    rule_name: "sort",
    threads: 2,
    wildcards: { sample: "A" },
  });
  assert.is(
    load({ "g.dot": DAG, t: `${extended}\n${extended}` }, { scaling: "t" })
      .on(2)
      .time(5, 2),
    7.5,
  );
  const sacct = [
    "JobID|State|Elapsed|AllocCPUS|MaxRSS|Comment|",
    "1|COMPLETED|1-00:01:02|2||rule_align_wildcards_B|",
    "1.batch|COMPLETED|00:01|2|2048K||",
    "2|FAILED|00:05|2||rule_align_wildcards_B|",
  ];
  const slurm = load({ "g.dot": DAG, t: sacct.join("\n") }, { scaling: "t" }).on(2);
  close(slurm.time(2, 2), 86462);
  assert.is(asUserSees(slurm).memory(2, 2), 2);
});

test("a tool's records may have a row of units and one of totals", () => {
  const head = "name\tstatus\trealtime\tcpus\ttask_id\thash\n";
  const body = "align\tCOMPLETED\t100s\t1\t1\tab/1\ncall\tCOMPLETED\t60s\t1\t2\tab/2\n";
  const { on, warnings } = joined(`${head}\t\ts\t\t\t\n${body}Total\t\t160s\t\t\t\n`);
  assert.equal(timesOf(on(1), [1]), [[100], [60]]);
  assert.match(warnings, /row of units[^]*row of totals/);
});

test("a trace counts only what succeeded, and expands a graph of processes by its tags", () => {
  const trace = (...rows) =>
    ["task_id\thash\tname\tstatus\trealtime", ...rows.map((row, i) => `${i}\tx\t${row.replaceAll(",", "\t")}`)].join(
      "\n",
    );
  const retried = joined(trace("call,COMPLETED,1s", "align,FAILED,2s", "align,COMPLETED,1m 40s"));
  assert.equal([[...retried.recorded], /left out 1 attempt/.test(retried.warnings)], [[100, 1], true]);
  const chart = 'flowchart TB\n v0["Channel.of"]\n v1(["A"]) --> v2(( )) --> v3(["B"]) -->|all| v4(["C"])\n v0 --> v1';
  const rows = ["W:A (x)", "W:A (y)", "W:B (y)", "W:B (z)", "W:C (1)"].map((name) => `${name},CACHED,1s`);
  const { ids, graph } = load({ g: chart, t: trace(...rows) }, { scaling: "t" });
  assert.equal(
    [...graph.edges()].map((edge) => edge.map((task) => ids[task].slice(2)).join(">")),
    ["A (y)>B (y)", "A (x)>B (z)", "A (y)>B (z)", "B (y)>C (1)", "B (z)>C (1)"],
  );
});

test("renaming or reordering columns gives the same instance or a refusal", () => {
  const COLUMNS = [
    [
      ["id", "Task", "job_id", "NAME", "what"],
      ["a", "b", "c"],
    ],
    [
      ["time", "Runtime (s)", "duration", "s", "cost", "how long"],
      ["3", "5", "8"],
    ],
    [
      ["predecessors", "depends_on", "Parents", "after", "links"],
      ["", "a", "a b"],
    ],
    [
      ["threads", "cores", "NP", "num_cpus"],
      ["2", "1", "4"],
    ],
    [
      ["release", "arrival_time", "Submit"],
      ["1", "0", "2"],
    ],
  ];
  const textOf = (columns) =>
    [0, 1, 2, 3].map((row) => columns.map(([name, cells]) => [name, ...cells][row]).join()).join("\n");
  const expected = hashTasks(load({ t: textOf(COLUMNS.map(([names, cells]) => [names[0], cells])) }).on(4));
  const renamed = fc.tuple(...COLUMNS.map(([names, cells]) => fc.constantFrom(...names).map((name) => [name, cells])));
  let accepted = 0;
  return forAll(
    renamed.chain((columns) => fc.shuffledSubarray(columns, { minLength: 5 })),
    400,
    (columns) => {
      try {
        assert.is(hashTasks(load({ t: textOf(columns) }).on(4)), expected, textOf(columns));
        accepted++;
      } catch (error) {
        assert.is(error.name, "InputError", error.message);
      }
    },
  ).then(() => assert.ok(accepted > 200, String(accepted)));
});

const FIELD = join(process.env.ALLOT_SAMPLES ?? join(ROOT, "../shared/samples"), "../field-samples");
const withSamples = needing(test, existsSync(FIELD), "folder of public samples");
const sample = (file, options = {}) => readWorkflow(join(FIELD, file), options, () => {}).workflow;
const figuresOf = ({ graph, recorded }) => [graph.size, graph.edgeCount, sum(recorded), criticalPath(graph, recorded)];

withSamples("public measurements and workloads read as expected", async () => {
  for (const row of readCsv(FIELD, "expected.csv")) {
    if (row.note.startsWith("Refused")) await refuses(() => sample(row.file), /beyond Allot's model|did not complete/);
    if (row.tasks === "") continue;
    const workflow = sample(row.file);
    assert.is(workflow.isUntimed, row.total_time === "", row.file);
    figuresOf(workflow).forEach((figure, i) => close(figure, Number(Object.values(row)[i + 1]), 1e-9, row.file));
  }
  for (const [graph, scaling, figures] of [
    ["snakemake-pair/rulegraph.dot", "snakemake-pair/benchmarks", [46, 89, 18782.1608, 17680.7049]],
    ["nextflow-pair/variants-dag.dot", "nextflow-pair/variants-trace.txt", [16, 21, 16.136, 13.302]],
    ["nextflow-pair/rnaseq-dag.html", "nextflow-pair/rnaseq-trace.txt", [32, 56, 4375.6, 889.6]],
  ]) {
    figuresOf(sample(graph, { scaling: join(FIELD, scaling) })).forEach((figure, i) =>
      close(figure, figures[i], 1e-7, graph),
    );
  }
  for (const [file, options, task, size, time] of [
    ["snakemake-benchmark/a_vs_a_1000_t{threads}.txt", {}, 0, 16, 329.2121],
    ["snakemake-extended/bench_shell.tsv", {}, 0, 2, 10.00435],
    ["snakemake-extended/bench_shell.jsonl", {}, 0, 1, 10.0037],
    ["hyperfine/parameter-scan.csv", {}, 0, 4, 3.5235],
    ["hyperfine/named-commands.csv", {}, 0, 256, 34.0251],
    ["google-benchmark/thread-argument.json", { columns: "processors=argument" }, 0, 12, 0.019855],
    ["google-benchmark/matmul-repetitions.json", { columns: "processors=argument" }, "matmul_omp", 2, 2.667837],
    ["speedup-table/time-and-speedup.csv", {}, 0, 8, 1056.154],
    ["speedup-table/wide.csv", { columns: "speedup=sizes", time: 1 }, "200.0000000000", 8, 0.7319],
  ]) {
    const instance = readInstance(join(FIELD, file), { ...options, processors: 256, onWarning() {} });
    close(instance.time(task && instance.ids.indexOf(task), size), time, 1e-4, file);
  }
});

withSamples("optimal proves the published optima of PSPLIB and Patterson", async () => {
  for (const folder of ["psplib", "patterson"]) {
    for (const { file, optimum } of readCsv(FIELD, folder, "optima.csv")) {
      const { makespan, proven } = await simulate(readInstance(join(FIELD, folder, file)), "optimal");
      assert.equal([makespan, proven], [Number(optimum), true], file);
    }
  }
});

test.run();

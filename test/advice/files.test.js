// A graph with its measurements, as the pipeline that advice is made from.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { pipelineOfFiles } from "#dist/advice/sources/files";
import { benchmark, dag, lines, written } from "../support/joining.js";

const pipelineOf = (files, options) => pipelineOfFiles(...written(files, options).args);
const plain = (value) => JSON.parse(JSON.stringify(value));
const pairsOf = ({ timings }) => timings.map(({ threads, time }) => [threads, time]);

test("each job has its own timings, and a sampled peak is no demand", () => {
  const files = {
    "dag.dot": dag("align sample=A", "align sample=B"),
    ...{ "b/align/A.tsv": benchmark(100, 350, 2), "b/align/gone.tsv": benchmark(50, 180, 9) },
  };
  const { engine, jobs, otherTimings, run } = pipelineOf(files, { scaling: "b", measuredOn: 4 });
  assert.equal([engine, run], ["snakemake", undefined]);
  assert.equal(plain(jobs), [
    { id: "0", rule: "align", threads: 4, timings: [{ threads: 4, time: 100, cpu: 350, peakMemory: 2 }] },
    { id: "1", rule: "align", threads: 4, timings: [] },
  ]);
  assert.equal(plain(otherTimings.get("align")), [[{ threads: 4, time: 50, cpu: 180, peakMemory: 9 }]]);
});

test("a graph's own tables, laws, demands and machine carry over", () => {
  const tasks = [
    { id: "table", times: { 2: 9, 8: 4 }, memory: 500, resources: { gpu: 1 } },
    { id: "law", time: 12, law: { type: "amdahl", s: 0.5 }, release: 3 },
  ];
  const { jobs, limits, unseen } = pipelineOf({ "i.json": { tasks, memory: 2000, resources: { gpu: 2 } } });
  assert.equal(pairsOf(jobs[0]), [
    [2, 9],
    [8, 4],
  ]);
  assert.equal(
    [jobs[0].threads, jobs[0].demands, limits],
    [undefined, { gpu: 1, memory: 500 }, { gpu: 2, memory: 2000 }],
  );
  assert.equal([pairsOf(jobs[1]), jobs[1].timings[0].law.at(2)], [[[1, 12]], 0.75]);
  assert.equal(unseen, ["The advice leaves out the tasks' release times and allowed sizes."]);
});

test("speedups scale each task's own time", () => {
  const tasks = [10, 40].map((time) => ({ id: `t${time}`, kind: "fit", time }));
  const table = lines("kind,threads,speedup", "fit,1,1", "fit,4,2");
  const { jobs, otherTimings } = pipelineOf({ "i.json": { tasks }, "s.csv": table }, { scaling: "s.csv" });
  assert.equal(
    [jobs.map(pairsOf), otherTimings.size],
    [
      [
        [
          [1, 10],
          [4, 5],
        ],
        [
          [1, 40],
          [4, 20],
        ],
      ],
      0,
    ],
  );
});

const HEADER = "task_id\thash\tname\tstatus\tsubmit\tduration\trealtime\tcpus\tpeak_rss";
const traceOn = (day, cpus, seconds) =>
  lines(
    HEADER,
    `1\ta\tRNA:ALIGN (A)\tCOMPLETED\t2024-01-0${day} 10:00:00.000\t${seconds}s\t${seconds}s\t${cpus}\t1 GB`,
  );

test("of two traces, the later is the recorded run", () => {
  const files = {
    "dag.dot": 'digraph { p0 [label="ALIGN"] }',
    "new.txt": traceOn(2, 8, 30),
    "old.txt": traceOn(1, 4, 50),
  };
  for (const scaling of [
    ["new.txt", "old.txt"],
    ["old.txt", "new.txt"],
  ]) {
    const { engine, jobs, run, rules } = pipelineOf(files, { scaling });
    const [{ rule, threads, span, demands }] = jobs;
    assert.equal([engine, rule, rules.get(rule).fullName], ["nextflow", "ALIGN", "RNA:ALIGN"]);
    assert.equal(
      [pairsOf(jobs[0]), threads, span.ended - span.started, demands],
      [
        [
          [8, 30],
          [4, 50],
        ],
        8,
        30,
        undefined,
      ],
    );
    assert.match(run.file, /new\.txt$/);
  }
});

test("a trace alone keeps its peaks as peaks", () => {
  const { jobs, run } = pipelineOf({ "t.txt": traceOn(1, 4, 50) });
  assert.equal([jobs[0].timings[0].peakMemory, jobs[0].demands], [1024, undefined]);
  assert.match(run.file, /t\.txt$/);
});

test("a last rule is a target only by a whole word of its name", () => {
  const files = { "dag.dot": dag("align", "call", "install", "all", "all_plots"), "b/align.tsv": benchmark(9) };
  assert.equal([...pipelineOf(files, { scaling: "b" }).rules.keys()], ["all", "all_plots"]);
});

test.run();

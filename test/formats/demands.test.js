// GPUs, other named resources and failures, as each format states them.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gpusInList, gpusInOptions } from "#dist/formats/fields/slurm";
import { readWorkflow } from "#dist/formats/read";
import { allot, allotOk, refuses, scratch } from "../support/helpers.js";

/** The first of the files, with the others as its measurements or its edges. */
function readFiles(files, options = {}) {
  const dir = scratch(files);
  const warnings = [];
  const paths = Object.keys(files).map((name) => join(dir, name));
  const more = paths[1]?.endsWith("edges.csv") ? { edges: paths[1] } : { scaling: paths.slice(1) };
  const { workflow, account } = readWorkflow(paths[0], { ...more, ...options }, (text) => warnings.push(text));
  const needs = (name) => workflow.ids.map((_, task) => workflow.limits?.resources?.[task]?.[name]?.base ?? 0);
  return { workflow, account, needs, gpus: needs("gpu"), warnings: warnings.join("\n") };
}

const lines = (...rows) => rows.join("\n");
const readTable = (...rows) => readFiles({ "t.csv": lines(...rows) });
const tabbed = (...rows) => lines(...rows.map((row) => row.join("\t")));

const SNAKEMAKE = ["s", "h:m:s", "rule_name", "threads", "resources"];
const snakemake = (...dicts) => tabbed(SNAKEMAKE, ...dicts.map((dict, i) => [9, "0:00:09", `r${i}`, 1, dict]));
const sacct = (columns, ...rows) =>
  lines(`JobID|Elapsed|AllocCPUS|${columns}`, ...rows.map((row, index) => `${index + 1}|00:09|1|${row}`));

/** In each, the first task needs two GPUs and the second none. The last entry is the field that says so. */
const SPELLINGS = [
  ["t.csv", lines("id,time,gpus", "a,9,2", "b,9,0"), "gpus"],
  ["t.csv", lines("id;p1;p2;Num_GPUs", "a;9,5;5;2,00", "b;9;5;"), "Num_GPUs"],
  ["t.csv", lines("id,threads,time,ngpus", "a,1,9,1", "a,2,5,2", "b,1,9,0"), "ngpus"],
  ["t.csv", lines("id,depends_on,gpu", "a,,2", "b,a,-"), "gpu"],
  ["t.csv", lines("id,time,gres,nodes", "a,9,gpu:a100:1,2", "b,9,tmp:10G,1"), "gres"],
  ["t.csv", lines("id,time,gpu,gpu_count,gpus_requested", "a,9,A100,2,4", "b,9,none,0,1"), "gpu_count, gpus_requested"],
  ["g.dot", "digraph { a [time=9, gpus=2]; b [time=9]; a -> b }", "gpus"],
  ["g.gml", "graph [ directed 1 node [ id 1 time 9 gpu 2 ] node [ id 2 time 9 ] edge [ source 1 target 2 ] ]", "gpu"],
  [
    "g.graphml",
    `<graphml><key id="k" for="node" attr.name="nGPU"><default>0</default></key><graph edgedefault="directed">
      <node id="a"><data key="k">2</data></node><node id="b"/><edge source="a" target="b"/></graph></graphml>`,
    "nGPU",
  ],
  [
    "g.yaml",
    lines("nodes:", "- {id: a, time: 9, resources: {gpu: 2}}", "- {id: b, time: 9}", "links: []"),
    "resources.gpu",
  ],
  [
    "w.json",
    {
      workflow: {
        specification: { tasks: [{ id: "a" }, { id: "b" }] },
        execution: {
          tasks: [
            { id: "a", runtimeInSeconds: 9, gpuCount: 2 },
            { id: "b", runtimeInSeconds: 9, avgGPU: 80 },
          ],
        },
      },
    },
    "gpuCount",
  ],
  [
    "p.yml",
    lines(
      'pegasus: "5.0"',
      "transformationCatalog: {transformations: [{name: x, profiles: {pegasus: {runtime: 9, gpus: '2'}}}]}",
      "jobs: [{id: a, name: x}, {id: b, name: x, profiles: {condor: {request_gpus: 0}}}]",
    ),
    "gpus, request_gpus",
  ],
  [
    "p.dax",
    `<adag><executable name="x"><profile namespace="condor" key="request_gpus">2</profile></executable>
      <job id="a" name="x" runtime="9" memory="5"/>
      <job id="b" name="y" runtime="9"><profile namespace="env" key="GPUS">3</profile></job></adag>`,
    "request_gpus",
  ],
  [
    "d.yaml",
    lines("tasks:", "- {name: a, flops: 9, gpus: 2, outputs: []}", "- {name: b, flops: 9, outputs: []}"),
    "gpus",
  ],
  [
    "b.json",
    {
      nb_res: 2,
      jobs: [
        { id: "a", res: 1, subtime: 0, profile: "p", extra_data: { gpus: 2 } },
        { id: "b", res: 1, subtime: 0, profile: "p", extra_data: "" },
      ],
      profiles: { p: { type: "delay", delay: 9 } },
    },
    "gpus",
  ],
  ["m.json", { machines: 1, jobs: [{ processingTimes: [9], gpus: 2 }, { processingTimes: [9] }] }, "gpus"],
  ["s.txt", sacct("AllocTRES", "cpu=1,gres/gpu:a100=2,gres/gpu=2,node=1", "cpu=1,gres/gpuutil=7"), "AllocTRES"],
  ["s.txt", sacct("ReqTRES|AllocTRES", "gres/gpu=1|gres/gpu=2", "cpu=1|cpu=1"), "ReqTRES, AllocTRES"],
  ["s.txt", sacct("AllocTRES|ReqGRES|NNodes", "cpu=1|gpu:1|2", "cpu=1||1"), "ReqGRES"],
  ["s.txt", sacct("AllocGRES|NNodes|Comment", "gpu:2|2|", '|1|{"ngpu": 1}'), "AllocGRES"],
  ["s.tsv", snakemake("{'_nodes': 1, 'gpu': 2, 'mem_mb': 60}", "{'gpu_model': 'tesla', 'gpu_mem': 4}"), "gpu"],
  ["s.tsv", snakemake("{'nvidia_gpu': 2}", "{}"), "nvidia_gpu"],
  ["s.tsv", snakemake(`{'slurm_extra': "'--gres=gpu:1'", 'nodes': 2}`, "{'slurm_extra': '--qos=gpu'}"), "slurm_extra"],
  [
    "s.jsonl",
    lines(
      ...[{ gres: "gpu:tesla:2" }, {}].map((resources, index) =>
        JSON.stringify({ s: 9, "h:m:s": "0:00:09", rule_name: `r${index}`, resources }),
      ),
    ),
    "gres",
  ],
  [
    "trace.txt",
    tabbed(
      ["name", "status", "realtime", "accelerator", "accelerator_type"],
      ["A", "COMPLETED", "9s", 2, "nvidia-tesla-t4"],
      ["B", "COMPLETED", "9s", "-", "-"],
    ),
    "accelerator",
  ],
  [
    "h.json",
    { results: [2, 0].map((gpus) => ({ command: `x ${gpus}`, mean: 9, parameters: { threads: "1", gpus } })) },
    "gpus",
  ],
  [
    "b.json",
    { context: {}, benchmarks: [2, 0].map((gpus) => ({ name: `x/gpus:${gpus}/threads:1`, real_time: 9 })) },
    "gpus",
  ],
];

test("every format that can state GPUs gives them, and accounts for the field", () => {
  for (const [name, content, field] of SPELLINGS) {
    const { gpus, account, warnings } = readFiles({ [name]: content });
    const message = `${JSON.stringify(content)} ${warnings}`;
    assert.equal([gpus, account.used.gpu], [[2, 0], field], message);
    assert.not.ok(account.ignored.includes(field), message);
  }
});

test("Slurm's lists and options", () => {
  for (const [list, onTwoNodes] of Object.entries({
    gpu: 2,
    "gpu:3": 6,
    "gpu:a100": 2,
    "gpu:2080:3": 6,
    "gpu:k80:1(IDX:0,2),gpu:p100:2,mic:4": 6,
    "gres:gpu:1g.5gb:3": 6,
    "PER_NODE:gpu:3": 6,
    "PER_JOB:gpu:3": 3,
    "gres/gpu:a100=2,gres/gpu:v100=1": 3,
    "gres/gpu:a100=2,gres/gpu=3": 3,
    "cpu=8,gres/gpumem=40G,gres/gpuutil=90": undefined,
    "cpu=8,gres/gpu=1+": NaN,
  })) {
    assert.ok(Object.is(gpusInList(list, 2), onTwoNodes), list);
  }
  for (const [options, onTwoNodes] of Object.entries({
    "--gpus=3": 3,
    "'-G a100:3 --qos=long'": 3,
    "--gpus-per-node=a100:3": 6,
    "--gres gpu:3": 6,
    "--mem-per-gpu=4 --partition=gpu": undefined,
  })) {
    assert.is(gpusInOptions(options, 2), onTwoNodes, options);
  }
});

test("what was measured of a GPU is no demand, and is reported as left out", () => {
  for (const name of ["gpu_util", "gpu_mem", "gpu_id", "gpu_time", "GPU (%)", "%gpu", "gpu [MB]", "GPU (s)"]) {
    const { workflow, warnings } = readTable(`id,time,${name}`, "a,9,2", "b,9,1");
    assert.is(workflow.limits, undefined, name);
    assert.match(warnings, `ignored "${name}", which may limit`);
  }
  for (const value of ["A100", "12.5", "-1"]) {
    const { workflow, warnings } = readTable("id,time,gpu", "a,9,2", `b,9,${value}`);
    assert.is(workflow.limits, undefined, value);
    assert.match(warnings, `took no demand from "gpu", since "${value}" is not an amount`);
  }
  assert.equal(readTable("id,time,gpu", "a,9,0.5", "b,9,TRUE", "c,9,no").gpus, [0.5, 1, 0]);
  assert.is(readTable("id,time,gpus", "a,9,0").workflow.limits, undefined);
  const cut = readFiles({ "s.txt": sacct("AllocTRES|Deadline", "billing=8+|100") });
  assert.match(cut.warnings, /line 2: took no demand from "AllocTRES", since "billing=8\+" is cut short/);
  assert.match(cut.warnings, 'ignored "Deadline", which may limit');
});

test("--columns says which field has the GPUs, or that they are the processors", async () => {
  const files = { "t.csv": lines("id,time,gpus,cards,cards (%)", "a,9,1,3,80", "b,9,2,0,70") };
  assert.equal(readFiles(files, { columns: "gpu=cards" }).gpus, [3, 0]);
  const { workflow } = readFiles(files, { columns: "processors=gpus" });
  assert.equal([workflow.cores, workflow.limits], [[1, 2], undefined]);
  const wrong = { "t.csv": lines("id,time,cards", "a,9,1", "b,9,two") };
  await refuses(() => readFiles(wrong, { columns: "gpu=cards" }), /t.csv: line 3: cards is "two", which is no count/);
  await refuses(() => readFiles(wrong, { columns: "gpu=card" }), /no task has the attribute "card"/);
});

test("a table names any resource, and states failures if the user says so", async () => {
  const { needs, account } = readTable(
    "id,time,resources.R1,resources.licence,resources.tmpdir",
    "a,9,2.5,,/tmp",
    "b,9,0,1,/tmp",
  );
  assert.equal([needs("R1"), needs("licence")].flat(), [2.5, 0, 0, 1]);
  assert.equal([account.used["resources.R1"], account.ignored], ["resources.R1", ["resources.tmpdir"]]);

  for (const rows of [
    ["id,time,failures", "a,9,2"],
    ["from,to,failures", "a,b,1"],
  ]) {
    const found = readTable(...rows);
    assert.is(found.workflow.limits, undefined);
    assert.match(found.warnings, 'ignored "failures", which may limit');
  }
  const table = { "t.csv": lines("id,time,failures", "a,9,2", "b,9,") };
  assert.equal(readFiles(table, { columns: "failures=failures" }).workflow.limits.failures, [2, undefined]);
  const graph = { "g.dot": "digraph { a [time=9, failures=2] }" };
  assert.match(readFiles(graph).warnings, 'ignored "failures", which may limit');
  assert.equal(readFiles(graph, { columns: "failures=failures" }).workflow.limits.failures, [2]);
  const wrong = { "t.csv": lines("id,time,retries", "a,9,1.5") };
  await refuses(() => readFiles(wrong, { columns: "failures=retries" }), /line 2: retries/);
});

test("only a field that no other role wants becomes a demand", async () => {
  for (const name of ["resources.runtime", "failures", "resources.memory"]) {
    const dot = `digraph { a ["${name}"=30]; b ["${name}"=50]; a -> b }`;
    for (const { workflow } of [readTable(`id,${name},parents`, "a,30,", "b,50,a"), readFiles({ "g.dot": dot })]) {
      assert.equal([[...workflow.recorded], workflow.limits], [[30, 50], undefined], name);
    }
  }
  assert.equal(readTable("resources.name,time", "x,9").workflow.ids, ["x"]);
  for (const name of ["resources.runtime", "gpus"]) {
    const files = { "t.csv": lines(`id,input_mb,${name},parents`, "a,700,3,", "b,900,5,a") };
    await refuses(() => readFiles(files), /the time could be any of "input_mb", /);
    assert.equal(readFiles(files, { columns: `gpu=${name}` }).gpus, [3, 5]);
  }
  await refuses(() => readTable("id,time,gpus", "1,9,", "2,9,1"), /"gpus" could name the tasks before/);
  await refuses(() => readTable("id,gpus,time,host", "a,1,9,x", "a,2,5,x"), /kind=id,processors=gpus/);

  const mixed = readTable("id;time;gpus", "a;1.250;0,5", "b;2;1");
  assert.equal([...mixed.workflow.recorded, ...mixed.gpus], [1.25, 2, 0.5, 1]);
  assert.equal(readTable("id;time;resources.disk", "a;1,5;1.250").needs("disk"), [1250]);
});

test("what lies within a node's resources is no time, and is its memory only on request", () => {
  const resources = { runtime: 20, memory: "4G" };
  assert.ok(readFiles({ "g.json": { nodes: [{ id: "a", resources }], links: [] } }).workflow.isUntimed);
  for (const files of [
    { "g.json": { nodes: [{ id: "a", time: 3, resources }], links: [] } },
    { "t.csv": lines("id,time,resources.memory", "a,3,4G") },
  ]) {
    const { workflow, warnings } = readFiles(files);
    assert.is(workflow.limits?.memory, undefined);
    assert.match(warnings, "may limit the real schedule; --columns memory=resources.memory");
    assert.is(readFiles(files, { columns: "memory=resources.memory" }).workflow.limits.memory[0].base, 4096);
  }
});

test("a row of totals has no say in which columns are demands", () => {
  const rows = ["id,time,gpus", "a,10,1", "b,10,0.5", "c,10,1"];
  assert.equal(readTable(...rows, "Total,30,2.5").gpus, [1, 0.5, 1]);
  assert.equal(readTable(...rows, "Total,30,see above").gpus, [1, 0.5, 1]);
  assert.equal(readTable("id,time,gpus", "a,10,", "b,10,", "sum,3,2").gpus, [0, 0, 2]);
});

test("--columns names the field of any resource, and the warning says so", async () => {
  const files = { "t.csv": lines("id,time,Licences,RAM used,cards", "a,9,2,1G,1", "b,9,,2G,0") };
  assert.match(readFiles(files).warnings, /ignored "Licences", .* give --columns resources.NAME=Licences/);
  const columns = "resources.sw/licence=licences,resources.memory=RAM used, resources.gpu=cards";
  const { needs, gpus, workflow, account } = readFiles(files, { columns });
  assert.equal([...needs("sw/licence"), ...gpus, workflow.limits.memory[1].base], [2, 0, 1, 0, 2048]);
  assert.equal([account.used["resources.sw/licence"], account.ignored], ["Licences", []]);
  const graph = { "g.dot": "digraph { a [foo=9, seats=2] }" };
  assert.equal(readFiles(graph, { columns: { "resources.licence": "seats" } }).needs("licence"), [2]);
  await refuses(() => readFiles(files, { columns: "resources.x=RAM used" }), /line 2: RAM used is "1G", which is no/);
  await refuses(() => readFiles(files, { columns: "resources.processors=cards" }), /cannot name a resource/);
});

test("the rows of one task must agree on its failures, and their largest demand counts", async () => {
  const columns = "failures=retries";
  for (const [header, first, second] of [
    ["id,threads,time", "a,1,3", "a,2,2"],
    ["id,time,parent", "a,3,b", "a,3,c"],
    ["id,depends_on", "a,b", "a,c"],
  ]) {
    const others = ["b", "c"].map((id) =>
      header.includes("threads") ? `${id},1,1` : header.includes("time") ? `${id},1` : `${id},`,
    );
    const table = (one, two) => ({
      "t.csv": lines(`${header},retries,gpus`, `${first},${one},1`, `${second},${two},2`, ...others),
    });
    await refuses(() => readFiles(table(0, 2), { columns }), /line 3: 2 failures, but line 2 has 0 for the same task/);
    for (const one of [2, ""]) {
      const { workflow, gpus } = readFiles(table(one, 2), { columns });
      assert.equal([workflow.limits.failures[0], gpus[0]], [2, 2], header);
    }
  }
  await refuses(
    () => readFiles({ "s.txt": sacct("NNodes", "2") }, { columns: "failures=NNodes" }),
    /in the format sacct, "NNodes" cannot be given the role failures/,
  );
});

test("a row that is an edge has no demands, and runs on other counts of GPUs are no repeats", async () => {
  const { workflow, account } = readFiles({
    "t.csv": lines("id,time", "a,9", "b,9"),
    "edges.csv": lines("task,depends_on,gpus", "b,a,1"),
  });
  assert.equal([workflow.limits, account.ignored], [undefined, ["gpus"]]);
  assert.match(readTable("parent,child,gpus", "a,b,1").warnings, 'ignored "gpus", which may limit');
  const rows = ["a,1,1,9", "a,1,2,5", "a,2,1,8", "a,2,2,4"];
  await refuses(() => readTable("id,threads,gpus,time", ...rows), /differ in "gpus"/);
});

test("a task without a row takes the failures of its kind only if all its jobs agree", () => {
  const tasks = ["x", "y"].map((id) => ({ id, kind: "align" }));
  const failuresWith = (first, second) => {
    const table = lines("id,kind,time,failures", `a1,align,10,${first}`, `a2,align,10,${second}`);
    return readFiles({ "i.json": { tasks }, "m.csv": table }, { columns: "failures=failures" }).workflow.limits
      ?.failures;
  };
  assert.equal(
    [failuresWith(3, 3), failuresWith(3, ""), failuresWith("", 3), failuresWith(3, 0)],
    [[3, 3], undefined, undefined, undefined],
  );
});

test("a job of that kind counts even if it is a task's own, or has no time", () => {
  const tasks = ["x", "y"].map((id) => ({ id, kind: "align" }));
  const failuresOfY = (row) => {
    const files = { "i.json": { tasks }, "m.csv": lines("id,kind,time,failures", "a1,align,10,3", row) };
    return readFiles(files, { columns: "failures=failures" }).workflow.limits?.failures?.[1];
  };
  const rows = ["x,align,10,3", "a2,align,,3", "x,align,10,0", "x,,10,2", "a2,align,,0"];
  assert.equal(rows.map(failuresOfY), [3, 3, undefined, undefined, undefined]);
});

test("a row for the kind itself outweighs its jobs, and a row without a time still counts", () => {
  const tasks = ["x", "y"].map((id) => ({ id, kind: "align" }));
  const read = (...rows) => {
    const files = { "i.json": { tasks }, "m.csv": lines("id,kind,time,failures", ...rows) };
    return readFiles(files, { columns: "failures=failures" });
  };
  for (const other of ["x,align,14,", "x,align,14,0", "a1,align,14,2"]) {
    assert.is(read(other, "align,align,10,1").workflow.limits.failures[1], 1, other);
  }
  assert.equal(read("a1,align,10,3", "y,align,,2").workflow.limits.failures, [undefined, 2]);
});

test("measurements add their demands to a graph's own, and take none away", () => {
  const tasks = [
    { id: "a", kind: "r0", time: 1, resources: { gpu: 1, licence: 1 }, failures: 2 },
    { id: "b", kind: "r1", time: 1, resources: { licence: 3 } },
  ];
  const { gpus, needs, workflow } = readFiles({ "i.json": { tasks }, "s.tsv": snakemake("{'gpu': 4}", "{'gpu': 2}") });
  assert.equal([...gpus, ...needs("licence"), ...workflow.limits.failures], [1, 2, 1, 3, 2, undefined]);
});

test("GPUs change a schedule only under a limit, and inspect and advise say what became of them", () => {
  const dir = scratch({
    "t.csv": lines("id,p1,p2,gpus,resources.licence,failures", "a,4,4,1,1,0", "b,3,3,1,0,1"),
    "plain.csv": lines("id,p1,p2", "a,4,2", "b,3,2"),
    "rate.json": { failureRate: 0.05, tasks: [{ id: "a", times: [4, 2] }] },
    "gpus.csv": lines("id,p1,p2,gpus", "a,4,2,1", "b,3,2,1"),
  });
  const file = ["t.csv", "--columns", "failures=failures"];
  const makespan = (...flags) => JSON.parse(allotOk(dir, "solve", ...file, "--json", ...flags)).makespan;
  assert.equal([makespan(), makespan("--resources", "gpu=1")], [6, 10]);
  assert.match(allot(dir, "solve", "t.csv").stderr, /no limit on "gpu", which is needed by 2 tasks/);
  assert.match(allotOk(dir, "inspect", ...file), /limits +gpu of 2 tasks, licence of 1 task, failures of 2 tasks\n/);
  const { used, limits } = JSON.parse(allotOk(dir, "inspect", ...file, "--json"));
  assert.equal([used.gpu, used.failures, limits.resources], ["gpus", "failures", { gpu: 2, licence: 1 }]);

  const advice = (file) => JSON.parse(allotOk(dir, "advise", file, "-m", 2, "--json"));
  const withGpus = advice("gpus.csv");
  assert.equal({ ...withGpus, caveats: [] }, { ...advice("plain.csv"), caveats: [] });
  assert.match(withGpus.caveats.join(), '"gpu"');
  const withRate = allot(dir, "advise", "rate.json", "-m", 2, "--json");
  for (const text of [withRate.stdout, withRate.stderr]) assert.match(text, "advice leaves out the failure rate");
});

test.run();

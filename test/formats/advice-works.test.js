// Advice in a message works: each flag that is suggested is followed, and must lead on to an instance.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { flagMessagesIn } from "../support/flag-messages.js";
import { followAdvice, suggestionsIn } from "../support/following.js";

const table = (text, more) => ({ files: { "t.csv": text }, ...more });
const file = (name, content, more) => ({ files: { [name]: content }, ...more });
const timeIn = (field) => ({ fill: { "--time-attribute": field } });
/** A warning comes only from a file that is read, and so needs a machine. */
const warned = (warning, { args = [], ...rest }) => ({ ...rest, args: ["-m", "4", ...args], warning });

const TABLES = [
  table("id,time\na,1"),
  table("id,cost,weight\na,1,2\nb,3,4", timeIn("cost")),
  table("id,threads,cores,time\na,1,2,5\nb,2,4,3"),
  table("id,threads,seq_time,speedup\na,1,8,1\na,2,8,1.9"),
  table("id,from,to,time\ne1,a,b,3\ne2,b,c,4"),
  table("colour,it's a name,time\nred,x,3\nblue,y,4"),
  table("n,time\n1,8\n2,5"),
  table("id,time,link\na,1,\nb,2,a"),
  table("id,link\na,b\nb,c"),
  table("id,p1,p2\na,1,1.9\nb,1,1.5"),
  table("a,1,2,4\nb,9,5,3\nc,8,4,2"),
  table("Aufgabe,Ort,Laufzeit\na,x,3\nb,y,4"),
  table("a,b\nb,c"),
  table("1,2\n2,3"),
  table("a,1,9\na,2,5\nb,1,4"),
  table("id,time\na,1\na,2"),
  table("id,level,time\na,1,9\na,2,5"),
  table("id,threads,size,time\na,1,10,9\na,1,20,18"),
  table("id,threads,size,mode,time\na,1,10,x,9\na,1,20,x,18\na,1,20,y,17"),
  table("id,arrival\na,1\nb,2", { fill: { "--columns": "time=arrival" } }),
  { files: { "t.csv": "id,time\na,1\nb,2", "e.csv": "left,right\na,b" }, args: ["--edges", "e.csv"] },
  warned(/different tasks/, table("rule,sample,threads,time\nalign,A,1,9\nalign,B,1,5")),
  warned(/"failures"/, table("id,time,failures\na,1,2")),
  warned(/"licences"/, table("id,time,licences\na,1,2", { fill: { NAME: "licence" } })),
  warned(/not used/, table("id,time\na,1", { args: ["--time", "5"] })),
];

const tgff = (...tables) => `@GRAPH 0 {\nTASK a TYPE 0\n}\n@GRAPH 1 {\nTASK b TYPE 0\n}\n${tables.join("")}`;
const tgffTable = (number, valid) => `@PE ${number} {\n# type valid exec_time\n0 ${valid} 5\n}\n`;

const GRAPHS = [
  file("g.dot", "digraph { a -> b }"),
  file("g.dot", "digraph { a [cost=1, weight=2] }", timeIn("cost")),
  file("g.mmd", "flowchart TB\na --> b"),
  file("g.gml", "graph [ directed 1 node [ id 1 x1 3 x2 4 ] ]", timeIn("x1")),
  file("g.graphml", '<graphml><graph edgedefault="directed"><node id="a"/></graph></graphml>'),
  file("g.dax", '<adag><job id="a"/></adag>'),
  file("g.json", { tasks: [{ id: "a" }] }),
  file("g.json", { processors: 2, tasks: [{ id: "a", time: 1, sizes: [4] }] }),
  file("g.json", { workflow: { tasks: [{ name: "a" }] } }),
  file("g.json", { pegasus: "5.0", jobs: [{ id: "a" }] }),
  file("g.json", { edges: [{ u: 0, v: 1 }] }),
  file("g.json", { jobs: [{ type: "rigid", num_nodes: 16, application_model: "m.json" }] }),
  file("g.tgff", tgff(tgffTable(0, 0), tgffTable(1, 0), tgffTable(2, 1))),
  warned(/first task graph/, file("g.tgff", tgff(tgffTable(0, 1)), { fill: { "--task-graph": "1" } })),
  warned(/first table/, file("g.tgff", tgff(tgffTable(0, 1), tgffTable(1, 1)), { fill: { "--time-table": "1" } })),
  warned(/took the times/, file("g.dot", "digraph { a [time=1, cost=2] }", timeIn("cost"))),
  warned(
    /names other tasks/,
    file("g.json", [
      { id: "a", time: 1 },
      { id: "b", time: 1, inputs: ["a"] },
    ]),
  ),
];

const swf = (...sizes) =>
  ["; MaxProcs: 4", ...sizes.map((size, id) => `${id + 1} 0 -1 9 ${size} ${"-1 ".repeat(13)}`)].join("\n");
const batsim = (...profiles) => ({
  nb_res: 2,
  jobs: profiles.map((_, id) => ({ id, res: 2, walltime: 40, profile: id })),
  profiles: { ...profiles },
});
const COMPUTING = { type: "parallel_homogeneous", cpu: 5e9, com: 0 };

const LOGS = [
  file("a.swf", swf(2, 4, 6), { args: ["-m", "2"] }),
  file("a.swf", swf(16, 32, 2)),
  warned(/wider than/, file("a.swf", swf(2, 4, 6))),
  file("a.json", batsim(COMPUTING)),
  file("a.json", batsim({ type: "smpi", trace: "t.txt" })),
  warned(/missing time/, file("a.json", batsim(COMPUTING, { type: "delay", delay: 3 }))),
  file("a.rcp", "2 1\n4\n3 2 1 2\n4 5 0\n"),
];

const hyperfine = (...commands) => ({ results: commands.map((each) => ({ mean: 5, ...each })) });
const benchmarks = (...names) => ({
  context: {},
  benchmarks: names.map((name) => ({ name, iterations: 1, real_time: 5, cpu_time: 5, time_unit: "ms" })),
});
const SNAKEMAKE = "s\th:m:s\tmax_rss\n10\t0:00:10\t5";

const MEASUREMENTS = [
  file("h.json", hyperfine({ command: "run 1" }, { command: "run 2" })),
  file("h.json", hyperfine(...[1, 2].map((n) => ({ command: `run ${n}`, parameters: { x: `${n}` } })))),
  file("b.json", benchmarks("sort/8", "sort/64")),
  file("b.json", benchmarks("sort/8/1", "sort/8/2", "sort/64/1", "sort/64/2")),
  file("trace.txt", "task_id\thash\tname\tstatus\tduration\n1\tab/12\tALIGN (a)\tCOMPLETED\t5s"),
  file("b.tsv", "s\th:m:s\tmax_rss\tversion\n10\t0:00:10\t5\t1\n20\t0:00:20\t5\t2"),
  warned(/not stated/, file("b.tsv", SNAKEMAKE)),
];

/** The flags of a command reach its graph and its measurements alike. */
const joined = (content, more) => ({
  files: { "g.dot": 'digraph { 0 [label="ALIGN", time=1] }', "m.txt": content },
  args: ["--scaling", "m.txt"],
  ...more,
});

const JOINED = [
  joined("id,cost,weight\nALIGN,1,2", timeIn("cost")),
  joined("id,threads,cores,time\nALIGN,1,2,5"),
  joined("rule,threads,size,time\nALIGN,1,10,9\nALIGN,1,20,18"),
  joined("id,time\nALIGN,1\nALIGN,2"),
  joined("id,p1,p2\nALIGN,1,1.9"),
  joined("Aufgabe,Ort,Laufzeit\nALIGN,x,3"),
  joined("task_id\thash\tname\tstatus\tduration\n1\tab/12\tALIGN (a)\tCOMPLETED\t5s"),
  joined("s\th:m:s\trule\tversion\n10\t0:00:10\tALIGN\t1\n20\t0:00:20\tALIGN\t2"),
  warned(/not stated/, joined("s\th:m:s\trule\n10\t0:00:10\tALIGN")),
];

const CASES = [...TABLES, ...GRAPHS, ...LOGS, ...MEASUREMENTS, ...JOINED];
const met = [];

test("each flag that a message suggests leads on to an instance", () => {
  const faults = CASES.flatMap((each) => {
    const followed = followAdvice(each);
    met.push(...followed.messages);
    const suggests = followed.messages.some((message) => suggestionsIn(message).length > 0);
    return suggests ? followed.faults : [`no flag is suggested for ${JSON.stringify(each)}: ${followed.messages}`];
  });
  assert.equal(faults, []);
});

test("each message of the readers that names a flag has a case above", () => {
  const sources = flagMessagesIn(["src/formats", "src/workloads/coverage.ts"]);
  const isMet = ({ parts }) => met.some((message) => parts.every((part) => message.includes(part)));
  assert.ok(
    sources.some(({ parts }) => parts.join().includes("give -m")),
    "the search finds messages",
  );
  assert.equal(
    sources.filter((source) => !isMet(source)).map(({ place, parts }) => `${place} ${parts.join("…")}`),
    [],
  );
});

test("a table that is joined to a graph needs no --format, which would speak of the graph", () => {
  const { messages } = followAdvice(warned(/no header/, joined("ALIGN,1,9\nALIGN,2,5")));
  assert.match(messages.join(), "read as task, processors and time");
});

test("advice that does not help is noticed", () => {
  const useless = table("id,arrival\na,1", { fill: { "--columns": "id=id" } });
  assert.match(followAdvice(useless).faults.join(), "refused as before");
  const wrong = file("g.tgff", tgff(tgffTable(0, 1)), { fill: { "--task-graph": "7" } });
  assert.match(followAdvice(warned(/first task graph/, wrong)).faults.join(), "a dead end");
});

test("a flag's value is taken as a shell would", () => {
  const message = `choose with --columns 'id=it'\\''s, too' or -m 4; --scaling gives times, and --time 'uniform(1,9)'.`;
  assert.equal(suggestionsIn(message), [
    { flag: "--columns", value: "id=it's, too" },
    { flag: "-m", value: "4" },
    { flag: "--scaling" },
    { flag: "--time", value: "uniform(1,9)" },
  ]);
});

test.run();

// One graph in every format: tasks t0, t1, … with `times`, and `edges` as pairs of their numbers.
const each = (items, line, separator = "\n") => items.map(line).join(separator);

function neighbours({ times, edges }, side) {
  const lists = times.map(() => []);
  for (const edge of edges) lists[edge[1 - side]].push(edge[side]);
  return lists;
}
const parents = (graph) => neighbours(graph, 0);
const children = (graph) => neighbours(graph, 1);
const names = (tasks) => tasks.map((task) => `t${task}`);

export const SPELLINGS = {
  "own.json": ({ times, edges }) =>
    JSON.stringify({ tasks: times.map((time, i) => ({ id: `t${i}`, time })), edges: edges.map(names) }, null, 1),
  "weights.dot": ({ times, edges }) =>
    `digraph {\n${each(times, (time, i) => `t${i} [Weight=${time}];`)}\n${each(edges, ([a, b]) => `t${a} -> t${b} [Weight=7];`)}\n}\n`,
  "graph.gml": ({ times, edges }) =>
    `graph [\ndirected 1\n${each(times, (time, i) => `node [ id ${i} label "t${i}" graphics [ w 3 ] WCET ${time} ]`)}\n${each(edges, ([a, b]) => `edge [ source ${a} target ${b} time 9 ]`)}\n]\n`,
  "graph.graphml": ({ times, edges }) =>
    `<?xml version="1.0"?>\n<graphml><key id="d0" for="node" attr.name="runtime"><default>2</default></key>\n<graph edgedefault="directed">\n` +
    `${each(times, (time, i) => `<node id="t${i}">${time === 2 ? "" : `<data key="d0">${time}</data>`}</node>`)}\n${each(edges, ([a, b]) => `<edge source="t${a}" target="t${b}"/>`)}\n</graph></graphml>\n`,
  "graph.gxl": ({ times, edges }) =>
    `<!DOCTYPE gxl SYSTEM "gxl-1.0.dtd">\n<gxl><graph edgemode="directed">\n${each(times, (time, i) => `<node id="t${i}"><attr name="Weight"><float>${time}</float></attr></node>`)}\n` +
    `${each(edges, ([a, b]) => `<edge from="t${a}" to="t${b}"/>`)}\n</graph></gxl>\n`,
  "node-link.json": ({ times, edges }) =>
    JSON.stringify(
      {
        directed: true,
        nodes: times.map((weight, i) => ({ id: `t${i}`, weight })),
        links: edges.map(([a, b]) => ({ source: `t${a}`, target: `t${b}`, weight: 5 })),
      },
      null,
      1,
    ),
  "node-link.yaml": ({ times, edges }) =>
    `links:\n${each(edges, ([a, b]) => `- source: t${a}\n  target: t${b}`)}\nnodes:\n${each(times, (time, i) => `- id: t${i}\n  execution_time: ${time}`)}\n`,
  "saga.json": ({ times, edges }) =>
    JSON.stringify(
      {
        network: { nodes: [{ name: "host", speed: 2 }], edges: [] },
        task_graph: {
          tasks: times.map((cost, i) => ({ name: `t${i}`, cost })),
          dependencies: edges.map(([a, b]) => ({ source: `t${a}`, target: `t${b}`, size: 3 })),
        },
      },
      null,
      1,
    ),
  "wf.json": (graph) =>
    JSON.stringify(
      {
        workflow: {
          tasks: parents(graph).map((before, i) => ({
            name: `t${i}`,
            runtimeInSeconds: graph.times[i],
            parents: names(before),
          })),
        },
      },
      null,
      1,
    ),
  "dax.xml": ({ times, edges }) =>
    `<adag>\n${each(times, (time, i) => `<job id="t${i}" runtime="${time}"/>`)}\n${each(edges, ([a, b]) => `<child ref="t${b}"><parent ref="t${a}"/></child>`)}\n</adag>\n`,
  "pegasus.yml": (graph) =>
    `pegasus: "5.0"\njobs:\n${each(graph.times, (time, i) => `- id: t${i}\n  profiles:\n    pegasus: {runtime: ${time}}`)}\n` +
    `jobDependencies:\n${each(children(graph), (after, i) => `- id: t${i}\n  children: [${names(after)}]`)}\n`,
  "dslab.yaml": (graph) =>
    `tasks:\n${each(parents(graph), (before, i) => `- name: t${i}\n  flops: ${graph.times[i]}\n  max_cores: 64\n  inputs: [${names(before)}]\n  outputs:\n  - {name: t${i}, size: 1}`)}\n`,
  "graph.tgff": ({ times, edges }) =>
    `@TASK_GRAPH 0 {\n${each(times, (_, i) => `TASK t${i} TYPE ${i}`)}\n${each(edges, ([a, b], i) => `ARC a${i} FROM t${a} TO t${b} TYPE 0`)}\n}\n` +
    `@PE 0 {\n# price\n5\n# type version exec_time\n${each(times, (time, i) => `${i} 0 ${time}`)}\n}\n`,
  "graph.stg": (graph) =>
    `${graph.times.length}\n0 0 0\n${each(parents(graph), (before, i) => `${i + 1} ${graph.times[i]} ${before.length} ${before.map((task) => task + 1).join(" ")}`)}\n${graph.times.length + 1} 0 0\n`,
  "daggen.txt": (graph) =>
    each(children(graph), (after, i) => `NODE ${i} ${after.join() || "-"} COMPUTATION ${graph.times[i] * 1e9}`),
  "predecessors.csv": (graph) =>
    `id,duration,predecessors\n${each(parents(graph), (before, i) => `t${i},${graph.times[i]},"${names(before).join(", ") || "-"}"`)}\n`,
  "successors.csv": (graph) =>
    `Task;Time;Successors\n${each(children(graph), (after, i) => `t${i};${String(graph.times[i]).replace(".", ",")};${names(after).join(" ")}`)}\n`,
};

/** Times without edges. */
export const TIME_SPELLINGS = {
  "wide.csv": ({ times }) => `id,1,2,64\n${each(times, (time, i) => `t${i},${time},${time / 2},${time / 64}`)}\n`,
  "long.csv": ({ times }) =>
    `task,cores,time\n${each(times, (time, i) => each([1, 2, 64], (size) => `t${i},${size},${time / size}`))}\n`,
  "trace.txt": ({ times }) =>
    `task_id\thash\tname\tduration\trealtime\n${each(times, (time, i) => `${i + 1}\tab/cd\tt${i}\t1h\t${time}s`)}\n`,
};

/** Edges without times. */
export const EDGE_SPELLINGS = {
  "forward.csv": ({ edges }) => `source,target\n${each(edges, ([a, b]) => `t${a},t${b}`)}\n`,
  "backward.csv": ({ edges }) => `task,depends_on\n${each(edges, ([a, b]) => `t${b},t${a}`)}\n`,
  "matrix.csv": (graph) =>
    `,${names([...graph.times.keys()])}\n${each(children(graph), (after, i) => `t${i},${graph.times.map((_, j) => Number(after.includes(j)))}`)}\n`,
};

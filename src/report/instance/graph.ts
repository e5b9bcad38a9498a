// A task graph, task by task if that can be read, and otherwise by kind or by depth.
import { listAttempts } from "../../analysis/attempt-list.js";
import { criticalChain, type Constraints } from "../../analysis/critical-chain.js";
import { groupBy, largest, sum } from "../../base/arrays.js";
import { InputError, plural } from "../../base/errors.js";
import { nameOf, type TaskSet } from "../../model/instance.js";
import { depths } from "../../model/paths.js";
import { countFailures, spansOf, type Schedule } from "../../model/schedule.js";
import { INK, type Point } from "../figures/chart.js";
import type { TextWidth } from "../figures/lettering.js";
import { rectangle, type Shape, type Sketch } from "../figures/sketch.js";
import { colourOf, tint } from "../figures/style.js";
import { printable, shorten } from "../text/escape.js";
import { layOut } from "./layered-layout.js";

type Tasks = Pick<TaskSet, "ids" | "labels" | "kinds"> & Constraints;
interface Options {
  readonly width: number;
  readonly textWidth: TextWidth;
  readonly run?: { readonly policy: string; readonly schedule: Schedule };
}
interface Node {
  readonly name: string;
  readonly tasks: readonly number[];
}

const [MOST_NODES, MOST_EDGES, LEAST_FONT, MOST_HEIGHT, MOST_BANDS] = [120, 400, 5, 560, 12];

export function graphSketch(tasks: Tasks, options: Options): Sketch {
  const { ids, kinds, graph } = tasks;
  const all = [...ids.keys()];
  const grouped = (keyOf: (task: number) => string): Node[] =>
    Array.from(groupBy([...graph.order], keyOf), ([key, own]) => ({
      name: `${shorten(key, 28)} × ${own.length}`,
      tasks: own,
    }));
  const depth = depths(graph);
  const band = Math.ceil(largest(depth) / MOST_BANDS);
  const bandOf = (task: number): string => {
    const first = depth[task] - ((depth[task] - 1) % band);
    return band > 1 ? `depth ${first} to ${first + band - 1}` : `depth ${first}`;
  };
  const ways: [string, () => Node[]][] = [
    ["A box is a task.", () => all.map((task) => ({ name: shorten(nameOf(tasks, task), 28), tasks: [task] }))],
    ["A box is a kind of task, with their number.", () => (kinds ? grouped((task) => kinds[task] ?? "no kind") : [])],
    ["A box holds the tasks of some depth, with their number.", () => grouped(bandOf)],
  ];
  for (const [note, nodesOf] of ways) {
    const sketch = draw(tasks, nodesOf(), note, options);
    if (sketch) return sketch;
  }
  throw new InputError(`there is no room for ${plural(ids.length, "task")}, even in groups; give a greater --width`);
}

/** Undefined if it would be too small to read. */
function draw(
  constraints: Constraints,
  nodes: readonly Node[],
  note: string,
  { width, textWidth, run }: Options,
): Sketch | undefined {
  if (nodes.length === 0 || nodes.length > MOST_NODES) return undefined;
  const { graph } = constraints;
  const nodeOf = new Int32Array(graph.size);
  nodes.forEach(({ tasks }, node) => tasks.forEach((task) => (nodeOf[task] = node)));
  const links = new Map<string, [number, number]>();
  for (const [from, to] of graph.edges()) {
    if (nodeOf[from] !== nodeOf[to]) links.set(`${nodeOf[from]} ${nodeOf[to]}`, [nodeOf[from], nodeOf[to]]);
  }
  if (links.size > MOST_EDGES) return undefined;
  const attempts = run ? listAttempts(run.schedule) : [];
  const chain = run ? criticalChain(constraints, run.schedule).map((index) => nodeOf[attempts[index].task]) : [];
  const failures = new Int32Array(graph.size);
  for (const { task, count } of attempts) failures[task] = count - 1;
  const allotment = run && spansOf(run.schedule).processors;
  const texts = nodes.map(({ name, tasks }) => {
    const sizes = allotment ? [...new Set(tasks.map((task) => allotment[task]))].sort((a, b) => a - b) : [];
    const failed = sum(tasks.map((task) => failures[task]));
    return [
      printable(name),
      ...(run ? [`on ${sizes[0]}${sizes.length > 1 ? ` to ${sizes.at(-1)}` : ""}`] : []),
      ...(failed > 0 ? [plural(failed, "failure")] : []),
    ];
  });
  const sizes = texts.map((lines) => ({
    width: 7 + largest(lines.map((text) => textWidth(text, INK.font))),
    height: 4 + 9 * lines.length,
  }));
  const [{ layout, scale }] = (["TB", "LR"] as const)
    .map((direction) => {
      const layout = layOut(sizes, [...links.values()], direction);
      return { layout, scale: Math.min(1, width / layout.width, MOST_HEIGHT / layout.height) };
    })
    .sort((a, b) => b.scale - a.scale);
  if (scale * INK.font < LEAST_FONT) return undefined;

  const left = (width - scale * layout.width) / 2;
  const place = (x: number, y: number): Point => [left + scale * x, scale * y];
  const edges = [...links.values()].flatMap(([from, to], link): Shape[] => {
    const points = layout.routes[link].map(({ x, y }) => place(x, y));
    const isCritical = chain.some((node, index) => node === from && chain[index + 1] === to);
    const [[x0, y0], [x, y]] = points.slice(-2);
    const reach = (3.5 * scale) / (Math.sqrt((x - x0) * (x - x0) + (y - y0) * (y - y0)) || 1);
    const [dx, dy, colour] = [reach * (x - x0), reach * (y - y0), isCritical ? "#000000" : "#777777"];
    return [
      { points, stroke: colour, lineWidth: isCritical ? 1.1 : 0.4 },
      {
        points: [
          [x, y],
          [x - dx - 0.4 * dy, y - dy + 0.4 * dx],
          [x - dx + 0.4 * dy, y - dy - 0.4 * dx],
        ],
        fill: colour,
      },
    ];
  });
  const boxes = texts.flatMap((lines, node): Shape[] => {
    const { x, y } = layout.boxes[node];
    const { width: wide, height } = sizes[node];
    const look = chain.includes(node)
      ? { fill: tint(colourOf(run!.policy), 0.3), lineWidth: 1.1 }
      : { fill: "#ffffff" };
    return [
      rectangle(...place(x - wide / 2, y - height / 2), ...place(x + wide / 2, y + height / 2), {
        stroke: "#000000",
        ...look,
      }),
      ...lines.map((text, line) => {
        const [across, down] = place(x, y + 9 * (line - (lines.length - 1) / 2));
        return { text, x: across, y: down, size: Number((scale * INK.font).toFixed(2)) };
      }),
    ];
  });
  const notes = [
    note,
    ...(run
      ? [
          `Under it are the processors that ${run.policy} starts it on. Shaded boxes hold the chain that sets the makespan.`,
        ]
      : []),
    ...(run && countFailures(run.schedule) > 0 ? ["The processors are those of a task's first attempt."] : []),
  ];
  return { width, height: scale * layout.height, shapes: [...edges, ...boxes], notes };
}

// For large instances: the warm start's passes, on the graph with some area arcs as further tasks.
import { NONE } from "../../base/task-heap.js";
import { EdgeList, Graph } from "../../model/graph.js";
import { buildNetwork, SOURCE, type Network } from "../flow/network.js";
import { Segments } from "../flow/segments.js";
import { Shares } from "../flow/shares.js";
import { Areas, keyOf, PROCESSORS, wholeArcs, type Arc, type ArcFlow, type AreaProblem } from "./arcs.js";
import { Separator, type Timetable, type Window } from "./separate.js";

/** The passes of each round. Between rounds, arcs without flow are dropped and broken ones added. */
const ROUNDS = [60, 100, 100, 150, 150, 400];
const [WINDOW, HUBS, FAR_HUBS] = [3000, 400, 24];
const TRICKLE = 1e-4;

export function solveByPasses(problem: AreaProblem): ArcFlow {
  const whole = wholeArcs(problem);
  let arcs = whole;
  let best: Found | undefined;
  for (const [round, passes] of ROUNDS.entries()) {
    const found = new Passes(problem, arcs).run(passes);
    if (!best || found.value > best.value) best = found;
    if (round === ROUNDS.length - 1) break;
    const { timetable } = found;
    const more = windowsOf(problem, found.tasks).flatMap((window) =>
      new Separator(problem, window).broken(timetable, 1e-6 * timetable.deadline),
    );
    if (round === 0 && more.length === 0) break;
    const kept = found.arcs.filter(({ flow }) => flow > TRICKLE);
    arcs = [...new Map([...kept, ...whole, ...more].map((arc) => [keyOf(arc), arc])).values()];
  }
  return { ...best!, arcs: best!.arcs.filter(({ flow }) => flow > 0) };
}

/** Arcs are sought between the tasks that most flow passes: within overlapping windows, and among a few across all. */
function windowsOf({ order }: AreaProblem, flow: Float64Array): Window[] {
  const size = order.length;
  const busiest = (first: number, end: number, count: number): number[] =>
    Array.from({ length: end - first }, (_, i) => first + i)
      .sort((a, b) => flow[order[b]] - flow[order[a]])
      .slice(0, count);
  const window = (first: number, end: number, count: number): Window => {
    const ends = [...busiest(first, first + HUBS, count / 4), ...busiest(end - HUBS, end, count / 4)];
    return { first, end, hubs: [...new Set([...ends, ...busiest(first, end, count / 2)])] };
  };
  if (size <= WINDOW) {
    return [size <= 2 * HUBS ? { first: 0, end: size, hubs: [...order.keys()] } : window(0, size, 2 * HUBS)];
  }
  const windows = [window(0, size, 4 * FAR_HUBS)];
  for (let first = 0; first + WINDOW / 4 < size; first += (3 * WINDOW) / 4) {
    const end = Math.min(size, first + WINDOW);
    windows.push(window(end - WINDOW, end, HUBS));
  }
  return windows;
}

interface Found extends ArcFlow {
  readonly value: number;
  readonly timetable: Timetable;
}

class Passes {
  private readonly graph: Graph;
  private readonly network: Network;
  private readonly segments: Segments;
  private readonly shares: Shares;
  private readonly areas: Areas;
  /** By the network's arcs. */
  private readonly flow: Float64Array;
  private readonly time: Float64Array;
  /** For each resource, the change of its price at each position. */
  private readonly steps: Float64Array[];
  private typicalTime = 1;

  constructor(
    private readonly problem: AreaProblem,
    private readonly arcs: readonly Arc[],
  ) {
    const { program, order } = problem;
    const edges = new EdgeList();
    for (const [from, to] of program.graph.edges()) edges.add(from, to);
    const size = program.graph.size;
    arcs.forEach(({ from, to }, i) => {
      if (from !== NONE) edges.add(from, size + i);
      if (to !== NONE) edges.add(size + i, to);
    });
    this.graph = Graph.from(size + arcs.length, edges);
    const network = (this.network = buildNetwork(this.graph));
    this.segments = new Segments(program, network);
    [this.flow, this.time] = [new Float64Array(network.arcs + 1), new Float64Array(network.arcs)];
    this.areas = new Areas(problem);
    this.steps = this.areas.sums.map((sums) => sums.slice());
    order.forEach((task, position) => this.areas.set(position, program.slowest[task], program.slowest[task]));
    const lengths = arcs.map((arc) => this.areas.lengthOf(arc) * (program.processors / 4));
    this.shares = new Shares(network, Float64Array.from([...program.slowest, ...lengths]));
  }

  run(passes: number): Found {
    const { graph, network, problem, arcs } = this;
    let [value, flow] = [-1, this.flow];
    for (let pass = 0; pass < passes; pass++) {
      if (pass > 0) this.shares.adapt(this.time, this.typicalTime);
      const reached = this.pass();
      if (reached > value) [value, flow] = [reached, this.flow.slice()];
    }
    const size = problem.graph.size;
    const byTask = (values: Float64Array): Float64Array =>
      Float64Array.from({ length: size }, (_, task) => values[network.arcOfTask[task]]);
    return {
      value,
      tasks: byTask(flow),
      edges: Float64Array.from(network.arcOfEdge.subarray(0, graph.incoming.start[size]), (arc) => flow[arc]).filter(
        (_, edge) => graph.incoming.tasks[edge] < size,
      ),
      arcs: arcs.map((arc, i) => ({ ...arc, flow: flow[network.arcOfTask[problem.program.graph.size + i]] })),
      durations: byTask(this.time),
      timetable: this.timetable(),
    };
  }

  /** Spreads one unit of flow, lets each task answer its prices, and returns the flow's value. */
  private pass(): number {
    const { segments, areas, flow, time, steps } = this;
    const { program, order, inherited } = this.problem;
    const { processors } = program;
    const { arcOfTask } = this.network;
    const firstArea = program.graph.size;
    this.shares.spread(1, flow);
    let value = 0;
    let flowTime = 0;
    let taskFlow = 0;
    // The flow on the arcs of the processors, and of each other resource, that hold the task at hand.
    let used = 0;
    const held = new Float64Array(program.areas.length);
    for (const own of steps) own.fill(0);
    this.arcs.forEach(({ runs, resource, since }, i) => {
      const [amount, own] = [flow[arcOfTask[firstArea + i]], steps[resource]];
      for (let k = 0; k < runs.length; k += 2) {
        own[runs[k]] += amount;
        own[runs[k + 1]] -= amount;
      }
      if (since !== NONE) value += amount * inherited![since];
    });
    for (let task = order.length; task < firstArea; task++) {
      value += flow[arcOfTask[task]] * (time[arcOfTask[task]] = program.scales[task]);
    }
    for (let position = 0; position < order.length; position++) {
      const task = order[position];
      const arc = arcOfTask[task];
      used += steps[PROCESSORS][position];
      let workPrice = used;
      let perTime = flow[arc];
      for (let index = 0; index < held.length; index++) {
        const { base, perProcessor } = program.areas[index];
        held[index] = Math.max(0, held[index] + steps[1 + index][position]);
        workPrice += held[index] * perProcessor[task];
        perTime += (held[index] * base[task]) / processors;
      }
      const perWork = Math.max(1e-15, workPrice) / processors;
      const price = (segments.flow[arc] = perTime / perWork);
      if (price < segments.low[arc] || price >= segments.high[arc]) segments.locate(arc);
      value += perWork * segments.work[arc] + perTime * segments.length[arc];
      const ramp = segments.ramp(arc);
      time[arc] = segments.length[arc] + ramp;
      areas.set(position, time[arc], segments.workAfter(arc, ramp));
      flowTime += flow[arc] * time[arc];
      taskFlow += flow[arc];
    }
    this.arcs.forEach((arc, i) => (time[arcOfTask[firstArea + i]] = areas.lengthOf(arc)));
    this.typicalTime = flowTime / taskFlow || this.typicalTime;
    return value;
  }

  /** Finishes are the mean arrivals of the flow. Starts are as late as what follows allows. */
  private timetable(): Timetable {
    const { nodes, arcs, tail, head, arcOfTask } = this.network;
    const { time, shares, areas } = this;
    const [mean, late] = [shares.meanArrivals(time), new Float64Array(nodes).fill(Infinity)];
    const deadline = (late[nodes - 1] = mean[nodes - 1]);
    for (let arc = arcs - 1; arc >= SOURCE; arc--) {
      late[tail[arc]] = Math.max(mean[tail[arc]], Math.min(late[tail[arc]], late[head[arc]] - time[arc]));
    }
    return {
      areas,
      deadline,
      finish: (task) => mean[tail[arcOfTask[task]]] + time[arcOfTask[task]],
      start: (task) => Math.max(mean[tail[arcOfTask[task]]], late[head[arcOfTask[task]]] - time[arcOfTask[task]]),
    };
  }
}

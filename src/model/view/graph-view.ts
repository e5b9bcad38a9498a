import type { Adjacency, Graph } from "../graph.js";
import { numberList, ReusedList, type NumberList } from "./number-list.js";

/** Compressed rows: task j's neighbours are `tasks[start[j]]` to `tasks[start[j + 1] − 1]`, in rising order. */
export interface AdjacencyView {
  /** Where each task's neighbours begin in `tasks`. A last entry says where they all end. */
  readonly start: NumberList;
  /** The neighbours of one task after another. */
  readonly tasks: NumberList;
}

/** A DAG on the tasks 0 to size − 1. Its lists are copies, so writing to one changes no result. */
export interface GraphView {
  /** The number of tasks. */
  readonly size: number;
  /** The number of edges. */
  readonly edgeCount: number;
  /** Every task, after all of its predecessors. */
  readonly order: NumberList;
  /** An edge's number is its position in `incoming.tasks`. */
  readonly incoming: AdjacencyView;
  /** The successors of all tasks. */
  readonly outgoing: AdjacencyView;
  /** The tasks that must finish before `task` starts. */
  predecessors(task: number): NumberList;
  /** The tasks that wait for `task`. */
  successors(task: number): NumberList;
  /** Each task's number of predecessors. */
  inDegrees(): NumberList;
  /** [predecessor, successor] pairs, by edge number. */
  edges(): Generator<[number, number]>;
  /** The graph with every edge turned round. */
  reversed(): GraphView;
  /** An equal graph. */
  copy(): GraphView;
}

/** Getters that are an object's own, so that a spread or a clone of it has them too. */
function ownGetters(prototype: object, ...names: string[]): PropertyDescriptorMap {
  const getterOf = (name: string): PropertyDescriptor["get"] => Object.getOwnPropertyDescriptor(prototype, name)!.get;
  return Object.fromEntries(names.map((name) => [name, { get: getterOf(name), enumerable: true }]));
}

class RowsView implements AdjacencyView {
  static readonly #lists = ownGetters(this.prototype, "start", "tasks");
  readonly #start: ReusedList;
  readonly #tasks: ReusedList;

  constructor({ start, tasks }: Adjacency) {
    this.#start = new ReusedList(start);
    this.#tasks = new ReusedList(tasks);
    Object.freeze(Object.defineProperties(this, RowsView.#lists));
  }

  get start(): NumberList {
    return this.#start.get();
  }

  get tasks(): NumberList {
    return this.#tasks.get();
  }
}

function rowOf({ start, tasks }: Adjacency, task: number): NumberList {
  return numberList(tasks, start[task] ?? 0, start[task + 1] ?? 0);
}

class ViewOfGraph implements GraphView {
  static readonly #lists = ownGetters(this.prototype, "incoming", "outgoing", "order");
  readonly size: number;
  readonly edgeCount: number;
  readonly #graph: Graph;
  readonly #order: ReusedList;
  #incoming?: AdjacencyView;
  #outgoing?: AdjacencyView;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#order = new ReusedList(graph.order);
    this.size = graph.size;
    this.edgeCount = graph.edgeCount;
    Object.freeze(Object.defineProperties(this, ViewOfGraph.#lists));
  }

  get incoming(): AdjacencyView {
    return (this.#incoming ??= new RowsView(this.#graph.incoming));
  }

  get outgoing(): AdjacencyView {
    return (this.#outgoing ??= new RowsView(this.#graph.outgoing));
  }

  get order(): NumberList {
    return this.#order.get();
  }

  predecessors(task: number): NumberList {
    return rowOf(this.#graph.incoming, task);
  }

  successors(task: number): NumberList {
    return rowOf(this.#graph.outgoing, task);
  }

  inDegrees(): NumberList {
    return numberList(this.#graph.inDegrees());
  }

  edges(): Generator<[number, number]> {
    return this.#graph.edges();
  }

  reversed(): GraphView {
    return viewOfGraph(this.#graph.reversed());
  }

  copy(): GraphView {
    return viewOfGraph(this.#graph);
  }
}

export function viewOfGraph(graph: Graph): GraphView {
  return new ViewOfGraph(graph);
}

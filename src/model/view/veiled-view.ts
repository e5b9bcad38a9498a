// The view of a policy that cannot see ahead. It answers for the machine and for known tasks, and refuses all else.
import { isObject } from "../../base/fields.js";
import type { InstanceJson } from "../json/instance.js";
import type { ByResource } from "../json/stated-limits.js";
import type { GraphView } from "./graph-view.js";
import { HANDLE, viewOf, type InstanceView } from "./instance-view.js";
import type { Veil } from "./veil.js";

/** It looks like a list by task. But it has only the entries of known tasks, and no length. */
function veiledList<Entry>(veil: Veil, name: string, entries: readonly Entry[] | undefined): readonly Entry[] {
  return new Proxy<readonly Entry[]>([], {
    get(empty, key) {
      if (key === "length") return veil.refuse(`for all of instance.${name}`);
      if (typeof key === "symbol" || !/^\d+$/.test(key)) return Reflect.get(empty, key);
      const task = veil.known(Number(key));
      return entries?.[task];
    },
    set: () => false,
  });
}

/** A known task's predecessors have finished, so they are known too. */
function veiledGraph(veil: Veil, graph: GraphView): GraphView {
  const members: PropertyDescriptorMap = {
    predecessors: { value: (task: number) => graph.predecessors(veil.known(task)) },
    successors: { value: (task: number) => veil.refuse(`for the successors of task ${task}`) },
  };
  for (const name of ["size", "edgeCount", "order", "incoming", "outgoing"]) {
    members[name] = { get: () => veil.refuse(`for graph.${name}`) };
  }
  for (const name of ["inDegrees", "edges", "reversed", "copy"]) {
    members[name] = { value: () => veil.refuse(`for graph.${name}()`) };
  }
  return Object.freeze(Object.create(Object.prototype, members));
}

/** It is no static method, since a policy can reach those. */
let lookBehind: (view: unknown) => Veil | undefined;

/** What would refuse is on the prototype, so that to print a view asks for nothing. */
class VeiledView implements InstanceView {
  readonly processors: number;
  readonly memoryLimit: number;
  readonly resources: ByResource<number>;
  readonly resizeCost: number;
  readonly failureRate: number;
  readonly graph: GraphView;
  readonly #veil: Veil;
  readonly #whole: InstanceView;
  readonly #lists: Required<Pick<InstanceView, "ids" | "kinds" | "labels">>;

  constructor(veil: Veil) {
    const whole = viewOf(veil.instance);
    this.#veil = veil;
    this.#whole = whole;
    // That a list of kinds or labels is there at all would tell of some task, so it always is.
    this.#lists = {
      ids: veiledList(veil, "ids", whole.ids),
      kinds: veiledList(veil, "kinds", whole.kinds),
      labels: veiledList(veil, "labels", whole.labels),
    };
    this.processors = whole.processors;
    this.memoryLimit = whole.memoryLimit;
    this.resources = whole.resources;
    this.resizeCost = whole.resizeCost;
    this.failureRate = whole.failureRate;
    this.graph = veiledGraph(veil, whole.graph);
    const copy = (): never => veil.refuse("a function of the library to work on the whole instance");
    Object.defineProperty(this, HANDLE, { value: Object.freeze({ isVeiled: true, copy }) });
    Object.freeze(this);
  }

  static {
    lookBehind = (view) => (isObject(view) && #veil in view ? view.#veil : undefined);
  }

  get size(): number {
    return this.#veil.refuse("for the number of tasks");
  }

  get ids(): readonly string[] {
    return this.#lists.ids;
  }

  get kinds(): readonly (string | undefined)[] {
    return this.#lists.kinds;
  }

  get labels(): readonly (string | undefined)[] {
    return this.#lists.labels;
  }

  time(task: number, processors: number): number {
    return this.#whole.time(this.#veil.known(task), processors);
  }

  fastestSize(task: number, limit?: number): number {
    return this.#whole.fastestSize(this.#veil.known(task), limit);
  }

  sizes(task: number): number[] {
    return this.#whole.sizes(this.#veil.known(task));
  }

  release(task: number): number {
    return this.#whole.release(this.#veil.known(task));
  }

  memory(task: number, processors: number): number {
    return this.#whole.memory(this.#veil.known(task), processors);
  }

  demand(task: number, processors: number, name: string): number {
    return this.#whole.demand(this.#veil.known(task), processors, name);
  }

  data<Data>(task: number): Data {
    return this.#whole.data(this.#veil.known(task));
  }

  /** JSON.stringify() passes a key. That is printing, which shows the machine and asks for nothing. */
  toJSON(key?: string): InstanceJson {
    if (key === undefined) this.#veil.refuse("for the whole instance, by toJSON()");
    return { ...this } as unknown as InstanceJson;
  }
}

export function veiledView(veil: Veil): InstanceView {
  return new VeiledView(veil);
}

/** For our own code, which is trusted to look only at known tasks. Undefined for a view of the whole instance. */
export function veilOf(view: unknown): Veil | undefined {
  return lookBehind(view);
}

// What a policy or a caller of the library is handed in place of an instance. Nothing in it leads to the instance's own arrays.
import { InputError, quote } from "../../base/errors.js";
import { isObject } from "../../base/fields.js";
import { Instance } from "../instance.js";
import type { JsonValue } from "../json/data.js";
import { instanceJson, type InstanceJson } from "../json/instance.js";
import { capacitiesOf, demandOn, MEMORY, type ByResource } from "../json/stated-limits.js";
import { viewOfGraph, type GraphView } from "./graph-view.js";

/** Tasks on a machine. A task is its position in the input, from 0 to size − 1. An instance cannot be changed. */
export interface InstanceView {
  /** The number of tasks. */
  readonly size: number;
  /** The machine's number of processors. */
  readonly processors: number;
  /** Each task's id, by its position. */
  readonly ids: readonly string[];
  /** Which tasks wait for which. */
  readonly graph: GraphView;
  /** Each task's kind, such as `gemm`, where the source has kinds. */
  readonly kinds?: readonly (string | undefined)[];
  /** What a person would call each task, where that is not its id. */
  readonly labels?: readonly (string | undefined)[];
  /** The machine's memory in MiB, or Infinity. */
  readonly memoryLimit: number;
  /** The capacity of each resource that the machine has a limit on, memory among them. */
  readonly resources: ByResource<number>;
  /** The time that a task loses whenever it is given another size. */
  readonly resizeCost: number;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). */
  readonly failureRate: number;
  /** p(l): the time that `task` takes on that many processors. */
  time(task: number, processors: number): number;
  /** The fewest allowed processors, up to `limit`, on which `task` takes its least time; or else its smallest size. */
  fastestSize(task: number, limit?: number): number;
  /** The processor counts that `task` can run on here, in rising order. */
  sizes(task: number): number[];
  /** The earliest start of `task`. */
  release(task: number): number;
  /** The MiB that `task` holds on that many processors. */
  memory(task: number, processors: number): number;
  /** What `task` holds of the resource `name` on that many processors. */
  demand(task: number, processors: number, name: string): number;
  /** Your own JSON for `task`, or undefined if it has none. It is frozen. Say what it holds as `data<Job>(task)`. */
  data<Data = JsonValue | undefined>(task: number): Data;
  /** The instance in Allot's JSON format, which createInstance() reads back unchanged. */
  toJSON(): InstanceJson;
}

/** A key that other installed copies of this package know too, since a policy's module may import one of those. */
export const HANDLE = Symbol.for("allot-sim: the handle of a view");

/** All that a view may ask of its instance. */
type Handle = Pick<Instance, "time" | "fastestSize" | "sizes" | "release" | "data" | "copy"> &
  Pick<InstanceView, "demand" | "toJSON">;

/** A policy may have passed a task's id, or nothing. */
function checkedTask(instance: Instance, task: number, caller: string): number {
  if (instance.laws[task] !== undefined) return task;
  throw wrongArgument(caller, `a task's number, from 0 to ${instance.size - 1}`, task);
}

/** NaN would pass every comparison in silence. Any other answer stands, even for a size of 0, 2.5 or none. */
function checkedAnswer(answer: number, size: number, caller: string): number {
  if (!Number.isNaN(Number(answer)) || !Number.isNaN(Number(size))) return answer;
  throw wrongArgument(caller, "a number of processors after the task", size);
}

function wrongArgument(caller: string, wanted: string, given: unknown): InputError {
  const text = typeof given === "string" ? quote(given) : String(given);
  return new InputError(`${caller}() takes ${wanted}, and was given ${text}`);
}

function handleOf(instance: Instance): Handle {
  return Object.freeze({
    time: (task, processors) =>
      checkedAnswer(instance.timeAfresh(checkedTask(instance, task, "time"), processors), processors, "time"),
    fastestSize: (task, limit = instance.processors) =>
      checkedAnswer(instance.fastestSize(checkedTask(instance, task, "fastestSize"), limit), limit, "fastestSize"),
    sizes: (task) => instance.sizes(task),
    release: (task) => instance.release(task),
    demand: (task, processors, name) => demandOn(instance.limits, task, processors, name),
    data: (task) => instance.data(task),
    toJSON: () => instanceJson(instance),
    copy: () => instance.copy(),
  } satisfies Handle);
}

/** Its methods use the handle and no private field, so that they also work through a user's proxy. */
class ViewOfInstance implements InstanceView {
  readonly size: number;
  readonly processors: number;
  readonly ids: readonly string[];
  readonly graph: GraphView;
  readonly kinds?: readonly (string | undefined)[];
  readonly labels?: readonly (string | undefined)[];
  readonly memoryLimit: number;
  readonly resources: ByResource<number>;
  readonly resizeCost: number;
  readonly failureRate: number;
  readonly [HANDLE]: Handle;
  readonly #instance: Instance;

  constructor(instance: Instance) {
    this.#instance = instance;
    this[HANDLE] = handleOf(instance);
    this.size = instance.size;
    this.processors = instance.processors;
    this.ids = instance.ids;
    this.graph = viewOfGraph(instance.graph);
    this.kinds = instance.kinds;
    this.labels = instance.labels;
    this.memoryLimit = instance.machine.memory ?? Infinity;
    this.resources = Object.freeze(Object.fromEntries(capacitiesOf(instance.machine)));
    this.resizeCost = instance.resizeCost;
    this.failureRate = instance.failureRate;
    Object.freeze(this);
  }

  static behind(view: unknown): Instance | undefined {
    return isObject(view) && #instance in view ? view.#instance : undefined;
  }

  time(task: number, processors: number): number {
    return this[HANDLE].time(task, processors);
  }

  fastestSize(task: number, limit?: number): number {
    return this[HANDLE].fastestSize(task, limit);
  }

  sizes(task: number): number[] {
    return this[HANDLE].sizes(task);
  }

  release(task: number): number {
    return this[HANDLE].release(task);
  }

  memory(task: number, processors: number): number {
    return this[HANDLE].demand(task, processors, MEMORY);
  }

  demand(task: number, processors: number, name: string): number {
    // A forgotten argument would otherwise read as no demand.
    if (typeof name !== "string") throw new InputError("demand() takes a task, its processors and a resource's name");
    return this[HANDLE].demand(task, processors, name);
  }

  data<Data>(task: number): Data {
    return this[HANDLE].data(task) as Data;
  }

  toJSON(): InstanceJson {
    return this[HANDLE].toJSON();
  }
}

export function viewOf(instance: Instance): InstanceView {
  return new ViewOfInstance(instance);
}

/** The instance behind a view, or an error that names the function which was given something else. */
export function instanceFor(caller: string, view: InstanceView | Instance): Instance {
  const instance = view instanceof Instance ? view : ViewOfInstance.behind(view);
  if (instance) return instance;
  // A view that hides tasks refuses this in its own words.
  const handle = (view as { [HANDLE]?: Handle & { isVeiled?: boolean } } | undefined)?.[HANDLE];
  if (handle?.isVeiled) handle.copy();
  throw new InputError(`${caller}() needs an instance from createInstance()`);
}

/** For planning, whose result the engine checks. So it also takes the view that another copy of the package has made. */
export function instanceToPlanOn(view: InstanceView | Instance): Instance {
  const stranger = view as Instance & { [HANDLE]?: Handle };
  return ViewOfInstance.behind(view) ?? stranger[HANDLE]?.copy() ?? stranger;
}

/** The same, with an error for what is no instance at all. */
export function instanceOrCopyFor(caller: string, view: InstanceView | Instance): Instance {
  return isObject(view) && HANDLE in view ? instanceToPlanOn(view) : instanceFor(caller, view);
}

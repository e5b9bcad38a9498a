// What a policy or a caller of the library is handed in place of an instance. Nothing in it leads to the instance's own arrays.
import { InputError } from "../../base/errors.js";
import { isObject } from "../../base/fields.js";
import { Instance } from "../instance.js";
import { viewOfGraph, type GraphView } from "./graph-view.js";

/** Tasks on a machine. A task is its position in the input, from 0 to size − 1. An instance cannot be changed. */
export interface InstanceView {
  readonly size: number;
  readonly processors: number;
  readonly ids: readonly string[];
  readonly graph: GraphView;
  /** Each task's kind, such as `gemm`, where the source has kinds. */
  readonly kinds?: readonly (string | undefined)[];
  /** What a person would call each task, where that is not its id. */
  readonly labels?: readonly (string | undefined)[];
  /** The machine's memory in MiB, or Infinity. */
  readonly memoryLimit: number;
  /** The time that a task loses whenever it is given another size. */
  readonly resizeCost: number;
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
}

/** A policy's module may import another installed copy of this package, to which our views are strangers. */
const COPY_OF_INSTANCE = Symbol.for("allot-sim: a copy of the instance");

class ViewOfInstance implements InstanceView {
  readonly size: number;
  readonly processors: number;
  readonly ids: readonly string[];
  readonly graph: GraphView;
  readonly kinds?: readonly (string | undefined)[];
  readonly labels?: readonly (string | undefined)[];
  readonly memoryLimit: number;
  readonly resizeCost: number;
  readonly #instance: Instance;

  constructor(instance: Instance) {
    this.#instance = instance;
    this.size = instance.size;
    this.processors = instance.processors;
    this.ids = instance.ids;
    this.graph = viewOfGraph(instance.graph);
    this.kinds = instance.kinds;
    this.labels = instance.labels;
    this.memoryLimit = instance.memoryLimit;
    this.resizeCost = instance.resizeCost;
    Object.freeze(this);
  }

  static behind(view: unknown): Instance | undefined {
    return isObject(view) && #instance in view ? view.#instance : undefined;
  }

  // These are bound, so that they also work through a user's proxy or stand-in.
  readonly time = (task: number, processors: number): number => this.#instance.time(task, processors);
  readonly fastestSize = (task: number, limit?: number): number => this.#instance.fastestSize(task, limit);
  readonly sizes = (task: number): number[] => this.#instance.sizes(task);
  readonly release = (task: number): number => this.#instance.release(task);
  readonly memory = (task: number, processors: number): number => this.#instance.memory(task, processors);
  readonly [COPY_OF_INSTANCE] = (): Instance => this.#instance.copy();
}

export function viewOf(instance: Instance): InstanceView {
  return new ViewOfInstance(instance);
}

/** The instance behind a view, or an error that names the function which was given something else. */
export function instanceFor(caller: string, view: InstanceView | Instance): Instance {
  const instance = view instanceof Instance ? view : ViewOfInstance.behind(view);
  if (!instance) throw new InputError(`${caller}() needs an instance from createInstance()`);
  return instance;
}

/** For planning, whose result the engine checks. So it also takes the view that another copy of the package has made. */
export function instanceToPlanOn(view: InstanceView | Instance): Instance {
  const stranger = view as Instance & { [COPY_OF_INSTANCE]?(): Instance };
  return ViewOfInstance.behind(view) ?? stranger[COPY_OF_INSTANCE]?.() ?? stranger;
}

// What the page is told of a graph, and of a run event by event.

/** One call of a policy's decide(). */
export interface Step {
  readonly time: number;
  readonly free: number;
  /** These three have only what has just happened. */
  readonly ready: readonly number[];
  readonly finished: readonly number[];
  readonly failed: readonly number[];
  /** Absent if the policy gave no answer. */
  readonly chosen?: readonly { readonly task: number; readonly processors: number }[];
}

/** A graph that has been laid out. */
export interface GraphPicture {
  readonly width: number;
  readonly height: number;
  /** A node stands for one task, or for several in a large graph. */
  readonly nodes: readonly { readonly tasks: readonly number[]; readonly x: number; readonly y: number }[];
}

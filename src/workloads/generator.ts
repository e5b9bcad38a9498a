import type { Range } from "../base/fields.js";
import type { Random } from "../base/random.js";
import type { EdgeList } from "../model/graph.js";

export interface Parameter extends Range {
  /** Without one, the parameter must be given, unless it is `optional`. */
  readonly default?: number;
  readonly optional?: boolean;
}

/** A family of graphs. Its output for a seed must never change: published studies depend on it. */
export interface Generator<Settings = Record<string, number>> {
  readonly parameters: Record<keyof Settings, Parameter>;
  /** The number of tasks, and about the number of edges, known without building. Throws if the settings conflict. */
  size(settings: Settings): { tasks: number; edges: number };
  /** The kinds of its tasks, if it has any, and each task's. */
  readonly kinds?: { readonly names: readonly string[]; of(settings: Settings): string[] };
  /** Adds the edges, each from a lower task number to a higher. */
  connect(settings: Settings, edges: EdgeList, random: Random): void;
}

export const TASKS: Parameter = { min: 1, integer: true };

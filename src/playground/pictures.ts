// What the page is told of a graph, and of a run event by event.

/** Events, choices and amounts that are kept of one run. A policy that wakes often could otherwise fill the memory. */
export const MOST_ENTRIES = 200_000;

/** One entry of a decision. Where a policy has given no finite number, there is a text that shows what it gave. */
export interface Choice {
  readonly task: number | string;
  /** 0 pauses the task, under a policy that resizes. */
  readonly processors: number | string;
}

/** What is unused of a resource that the machine has a limit on. */
export interface FreeResource {
  readonly name: string;
  readonly amount: number;
  /** The amount for a reader, such as "2" or "1.5G". */
  readonly text: string;
}

/** One call of a policy's decide(). Its times are on the user's clock, as the policy reads them. */
export interface Step {
  readonly time: number;
  /** Idle processors. These two are from before the decision. */
  readonly free: number;
  readonly freeResources: readonly FreeResource[];
  /** These three have only what has just happened. */
  readonly ready: readonly number[];
  readonly finished: readonly number[];
  readonly failed: readonly number[];
  /** Absent if the policy gave no list of starts. */
  readonly chosen?: readonly Choice[];
  /** What it gave instead, as text. */
  readonly malformed?: string;
  /** When it asked to decide again. */
  readonly wakeAt?: number;
  /** False only for the last step of a run that went wrong there. */
  readonly isCarriedOut: boolean;
  /** Of a very long run, only the beginning and the last step are kept. So many are missing before this one. */
  readonly omitted?: number;
}

/** What a task does at an event. One that is "chosen" is started, resized or paused by that event's decision. */
export type TaskStatus = "waiting" | "ready" | "chosen" | "running" | "paused" | "done";

/** An edge that is drawn. */
export interface PictureEdge {
  readonly from: number;
  readonly to: number;
  /** Where it crosses each layer between the two, as in `across`. It is empty if the edge goes straight. */
  readonly bends: readonly number[];
}

/** A graph that has been laid out in layers. It has no size and no direction until it is fitted to a box. */
export interface GraphPicture {
  /** By task: its layer, from 0. Every edge leads to a later one. */
  readonly layers: readonly number[];
  /** By task: its place within the layer, from 0 to 1. */
  readonly across: readonly number[];
  readonly edges: readonly PictureEdge[];
  /** Which edges are left out, in words. Absent if none is. */
  readonly note?: string;
}

/** The tasks of each layer. */
export function membersOf(layers: readonly number[]): number[][] {
  const members: number[][] = [];
  layers.forEach((layer, task) => (members[layer] ??= []).push(task));
  return members;
}

// What a machine has besides its processors. A task holds its share from its start to its finish, pauses included.
import { ROUNDING } from "../base/tolerance.js";

/** On l processors a task holds base + perProcessor·l. */
export interface Demand {
  readonly base: number;
  readonly perProcessor: number;
}

export interface Resource {
  readonly name: string;
  /** What follows an amount of it in a message. */
  readonly unit: string;
  readonly capacity: number;
  /** By task. A task without one needs none of it. */
  readonly demands: readonly (Demand | undefined)[];
}

export function amountAt(demand: Demand | undefined, size: number): number {
  return demand === undefined ? 0 : demand.base + demand.perProcessor * size;
}

/** What `task` holds of a resource on that many processors. */
export function demandOf(resource: Resource, task: number, size: number): number {
  return amountAt(resource.demands[task], size);
}

/** Sums of demands are rounded, so a task fits if it needs at most this much more than is free. */
export function slackOf(resource: Resource): number {
  return ROUNDING * resource.capacity;
}

/** The most processors on which `room` is enough for a demand; 0 if there are none. */
export function widestWithin(demand: Demand | undefined, room: number): number {
  if (demand === undefined) return Infinity;
  if (demand.base > room) return 0;
  return demand.perProcessor > 0 ? Math.floor((room - demand.base) / demand.perProcessor) : Infinity;
}

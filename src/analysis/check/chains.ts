// A task that fails f times is a chain of f + 1 tasks that never fail. Each must run in full and after the one before,
// holds nothing once it has ended, and pays no cost for another size. So the rest of check knows nothing of attempts.
import { EdgeList, Graph } from "../../model/graph.js";
import { nameOf, type Instance, type TaskSet } from "../../model/instance.js";
import { gatherLimits, ownLimits } from "../../model/json/stated-limits.js";
import type { Schedule } from "../../model/schedule.js";

export class Chains {
  /** It has a task, called a link, for each attempt. */
  readonly instance: Instance;
  /** By task: its first link. One more entry ends the list. */
  private readonly firstLinks = [0];
  /** By link. */
  private readonly owners: number[] = [];

  /** `real` has its failures drawn, and is not yet moved to its origin. */
  constructor(private readonly real: Instance) {
    for (let task = 0; task < real.size; task++) {
      for (let attempt = 0; attempt < attemptsDue(real, task); attempt++) this.owners.push(task);
      this.firstLinks.push(this.owners.length);
    }
    this.instance = real.failures ? real.withTasks(this.links(), { ...real.machine, failureRate: undefined }) : real;
  }

  /** Attempts count from 0. */
  linkOf(task: number, attempt: number): number {
    return this.firstLinks[task] + attempt;
  }

  /** The schedule of the real tasks, from one of the links whose pieces are in the links' order. */
  fold(schedule: Schedule): Schedule {
    const links = schedule.pieces.task;
    const task = links.map((link) => this.owners[link]);
    const fails = links.map((link, piece) => Number(task[piece + 1] === task[piece] && links[piece + 1] !== link));
    return { ...schedule, tasks: this.real.size, pieces: { ...schedule.pieces, task, fails } };
  }

  private links(): TaskSet {
    const { real, owners } = this;
    return {
      ids: owners.map((task) => real.ids[task]),
      labels: owners.map((_, link) => this.nameOfLink(link)),
      graph: Graph.from(owners.length, this.edges()),
      scales: Float64Array.from(owners, (task) => real.scales[task]),
      laws: owners.map((task) => real.laws[task]),
      limits: gatherLimits(owners.length, (link) => ({ ...ownLimits(real.limits, owners[link]), failures: undefined })),
    };
  }

  private nameOfLink(link: number): string {
    const task = this.owners[link];
    const name = nameOf(this.real, task);
    return attemptsDue(this.real, task) > 1 ? `${name} (attempt ${link - this.firstLinks[task] + 1})` : name;
  }

  private edges(): EdgeList {
    const { owners, firstLinks } = this;
    const edges = new EdgeList();
    for (const [from, to] of this.real.graph.edges()) edges.add(firstLinks[from + 1] - 1, firstLinks[to]);
    for (let link = 1; link < owners.length; link++) {
      if (owners[link - 1] === owners[link]) edges.add(link - 1, link);
    }
    return edges;
  }
}

/** With the one that succeeds. */
export function attemptsDue({ failures }: Instance, task: number): number {
  return (failures?.[task] ?? 0) + 1;
}

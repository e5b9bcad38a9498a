import { slabFloats, slabInts } from "../base/slab.js";
import { ROUNDING } from "../base/tolerance.js";
import type { EngineEvent } from "../engine/scheduler.js";
import { allot, type Instance } from "../model/instance.js";
import { List } from "./list-scheduler.js";
import { looksAhead, OWN_URGENCY, urgenciesBy, type Priority } from "./priority.js";
import { Precedence, type TieOrder } from "./ready/queue.js";

/** Sizes a task from that task and the machine alone. */
export interface SizingRule {
  size(task: number): number;
  /** Once this task has arrived, no task that starts may have more processors. It is asked after size(). */
  cap?(task: number): number;
}

/** LIST that sizes a task only once it is ready. A task that has failed arrives anew. */
export class OnlineList extends List {
  private events = 0;
  private cap: number;
  /** Under the one priority for which every task has to be sized beforehand. */
  private readonly planned?: Int32Array;
  /** Where a task's urgency follows from its size. */
  private readonly urgencyOf?: (instance: Instance, task: number, size: number) => number;

  constructor(
    instance: Instance,
    private readonly rule: SizingRule,
    private readonly priority: Priority,
    ties: TieOrder,
  ) {
    const planned = looksAhead(priority)
      ? allot(instance, (task) => instance.instantSize(task) ?? rule.size(task))
      : undefined;
    const urgencies = planned ? urgenciesBy("longest-path", instance, planned) : slabFloats(instance.size);
    super(instance, slabInts(instance.size), new Precedence(urgencies, priority === "arrival" ? 0 : ROUNDING, ties));
    this.cap = instance.processors;
    this.planned = planned;
    this.urgencyOf = priority === "arrival" || priority === "longest-path" ? undefined : OWN_URGENCY[priority];
  }

  protected override admit({ ready }: EngineEvent): void {
    const { rule, planned, cap: lastCap } = this;
    this.events++;
    for (const task of ready) {
      this.sizes[task] = planned ? planned[task] : rule.size(task);
      if (rule.cap) this.cap = Math.min(this.cap, rule.cap(task));
      if (this.priority === "arrival") this.precedence.urgencies[task] = -this.events;
    }
    if (this.cap < lastCap) for (const task of this.waiting.drain()) this.wait(task);
    for (const task of ready) this.wait(task);
  }

  private wait(task: number): void {
    const { instance, sizes } = this;
    if (sizes[task] > this.cap) sizes[task] = instance.fastestSize(task, this.cap);
    if (this.urgencyOf) this.precedence.urgencies[task] = this.urgencyOf(instance, task, sizes[task]);
    this.waiting.add(task);
  }
}

import type { Scheduler, EngineEvent, Start } from "../../../engine/scheduler.js";
import { SequenceScheduler, type Sequence } from "../../../scheduling/sequence.js";
import type { AdaptiveRule } from "../../heuristic/adaptive/rule.js";

/** A plan that is 1% shorter than the rule's schedule is worth an error in the estimates of so many percent. */
const TOLERANCE = 1;

/** Follows a plan until a task fails or the estimates prove too poor for it, and then hands over to the adaptive rule. */
export class ReactiveScheduler implements Scheduler {
  private plan: Scheduler | undefined;
  private readonly mostError: number;

  /** `lead` is the rule's makespan over the plan's, on the estimates. */
  constructor(
    plan: Sequence,
    private readonly rule: AdaptiveRule,
    lead: number,
  ) {
    this.plan = new SequenceScheduler(plan);
    this.mostError = Math.max(1e-4, TOLERANCE * (lead - 1));
  }

  decide(event: EngineEvent): readonly Start[] {
    const { state } = this.rule;
    state.observe(event);
    if (event.failed.length > 0 || state.error > this.mostError) this.plan = undefined;
    if (!this.plan) return this.rule.choose();
    const starts = this.plan.decide(event);
    for (const { task, processors } of starts) state.start(task, processors);
    return starts;
  }
}

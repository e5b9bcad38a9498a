import { createProgram } from "../allotment/program.js";
import { capAt } from "../allotment/rounding.js";
import { ROUNDING } from "../base/tolerance.js";
import type { Scheduler } from "../engine/scheduler.js";
import type { Instance } from "../model/instance.js";
import { largestProvenMu, type Parameters, type Ratio, type Stretch } from "../theory/guarantees.js";
import { listFor, type ListOptions } from "./list-options.js";
import type { OptionSpec, PlanningTools } from "./policy.js";

export type TwoPhaseOptions = ListOptions & { rho?: number; mu?: number; optimum?: Optimum };

/**
 * A task whose work is the same on several sizes leaves the LP many optima. The one that the bound reports gives such
 * tasks all the slack. This is the share of it that each rule leaves them.
 */
const SLACK_KEPT = { slowest: 1, middle: 0.5, fastest: 0 };
type Optimum = keyof typeof SLACK_KEPT;

export const OPTIMUM_OPTION: OptionSpec = {
  choices: Object.keys(SLACK_KEPT),
  help: "which of the LP's optima is rounded: how fast the tasks run that can be faster at no cost (default slowest)",
};

function chosenOptimum(instance: Instance, durations: Float64Array, optimum: Optimum = "slowest"): Float64Array {
  if (optimum === "slowest") return durations;
  const { curves, scales } = createProgram(instance);
  return durations.map((time, task) => {
    const fast = scales[task] * curves[task].time(curves[task].vertexFor(ROUNDING, 0));
    return time > fast ? fast + SLACK_KEPT[optimum] * (time - fast) : time;
  });
}

export const MU_OPTION: OptionSpec = { min: 1, integer: true, help: "the cap on a task's processors" };

/** What tells one two-phase algorithm from another. */
export interface TwoPhaseDesign {
  readonly curve: "hull" | "relaxed";
  defaults(m: number): Parameters;
  round(instance: Instance, durations: Float64Array, rho: number): Int32Array;
  stretch(rho: number): Stretch;
  /** Whether the proof covers this instance. */
  assumes(instance: Instance): boolean;
  readonly ratio: Ratio;
}

export interface Phases extends Parameters {
  readonly rounded: Int32Array;
  readonly capped: Int32Array;
}

/** Solve the LP, round at ρ, cap at μ, and run LIST. */
export class TwoPhasePolicy {
  name = "";

  constructor(
    readonly design: TwoPhaseDesign,
    private readonly options: TwoPhaseOptions,
  ) {}

  parameters(m: number): Parameters {
    const { rho, mu } = this.design.defaults(m);
    return { rho: this.options.rho ?? rho, mu: Math.min(m, this.options.mu ?? mu) };
  }

  phases(instance: Instance, durations: Float64Array): Phases {
    const { rho, mu } = this.parameters(instance.processors);
    const rounded = this.design.round(instance, chosenOptimum(instance, durations, this.options.optimum), rho);
    return { rho, mu, rounded, capped: capAt(instance, mu, rounded) };
  }

  async plan(instance: Instance, tools: PlanningTools): Promise<Scheduler> {
    const durations = await tools.fractionalDurations({ curve: this.design.curve });
    return listFor(instance, tools, this.options)(this.phases(instance, durations).capped);
  }

  guarantee(instance: Instance): number | null {
    const m = instance.processors;
    const parameters = this.parameters(m);
    return parameters.mu <= largestProvenMu(m) && this.design.assumes(instance)
      ? this.design.ratio(m, parameters)
      : null;
  }
}

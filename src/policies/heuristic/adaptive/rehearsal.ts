// Runs the adaptive rule on the estimates, to see what a style would give.
import { firstLeast } from "../../../base/tolerance.js";
import { execute, playOut } from "../../../engine/execute.js";
import { Simulation } from "../../../engine/simulation.js";
import type { Schedule } from "../../../model/schedule.js";
import type { Guide } from "./guide.js";
import { AdaptiveRule } from "./rule.js";
import { STYLES, type Style } from "./style.js";

export interface Rehearsed {
  readonly rehearser: Rehearser;
  readonly style: Style;
  readonly makespan: number;
}

/** Serves any number of rehearsals of one guide. */
export class Rehearser {
  private readonly simulation: Simulation;

  constructor(readonly guide: Guide) {
    this.simulation = new Simulation(guide.instance, { times: guide.times });
  }

  rehearse(style: Style): Rehearsed {
    this.simulation.reset();
    return { rehearser: this, style, makespan: playOut(this.simulation, new AdaptiveRule(this.guide, style)) };
  }
}

/** A rehearsal keeps only its makespan, so this plays it again. */
export function scheduleOf({ rehearser: { guide }, style }: Rehearsed): Schedule {
  return execute(guide.instance, new AdaptiveRule(guide, style));
}

/** The built-in style that does best on the estimates. */
export function bestStyle(guide: Guide): Rehearsed {
  const rehearser = new Rehearser(guide);
  return firstLeast(
    STYLES.map((style) => rehearser.rehearse(style)),
    ({ makespan }) => makespan,
  );
}

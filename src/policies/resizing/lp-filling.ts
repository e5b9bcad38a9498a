// Our own. docs/policies.md has the proof of its guarantee, which holds for any claims.
import { log } from "../../base/math/exp-log.js";
import { NONE } from "../../base/task-heap.js";
import { firstLeast, isBelow, ROUNDING, SOLVER_ROUNDING } from "../../base/tolerance.js";
import { playOut } from "../../engine/execute.js";
import type { Scheduler, EngineEvent, Start } from "../../engine/scheduler.js";
import { Simulation } from "../../engine/simulation.js";
import type { Instance } from "../../model/instance.js";
import { isMonotone } from "../../model/speedup/assumptions.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { Guide } from "../heuristic/adaptive/guide.js";
import { bestStyle } from "../heuristic/adaptive/rehearsal.js";
import { AdaptiveRule } from "../heuristic/adaptive/rule.js";
import { expectedError } from "../heuristic/adaptive/style.js";
import { Filler } from "./filler.js";
import { Mix } from "./mix.js";
import { Ranking } from "./ranking.js";

// Tuned on the wide scenarios, with a seed of their own.
/** Using a processor e times as well is worth this share of a typical task's time; and more, for each unit of error. */
const [THRIFT, THRIFT_PER_ERROR] = [0.13, 8];
/** A claim must be better by this share of that worth to take a processor from another. */
const MARGIN = 0.125;
/** For each unit of error, a task is taken to have at least this share left. */
const DOUBT = 3.6;
/** How far paths lean to the fastest times, and a factor of THRIFT. On a small graph all are rehearsed. */
const BALANCES = [
  [0.1, 1],
  [0.1, 0.3],
  [0.8, 0.3],
  [0, 0.3],
  [0.1, 3],
  [0, 0.1],
];
const MOST_REHEARSED = 1000;
/** With a cost: a running task is left alone for so many times the cost after a change, and before its end. */
const CALMS = [3, 12];

class LpFilling extends Filler {
  /** Running tasks by when their want falls. */
  private readonly switches: Ranking;
  private readonly isNarrow: Uint8Array;
  private readonly changedAt: Float64Array;
  /** The time that THRIFT stands for at present. */
  private scale = 0;
  private typical = 0;

  private count = 1;

  constructor(
    private readonly mix: Mix,
    private readonly calm: number,
    private readonly factor: number,
    /** The mean relative miss of the estimates, up to 1. */
    private error: number,
  ) {
    super(mix.instance);
    this.switches = new Ranking(mix.instance.size);
    this.isNarrow = new Uint8Array(mix.instance.size);
    this.changedAt = new Float64Array(mix.instance.size);
  }

  override decide(event: EngineEvent): Start[] {
    const { mix } = this;
    for (const task of event.finished) this.endAttempt(task, event.time);
    for (const task of event.failed) this.endAttempt(task, event.time);

    const tasks = [...event.ready];
    for (let i = 0; i < Math.min(8, this.running.length); i++) {
      tasks.push(this.running[(i * 7 + this.count) % this.running.length]);
    }
    let [own, weight] = [0, 0];
    for (const task of tasks) {
      own += mix.lengths[task] * mix.wide[task];
      weight += mix.wide[task];
    }
    if (weight > 0) {
      const rate = this.typical === 0 ? 1 : Math.min(1, 4 / (1 + this.running.length));
      this.typical += rate * (own / weight - this.typical);
    }
    this.scale = this.factor * THRIFT * this.typical * (1 + THRIFT_PER_ERROR * this.error);
    this.margin = MARGIN * this.scale;
    return super.decide(event);
  }

  wakeAt(): number {
    const { first, keys } = this.switches;
    return first === NONE ? Infinity : -keys[first];
  }

  /** Whether it has failed or not, its length shows how good the estimates are. */
  private endAttempt(task: number, time: number): void {
    const { progress } = this;
    this.switches.remove(task);
    this.isNarrow[task] = 0;
    if (progress.sizes[task] === 0) return;
    const miss = Math.abs(time - progress.timeAt(task, 0)) / progress.paces[task];
    this.count++;
    this.error += ((miss > 1e-6 ? Math.min(1, miss) : 0) - this.error) / this.count;
  }

  protected override review(): void {
    const { switches } = this;
    while (this.wakeAt() <= this.now * (1 + ROUNDING)) {
      const task = switches.first;
      switches.remove(task);
      this.isNarrow[task] = 1;
      if (this.isRunning(task)) this.rank(task);
    }
    this.reviewInTurn();
  }

  protected override changed(task: number): void {
    const share = this.mix.narrowShare[task];
    this.changedAt[task] = this.now;
    const at = share > 0 && !this.isNarrow[task] && this.calm === 0 ? this.progress.timeAt(task, share) : Infinity;
    if (at < Infinity) this.switches.set(task, 0, -Math.max(at, this.now * (1 + ROUNDING)));
    else this.switches.remove(task);
  }

  protected override isSettled(task: number): boolean {
    const { calm, now, progress } = this;
    if (calm === 0) return false;
    const hasJustChanged = isBelow(now - this.changedAt[task], calm, SOLVER_ROUNDING);
    const endsSoon = isBelow(this.left(task) * progress.paces[task], calm, SOLVER_ROUNDING);
    return hasJustChanged || endsSoon;
  }

  private left(task: number): number {
    return Math.max(this.progress.left(task, this.now), Math.min(1, DOUBT * this.error));
  }

  protected want(task: number): number {
    const { wide, narrow, narrowShare } = this.mix;
    const staysNarrow = this.calm > 0 && isBelow(0.5, narrowShare[task], SOLVER_ROUNDING);
    return this.isNarrow[task] || staysNarrow ? narrow[task] : wide[task];
  }

  protected urgency(task: number): number {
    return this.left(task) * this.mix.lengths[task] + this.mix.after[task];
  }

  /** When the task's path would end, and how well it would use the processors beside the LP's. */
  protected claim(task: number, from: number, to: number): number {
    const { times, gain, lengths, after } = this.mix;
    const fast = times.time(task, to);
    const speed = (1 / fast - (from > 0 ? 1 / times.time(task, from) : 0)) / (to - from);
    const length = Math.min(fast, 3 * lengths[task]);
    return this.now + this.left(task) * length + after[task] + this.scale * log(speed / gain[task]);
  }

  protected stride(size: number): number {
    return 1 + (size >> 3);
  }
}

/** Makes a scheduler, given the error that it should expect of the estimates. */
type Way = (error: number) => Scheduler;

/** The one that does best on the estimates. */
function bestWay(instance: Instance, ways: readonly Way[]): Way {
  if (ways.length === 1) return ways[0];
  const simulation = new Simulation(instance, { resizes: true });
  const rehearsed = ways.map((way) => {
    simulation.reset();
    return { way, makespan: playOut(simulation, way(0)) };
  });
  return firstLeast(rehearsed, ({ makespan }) => makespan).way;
}

export const lpFilling: PolicyType<object> = {
  source: import.meta.url,
  summary: "resizes: ready tasks take the sizes that the LP wants, and spare processors go where they help most",
  guarantee: "2, without a resizeCost",
  resizes: true,
  options: {},
  create: () => ({
    async plan(instance, tools) {
      const durations = await tools.fractionalDurations();
      const { resizeCost, size } = instance;
      const balances = size <= MOST_REHEARSED && tools.noise === 0 ? BALANCES : BALANCES.slice(0, 1);
      const ways = balances.flatMap(([lean, factor]) => {
        const mix = new Mix(instance, durations, lean);
        return (resizeCost > 0 ? CALMS : [0]).map(
          (calm) =>
            (error: number): Scheduler =>
              new LpFilling(mix, calm * resizeCost, factor, error),
        );
      });
      if (resizeCost > 0) {
        // Resizing has to earn its cost on the estimates, against not resizing at all.
        const guide = new Guide(instance, durations);
        const { style } = bestStyle(guide);
        ways.unshift((error) => new AdaptiveRule(guide, style, error));
      }
      return bestWay(instance, ways)(expectedError(tools.noise));
    },
    guarantee: (instance) => (instance.resizeCost === 0 && isMonotone(instance) ? 2 : null),
  }),
};

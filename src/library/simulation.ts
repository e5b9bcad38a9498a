// A run that its user drives, one decision at a time.
import type { SolveOptions } from "../allotment/solve.js";
import { CheckError, plural, type Warn } from "../base/errors.js";
import { asBoolean, asObject } from "../base/fields.js";
import { validated } from "../engine/execute.js";
import type { Start } from "../engine/scheduler.js";
import * as engine from "../engine/simulation.js";
import type { Instance } from "../model/instance.js";
import { sinceOrigin } from "../model/origin.js";
import { instanceOrCopyFor, type InstanceView } from "../model/view/instance-view.js";
import { describeRun, sharedLpOf, type SimulationResult } from "../policies/simulate.js";
import { ownAlarm, ownStarts, usersEvent, type SchedulingEvent } from "../scheduling/boundary.js";
import { ClockBridge } from "../scheduling/clocks.js";
import { measure } from "../scheduling/run.js";
import { NOISE_KEYS, SOLVE_KEYS, optionsOf } from "./options.js";
import { seedOfFailures, withRealTimes, type NoiseOptions } from "./real-times.js";

/** The options of startSimulation(). */
export interface SimulationOptions extends NoiseOptions {
  /** Whether a task that has started may be given another size, or 0 to pause it. Default false. */
  readonly resizes?: boolean;
  /** Receives warnings. Default: Node's process warnings, or a browser's console. */
  readonly onWarning?: Warn;
}

/** A run that waits for your next decision. */
export interface Simulation {
  /** Whether all tasks have finished. */
  readonly isDone: boolean;
  /** The present time. Once the run is done, it is the makespan. */
  readonly time: number;
  /** What a policy's decide() would now be given. Its `ready` has only the tasks that have just become ready. */
  readonly event: SchedulingEvent;
  /** All tasks that are ready and have not started, in the order in which they became ready. */
  readonly waiting: readonly number[];
  /** All tasks that have started and not finished, with the processors that they hold. A paused task has 0. */
  readonly running: readonly Start[];
  /**
   * Starts these tasks, and moves on to the next completions or releases, or to a later `wakeAt` that comes first.
   * Throws a CheckError, and changes nothing, if a start is illegal or nothing would be left to wait for.
   */
  step(starts: readonly Start[], wakeAt?: number): void;
  /** A copy that goes on by itself. It has the same real times, and the same failures. */
  clone(): Simulation;
  /** Of a run that is done: the validated schedule and its ratio to the LP bound, as from simulate(). */
  result(options?: SolveOptions): Promise<SimulationResult>;
}

/** The name in a result, where a policy's would be. */
const NAME = "stepped";

/** What really happens in a run, and the seed of its failures if they were drawn. */
interface Truth {
  readonly instance: Instance;
  readonly seed?: string;
}

class SteppedSimulation implements Simulation {
  readonly #truth: Truth;
  readonly #engine: engine.Simulation;
  readonly #waiting: Set<number>;
  readonly #running: Map<number, number>;
  #bridge?: ClockBridge;
  #time = 0;

  /** It goes on from `original`, if it is a copy. */
  constructor(truth: Truth, simulation: engine.Simulation, original?: SteppedSimulation) {
    this.#truth = truth;
    this.#engine = simulation;
    this.#waiting = new Set(original && original.#waiting);
    this.#running = new Map(original && original.#running);
    this.#bridge = original ? original.#bridge?.clone() : ClockBridge.toUser(simulation.instance.clock);
    this.#catchUp();
  }

  get isDone(): boolean {
    return this.#engine.isDone;
  }

  get time(): number {
    return this.#time;
  }

  get event(): SchedulingEvent {
    return { ...usersEvent(this.#engine.event()), time: this.#time };
  }

  get waiting(): number[] {
    return [...this.#waiting];
  }

  get running(): Start[] {
    return Array.from(this.#running, ([task, processors]) => ({ task, processors }));
  }

  step(starts: readonly Start[], wakeAt?: number): void {
    if (this.isDone) throw new CheckError("step() was called after all tasks had finished");
    const changes = ownStarts(starts, "step() needs");
    const asked = ownAlarm(wakeAt, "the second argument of step() must be");
    // The alarm is set on a copy, in case the step is refused.
    const bridge = this.#bridge?.clone();
    try {
      this.#engine.step(changes, bridge ? bridge.setAlarm(asked) : asked, bridge?.lag());
    } catch (error) {
      // Inside a policy, the fault would otherwise read as one of the real run.
      throw error instanceof CheckError ? new CheckError(`step() refuses this decision: ${error.message}`) : error;
    }
    this.#bridge = bridge;
    for (const { task, processors } of changes) {
      // To pause a task that has not started does nothing.
      if (processors === 0 && !this.#running.has(task)) continue;
      this.#waiting.delete(task);
      this.#running.set(task, processors);
    }
    this.#catchUp();
  }

  clone(): Simulation {
    return new SteppedSimulation(this.#truth, this.#engine.clone(), this);
  }

  async result(options: SolveOptions = {}): Promise<SimulationResult> {
    options = optionsOf("result", options, SOLVE_KEYS);
    const { isDone, unfinished, instance } = this.#engine;
    if (!isDone) throw new CheckError(`result() was called with ${plural(unfinished, "task")} still to finish`);
    const schedule = validated(this.#engine);
    const bound = await sharedLpOf(this.#truth.instance, options).bound();
    return describeRun(NAME, measure(instance, schedule, bound), this.#truth.seed);
  }

  /** Takes in the engine's last event. To do so twice changes nothing. */
  #catchUp(): void {
    const { time, ready, finished, failed } = this.#engine.event();
    this.#time = this.#bridge?.read(time) ?? time;
    for (const task of ready) this.#waiting.add(task);
    for (const task of [...finished, ...failed]) this.#running.delete(task);
  }
}

/** Begins a run at time 0, for you to drive step by step. */
export function startSimulation(instance: InstanceView, options: SimulationOptions = {}): Simulation {
  optionsOf("startSimulation", asObject(options, "the options of startSimulation()"), [
    ...NOISE_KEYS,
    "resizes",
    "onWarning",
  ]);
  const stated = instanceOrCopyFor("startSimulation", instance);
  const real = withRealTimes(stated, options);
  const resizes = asBoolean(options.resizes ?? false, "resizes");
  const truth = { instance: real, seed: seedOfFailures(stated, options) };
  return new SteppedSimulation(truth, new engine.Simulation(sinceOrigin(real), { resizes }));
}

// LIST's makespan, for policies that try many allotments.
import { ROUNDING, SOLVER_ROUNDING } from "../base/tolerance.js";
import { Simulation } from "../engine/simulation.js";
import { workUnder, type Instance } from "../model/instance.js";
import { remainingPaths } from "../model/paths.js";
import { List } from "./list-scheduler.js";
import { Precedence } from "./ready/queue.js";

/** It keeps its arrays from one trial to the next, and gives up a trial that cannot win. */
export class ListTrial {
  private readonly simulation: Simulation;
  /** Each task's longest remaining path. */
  private readonly tails: Float64Array;
  private readonly sizes: Int32Array;
  private readonly list: List;
  /** The tasks that can take no time. */
  private readonly instants: Int32Array;

  constructor(private readonly instance: Instance) {
    this.simulation = new Simulation(instance);
    this.tails = new Float64Array(instance.size);
    this.sizes = new Int32Array(instance.size);
    this.list = new List(instance, this.sizes, new Precedence(this.tails, ROUNDING));
    this.instants = instance.graph.order.filter((task) => instance.instantSize(task) !== undefined);
  }

  /** The sizes must be allowed ones. The answer is Infinity as soon as it is clear that it will be above `limit`. */
  makespan(allotment: Int32Array, durations: Float64Array, limit = Infinity): number {
    const { simulation, list, tails } = this;
    const { processors } = this.instance;
    list.reset();
    simulation.reset();
    this.sizes.set(allotment);
    remainingPaths(this.instance.graph, durations, tails);

    // A task that can take no time does so whatever it is allotted, and then the durations bound nothing.
    const cutoff = this.instants.some((task) => durations[task] > 0) ? Infinity : limit * (1 + SOLVER_ROUNDING);
    let workLeft = workUnder(allotment, durations);
    while (!simulation.isDone) {
      const now = simulation.time;
      if (now + workLeft / processors > cutoff) return Infinity;
      const event = simulation.event();
      const starts = list.decide(event);
      for (let index = 0; index < starts.length; index++) if (now + tails[starts[index].task] > cutoff) return Infinity;
      const busy = processors - event.free.processors;
      simulation.step(starts);
      workLeft -= busy * (simulation.time - now);
    }
    return simulation.time;
  }
}

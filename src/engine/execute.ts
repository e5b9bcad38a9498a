// Loops that step a simulation with a scheduler's decisions.
import { CheckError } from "../base/errors.js";
import type { Instance } from "../model/instance.js";
import type { Schedule } from "../model/schedule.js";
import { validateSchedule } from "../model/validator.js";
import type { Observer } from "./observer.js";
import type { Scheduler } from "./scheduler.js";
import { Simulation } from "./simulation.js";

/** Wake-ups in a row, with no task finishing: so many, and some more for each task. */
const MOST_WAKES = 10_000;
const MOST_WAKES_PER_TASK = 10;

/** Plays a scheduler against the instance's times, and returns the schedule once it has passed the validator. */
export function execute(instance: Instance, scheduler: Scheduler, resizes = false, observer?: Observer): Schedule {
  const simulation = new Simulation(instance, { resizes });
  playOut(simulation, scheduler, observer);
  return validated(simulation);
}

/** Like execute(), for any scheduler, even one that has to be waited for. */
export async function executeAny(
  instance: Instance,
  scheduler: Scheduler,
  resizes = false,
  observer?: Observer,
): Promise<Schedule> {
  if (!scheduler.consult) return execute(instance, scheduler, resizes, observer);
  const simulation = new Simulation(instance, { resizes });
  try {
    while (!simulation.isDone) {
      await scheduler.consult(simulation.event());
      takeTurn(simulation, scheduler, observer);
    }
  } finally {
    scheduler.end?.(simulation.isDone);
  }
  return validated(simulation);
}

/** Returns the makespan. A search calls this for its trial runs, and validates only what it ends with. */
export function playOut(simulation: Simulation, scheduler: Scheduler, observer?: Observer): number {
  while (!simulation.isDone) takeTurn(simulation, scheduler, observer);
  return simulation.time;
}

export function validated(simulation: Simulation): Schedule {
  const schedule = simulation.schedule();
  validateSchedule(simulation.instance, schedule);
  return schedule;
}

function takeTurn(simulation: Simulation, scheduler: Scheduler, observer?: Observer): void {
  const { instance, time } = simulation;
  const event = simulation.event();
  observer?.onEvent(event, instance.clock);
  const starts = scheduler.decide(event);
  observer?.onDecision(starts);
  const wakeAt = scheduler.wakeAt?.() ?? Infinity;
  simulation.step(starts, wakeAt, scheduler.lag?.());
  observer?.onCarriedOut(wakeAt > time && wakeAt < Infinity ? wakeAt : undefined);
  if (simulation.wakes <= MOST_WAKES + MOST_WAKES_PER_TASK * instance.size) return;
  const often = `${simulation.wakes - 1} times in a row, up to time ${instance.clock.reading(time)}`;
  throw new CheckError(`it has woken ${often}, and no task has finished`);
}

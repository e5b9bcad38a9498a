import { CheckError, plural } from "../base/errors.js";
import type { Instance } from "../model/instance.js";
import type { Schedule } from "../model/schedule.js";
import { validateSchedule } from "../model/validator.js";
import { Machine } from "./machine.js";
import { type Scheduler, type EngineEvent } from "./scheduler.js";

/** Plays a scheduler against the instance's times, and returns the schedule once it has passed the validator. */
export function execute(instance: Instance, scheduler: Scheduler, resizes = false): Schedule {
  const machine = new Machine(instance, resizes);
  for (let event = machine.begin(); machine.unfinished > 0;) event = step(machine, scheduler, event);
  return validated(instance, machine);
}

/** For a search, which validates only what it ends with. */
export function trialMakespan(instance: Instance, scheduler: Scheduler): number {
  const machine = new Machine(instance);
  for (let event = machine.begin(); machine.unfinished > 0;) event = step(machine, scheduler, event);
  return machine.time;
}

/** Like execute(), for any scheduler, even one that has to be waited for. */
export async function executeAny(instance: Instance, scheduler: Scheduler, resizes = false): Promise<Schedule> {
  if (!scheduler.consult) return execute(instance, scheduler, resizes);
  const machine = new Machine(instance, resizes);
  try {
    for (let event = machine.begin(); machine.unfinished > 0; event = step(machine, scheduler, event)) {
      await scheduler.consult(event);
    }
  } finally {
    scheduler.end?.(machine.unfinished === 0);
  }
  return validated(instance, machine);
}

function step(machine: Machine, scheduler: Scheduler, event: EngineEvent): EngineEvent {
  machine.apply(scheduler.decide(event));
  const next = machine.advance(scheduler.wakeAt?.(), scheduler.lag?.());
  if (next) return next;
  throw new CheckError(
    `it stalls at time ${machine.reading}, with nothing running and ${plural(machine.unfinished, "task")} left`,
  );
}

function validated(instance: Instance, machine: Machine): Schedule {
  const schedule = machine.schedule();
  validateSchedule(instance, schedule);
  return schedule;
}

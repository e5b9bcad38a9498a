import { CheckError, plural } from "../model/errors.js";
import type { Instance } from "../model/instance.js";
import type { Schedule } from "../model/schedule.js";
import { validateSchedule } from "../model/validator.js";
import { Machine } from "./machine.js";
import type { Scheduler } from "./policy.js";

/** Plays a scheduler against the instance's times, and returns the schedule once it has passed the validator. */
export function execute(instance: Instance, scheduler: Scheduler): Schedule {
  const machine = new Machine(instance);
  let event = machine.begin();
  while (machine.unfinished > 0) {
    const starts = scheduler.decide(event);
    if (!Array.isArray(starts)) throw new CheckError("decide() must return a list of { task, processors }");
    for (const start of starts) machine.start(start);
    const next = machine.advance();
    if (!next) {
      const left = plural(machine.unfinished, "task");
      throw new CheckError(`it stalls at time ${machine.time}, with nothing running and ${left} left`);
    }
    event = next;
  }
  const schedule = machine.schedule();
  validateSchedule(instance, schedule);
  return schedule;
}

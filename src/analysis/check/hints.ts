// A schedule may be refused only because it was made for other failures. These sentences say how that could be.
import { groupBy } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { canFail } from "../../model/failures.js";
import type { Instance } from "../../model/instance.js";
import type { GivenSchedule } from "../../scheduling/timetable/given.js";
import { missOf, taskName, type Entry } from "../../scheduling/timetable/timetable.js";

/** A row that misses its task's time by less than this share looks like a whole run. */
const NEARLY_WHOLE = 0.01;

/** For a wrong count of attempts. `seed` is what the failures of `real` were drawn from, if any were. */
export function whyOtherFailures(real: Instance, stated: GivenSchedule, seed: string | undefined): string | undefined {
  const rate = stated.machine?.failureRate;
  if (rate !== undefined && rate !== real.failureRate) {
    const rates = `The schedule was made for the failure rate ${rate}, and is checked at ${real.failureRate}`;
    return `${rates}; --failure-rate changes that`;
  }
  if (seed === undefined) return undefined;
  const source = `Failures that the instance does not state are drawn from the seed ${quote(seed)}`;
  if (stated.seed === undefined) return `${source}; is that the schedule's?`;
  return stated.seed === seed
    ? `${source}, at the rate ${real.failureRate}`
    : `${source}, and the schedule's is ${quote(stated.seed)}`;
}

/** Where nothing can fail, several rows of a task are read as changes of its size. They may be meant as attempts. */
export function remarkOnReruns(real: Instance, rows: readonly Entry[]): string | undefined {
  if (canFail(real)) return undefined;
  for (const own of groupBy(rows, ({ task }) => String(task)).values()) {
    const runs = own.filter((row) => looksWhole(real, row)).length;
    if (runs < 2) continue;
    const found = `There are ${runs} whole runs of ${taskName(real, own[0].task)}`;
    return `${found}; if it failed, the instance needs its "failures", or a --failure-rate`;
  }
  return undefined;
}

function looksWhole(instance: Instance, row: Entry): boolean {
  const { processors, finish } = row;
  const isSize = Number.isInteger(processors) && processors >= 1 && processors <= instance.processors;
  return isSize && (finish === undefined || missOf(instance, [row]) < NEARLY_WHOLE);
}

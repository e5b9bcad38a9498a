// A cost of communication in units of time: p(l) = p(1)/l + overhead·(l − 1). Our laws are shares of p(1), so each
// task gets its own c = overhead / p(1) once its time is known.
import { InputError, quote } from "../base/errors.js";
import type { Range } from "../base/fields.js";
import { TIME_RANGE } from "../base/limits.js";
import { nameOf, type TaskSet } from "../model/instance.js";
import { NUMERIC_LAWS, parseLaw } from "../model/json/law.js";
import type { Law } from "../model/speedup/laws.js";

export const OVERHEAD_RANGE: Range = { min: 0, max: TIME_RANGE.most };

const MOST_SHARE = NUMERIC_LAWS.communication.ranges.c.max!;

/** Until it is settled, it acts as `free`: the same law with c = 0. */
export class LawWithOverhead implements Law {
  constructor(
    private readonly free: Law,
    readonly overhead: number,
  ) {}

  get json(): Law["json"] {
    return this.free.json;
  }

  at(l: number): number {
    return this.free.at(l);
  }

  fastest(limit: number): number {
    return this.free.fastest(limit);
  }
}

/** `recordedOn` gives the processors that a task's time was recorded on. That time includes their overhead. */
export function settleOverheads(tasks: TaskSet, recordedOn: (task: number) => number): TaskSet {
  const scales = tasks.scales.slice();
  const laws = [...tasks.laws];
  const refuse = (task: number, cause: string): never => {
    throw new InputError(`task ${quote(nameOf(tasks, task))}: ${cause}`);
  };
  for (const [task, law] of tasks.laws.entries()) {
    if (!(law instanceof LawWithOverhead)) continue;
    // A task that takes no time has nothing to send.
    const overhead = scales[task] === 0 ? 0 : law.overhead;
    const cores = recordedOn(task);
    const spent = overhead * (cores - 1);
    const time = scales[task] - spent / law.at(cores);
    if (spent > 0 && time <= 0) {
      refuse(task, `its time was recorded on ${cores} processors, and their overhead of ${spent} leaves none of it`);
    }
    const share = overhead === 0 ? 0 : overhead / time;
    if (share > MOST_SHARE) refuse(task, `the overhead ${overhead} is more than ${MOST_SHARE} times its time ${time}`);
    scales[task] = time;
    laws[task] = parseLaw({ ...law.json, c: share }, "law");
  }
  return { ...tasks, scales, laws };
}

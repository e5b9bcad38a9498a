// Patterson's projects: the numbers of jobs and resources, the capacities, and then for each job its duration, its
// demands, its number of successors and those. Line ends mean nothing.
import { InputError, plural, quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { placeOf } from "../text/text.js";
import { projectWorkflow, refuseBeyondModel, type Activity, type Project } from "./project.js";

/** A longer file is not parsed on the mere chance that it is a project. */
const LONGEST_TO_TRY = 1 << 24;

/** RCPSP/max begins with four counts. Then job 0 has its successors, and a time lag in brackets for each. */
const RCPSP_MAX = /^\s*\d+(?:[ \t]+\d+){3}[ \t]*\n\s*0(?:[ \t]+\d+){3,1000}[ \t]+\[-?\d/;

/** Also true of its relative RCPSP/max, so that the reader can refuse that by name. */
export function isPatterson(text: string, path: string): boolean {
  if (RCPSP_MAX.test(text)) return true;
  if (text.length >= LONGEST_TO_TRY || /\.stg$/i.test(path) || !/^\s*\d+\s+\d+\s/.test(text)) return false;
  if (/\.rcp$/i.test(path)) return true;
  try {
    // Other lists of numbers may fit by chance, so without the name it takes the usual dummy job too.
    return parseProject(text).activities[0].modes[0].time === 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function readPatterson(text: string, context: ReadContext): Workflow {
  if (RCPSP_MAX.test(text)) refuseBeyondModel("RCPSP/max is not supported, since its jobs have time lags between them");
  return projectWorkflow(parseProject(text), context);
}

function parseProject(text: string): Project {
  const numbers = wholeNumbers(text);
  let next = 0;
  const take = (count: number, what: string): number[] => {
    if (next + count > numbers.length) fail("", `the file ends before ${what}`);
    next += count;
    return numbers.slice(next - count, next);
  };

  const [jobs, resources] = take(2, "the numbers of jobs and resources");
  if (jobs === 0 || resources === 0) fail("line 1", "expected at least one job and one resource");
  const capacities = take(resources, `the capacities of its ${plural(resources, "resource")}`);
  const activities: Activity[] = [];
  for (let job = 1; job <= jobs; job++) {
    const place = `job ${job}`;
    const [time, ...amounts] = take(1 + resources, `the duration and demands of ${place}, of ${jobs} announced`);
    const [count] = take(1, `the successors of ${place}`);
    const successors = take(count, `the ${plural(count, "successor")} of ${place}`).map(String);
    activities.push({ id: String(job), place, modes: [{ place, time, amounts }], successors });
  }
  if (next < numbers.length) {
    fail(
      "",
      `the file announces ${plural(jobs, "job")}, and has ${plural(numbers.length - next, "number")} after the last`,
    );
  }
  return { activities, capacities, renewable: resources };
}

function wholeNumbers(text: string): number[] {
  const stray = /[^\d\s]/.exec(text);
  if (stray) fail(placeOf(text, stray.index), `expected only whole numbers, found ${quote(stray[0])}`);
  return (text.match(/\d+/g) ?? []).map(Number);
}

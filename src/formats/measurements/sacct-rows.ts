// Sorts the rows of sacct into jobs and their steps. `7.batch` is a step of job 7, and `7_2` a job of an array.
import { plural } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { ReadContext } from "../fields/context.js";
import { indexOfField, type Rec, type Records } from "./records.js";

export interface SlurmJob {
  /** Undefined where sacct did not show it, or not all of it. */
  readonly id?: string;
  /** Its own row, or else that of a step which stands for it. */
  readonly row: Rec;
  readonly steps: readonly Rec[];
}

export const ID_FIELDS = ["JobID", "JobIDRaw"];

/** The steps that Slurm adds by itself. They come first among those of a job. */
const OWN_STEPS = ["extern", "batch", "interactive"];

/** sacct mostly leaves these empty for a step. */
const ONLY_OF_JOBS = ["Partition", "User"];

/** In columns of fixed width, sacct ends a value that is too long with a plus. */
export function isCut(text: string | undefined): boolean {
  return text?.endsWith("+") === true;
}

export function isOwnStep(row: Rec | undefined): boolean {
  return OWN_STEPS.includes(row?.text("JobName") ?? "");
}

export function slurmJobs(records: Records, { account, warn }: ReadContext): SlurmJob[] {
  const isStepAt = stepTeller(records);
  const jobs: SlurmJob[] = [];
  const stepsById = new Map<string, Rec[]>();
  const stepsOf = (id: string): Rec[] => stepsById.get(id) ?? stepsById.set(id, []).get(id)!;
  // A step that does not name its job belongs to the one above it.
  let latestSteps: Rec[] | undefined;
  let strays = 0;
  for (const [index, row] of records.rows.entries()) {
    const id = jobIdOf(row);
    if (!isStepAt(index)) {
      latestSteps = id === undefined ? [] : stepsOf(id);
      jobs.push({ id, row, steps: latestSteps });
    } else if (id !== undefined) stepsOf(id).push(row);
    else if (latestSteps) latestSteps.push(row);
    else strays++;
  }

  const jobsWithRows = jobs.length;
  const listed = new Set(jobs.map(({ id }) => id));
  for (const [id, steps] of stepsById) {
    if (listed.has(id)) continue;
    const row = standInAmong(steps);
    if (row) jobs.push({ id, row, steps });
    else strays += steps.length;
  }
  if (jobs.length > jobsWithRows) {
    warn(`there is no row for ${plural(jobs.length - jobsWithRows, "job")}, so each is taken to be its only step`);
  }
  account.leaveOut(strays, "step", "without a row for their job, whose time they do not show");
  return jobs;
}

/** For a job that has no row, as in the efficiency report of Snakemake's Slurm plugin. The step "extern" does no work. */
function standInAmong(steps: readonly Rec[]): Rec | undefined {
  const working = steps.filter((step) => !/\.ex/.test(idOf(step) ?? ""));
  return working.length === 1 ? working[0] : undefined;
}

/** Its JobID and its JobIDRaw, as far as it has them. A spreadsheet may have turned the step 7.0 into 7,0. */
function idsOf(row: Rec): string[] {
  return ID_FIELDS.flatMap((name) => row.text(name)?.replace(/^(\d+),(\d+)$/, "$1.$2") ?? []);
}

/** The first of its ids that shows whether it is a step. */
function idOf(row: Rec): string | undefined {
  return idsOf(row).find((id) => !isCut(id) || id.includes("."));
}

function jobIdOf(row: Rec): string | undefined {
  // JobIDRaw numbers the jobs of an array in its own way, so the two must not be mixed.
  const [job] = idsOf(row)[0]?.split(".") ?? [];
  return isCut(job) ? undefined : job;
}

/** Where a row's id is missing or cut before its dot, its other columns and the next row may tell. */
function stepTeller({ fields, rows }: Records): (index: number) => boolean {
  const has = (name: string): boolean => indexOfField(fields, name) >= 0;
  const hasIds = ID_FIELDS.some(has);
  const ownSteps = rows.filter(isOwnStep);
  const onlyOfJobs = ONLY_OF_JOBS.find((name) => has(name) && !ownSteps.some((step) => step.text(name)));
  return (index) => {
    const row = rows[index];
    const id = idOf(row);
    if (id !== undefined) return id.includes(".");
    const cutId = idsOf(row).at(0);
    if (hasIds && cutId === undefined) fail(row.place, "a row has no JobID");
    if (isOwnStep(row)) return true;
    if (onlyOfJobs) return row.text(onlyOfJobs) === undefined;
    const isWaitingArray = cutId?.includes("[") === true;
    const seemsOnlyJobs = !hasIds && ownSteps.length === 0;
    if (isWaitingArray || seemsOnlyJobs || isOwnStep(rows[index + 1])) return false;
    const cause = hasIds ? "its JobID is cut short" : "there is no column JobID";
    const remedy = hasIds ? "run sacct with --parsable2, or widen it as in JobID%30" : "add it to sacct's --format";
    return fail(row.place, `this could be a job or a step of one, since ${cause}; ${remedy}`);
  };
}

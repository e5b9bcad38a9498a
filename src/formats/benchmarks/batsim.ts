// Batsim's workloads: rigid jobs, each of which runs a profile until that ends or its walltime is over.
import { entriesOf, numberAt, textAt, type Entry } from "../../base/entries.js";
import { plural } from "../../base/errors.js";
import { asObject, asProcessors, expected, isObject, optional, type Fields } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import { secondsFrom } from "../time-field.js";
import { FLOPS, Profiles, type ChosenTime } from "./batsim-profiles.js";
import { fitToMachine, quietly, RIGID, rigidLimits } from "./jobs.js";

const WALLTIME = "walltime";

interface Job {
  readonly entry: Entry;
  readonly profile: string;
  readonly size: number;
  /** Undefined if it depends on Batsim's platform. */
  readonly time?: number;
  /** Its walltime ends it. */
  readonly isStopped: boolean;
  readonly communicates: boolean;
}

export function readBatsim(json: unknown, context: ReadContext): Workflow {
  const { warn, account, demands } = context;
  const document = { fields: asObject(json, ""), place: "" };
  const byName = asObject(document.fields.profiles, "profiles");
  const entries = entriesOf(document.fields.jobs, "jobs");
  const jobFields = keysOf(entries.map(({ fields }) => fields));
  const profileFields = keysOf(Object.values(byName).filter(isObject));
  const chosen = chosenTime([...jobFields, ...profileFields], context);
  const profiles = new Profiles(byName, chosen, context.speed);

  const stated = optional(numberAt(document, "nb_res"), "nb_res", asProcessors);
  const machine = stated === undefined ? undefined : { field: "nb_res", processors: stated };
  const all = entries.map((entry) => readJob(entry, profiles, chosen));
  const { jobs, processors } = fitToMachine(all, machine, context);

  const builder = new WorkflowBuilder("model");
  const limitsOf = rigidLimits();
  for (const { entry, profile, size, time } of jobs) {
    // Batsim itself knows no GPUs, but passes a job's further fields on to its scheduler.
    const sources = [entry.fields, entry.fields.extra_data, profiles.entry(profile).fields].filter(isObject);
    const limits = demands.addFrom(limitsOf(size, numberAt(entry, "subtime"), entry.place), sources, entry.place);
    builder.addTask(textAt(entry, "id"), entry.place, { time, kind: profile, law: RIGID, limits });
  }

  account.see(jobFields);
  account.use({ id: "id", kind: "profile", processors: "res", release: "subtime" });
  account.state({ time: chosen.field ?? "delay" });
  if (jobs.some(({ isStopped }) => isStopped)) account.use({ "time limit": WALLTIME });
  const unchosen = [FLOPS, WALLTIME].filter((field) => field !== chosen.field);
  const timeFields = unchosen.filter((field) => profileFields.includes(field) || jobFields.includes(field));
  remarkOnTimes(jobs, context);
  return builder.finish(quietly(warn), { processors, timeAttribute: chosen.field, timeFields });
}

function keysOf(objects: readonly Fields[]): string[] {
  const keys = new Set<string>();
  for (const fields of objects) for (const key in fields) keys.add(key);
  return [...keys];
}

function chosenTime(fields: readonly string[], context: ReadContext): ChosenTime {
  const field = context.nameFor("time", fields, "") || undefined;
  if (field === undefined) return { secondsIn: () => undefined };
  if (field === WALLTIME) return { field, secondsIn: walltimeOf };
  const toSeconds = secondsFrom(field, context);
  return { field, secondsIn: (entry) => toSeconds(numberAt(entry, field)) };
}

function readJob(entry: Entry, profiles: Profiles, chosen: ChosenTime): Job {
  const profile = textAt(entry, "profile");
  const size = numberAt(entry, "res") ?? expected(`${entry.place}.res`, "a number", undefined);
  const duration = profiles.durationOf(profile);
  const walltime = walltimeOf(entry);
  const own = chosen.secondsIn(entry);
  const needed = own ?? (duration && duration.fixed + duration.shared / size);
  const isStopped = needed !== undefined && walltime !== undefined && needed > walltime;
  const communicates = own === undefined && duration?.communicates === true;
  return { entry, profile, size, time: isStopped ? walltime : needed, isStopped, communicates };
}

/** Before version 5, -1 stands for none. */
function walltimeOf(entry: Entry): number | undefined {
  const walltime = numberAt(entry, WALLTIME);
  return walltime !== undefined && walltime > 0 ? walltime : undefined;
}

function remarkOnTimes(jobs: readonly Job[], { warn }: ReadContext): void {
  const stopped = jobs.filter(({ isStopped }) => isStopped).length;
  if (stopped > 0) warn(`cut the time of ${plural(stopped, "job")} to the walltime, at which Batsim stops a job`);
  const communicating = jobs.filter(({ communicates }) => communicates).length;
  if (communicating > 0) {
    warn(`the time of ${plural(communicating, "job")} leaves out communication, which depends on Batsim's platform`);
  }
}

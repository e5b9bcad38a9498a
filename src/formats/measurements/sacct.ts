// Slurm's accounting, with whichever columns the user asked sacct for.
import { largest } from "../../base/arrays.js";
import { listed, plural, quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { Wildcards } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { hasRole } from "../fields/names.js";
import { labelOf, type Measurement } from "./measurement.js";
import { memoryParser, timeParser } from "./named-units.js";
import { demandTexts, indexOfField, mapFields, spareFields, type Rec, type Records } from "./records.js";
import { cpusInList, SACCT, slurmCount, slurmMemory, slurmMoment, slurmTime } from "./sacct-fields.js";
import { ID_FIELDS, isCut, isOwnStep, slurmJobs, type SlurmJob } from "./sacct-rows.js";
import { namesOf, strangersIn } from "./signature.js";
import { tellApart } from "./tell-apart.js";

/** What a job was given goes before what it asked for. */
const CPU_FIELDS = ["AllocCPUS", "NCPUS", "AllocTRES", "ReqCPUS", "ReqTRES"];

/** Snakemake's Slurm plugin writes the rule into the comment, which its efficiency report calls RuleName. */
const RULE_FIELDS = ["Comment", "RuleName"];

const DATE_FIELDS = ["Submit", "Eligible", "Start", "End"];

const ROLES = {
  id: ID_FIELDS,
  kind: "JobName",
  time: ["Elapsed", "ElapsedRaw", "Elapsed_sec"],
  processors: CPU_FIELDS,
  cpu: "TotalCPU",
  memory: "MaxRSS",
  // A job that was submitted late may have waited for another, so only the user can call that a release.
  release: [],
};

/** Two rows with one id that differ in these are not one job. sacct's other columns tell how a job went. */
const TELLING_FIELDS = ["Cluster", "JobName", ...RULE_FIELDS];

export function readSacct(records: Records, context: ReadContext): Measurement[] {
  const added = strangersIn(records.fields, SACCT).filter((name) => hasRole("processors", name));
  const roles = { ...ROLES, processors: [...CPU_FIELDS, ...added] };
  const field = mapFields(records, context, roles, { status: "State", wildcards: RULE_FIELDS });
  const timeOf = timeGiver(records, field.time, context);
  const jobs = completed(slurmJobs(records, context), context);
  const rows = jobs.map(({ row }) => row);
  remarkOnGaps(records, rows, context);
  const keys = keysOf(jobs, field.id, context);
  const releases = releasesOf(rows, field.release, context);
  const peaks = peaksOf(jobs, field.memory, context);
  const cpuFields = [field.processors, ...CPU_FIELDS];
  const parseCpuTime = timeParser(field.cpu, slurmTime, context);
  const textsOf = demandTexts(records, context);
  const measurements = jobs.map(({ id, row }, index): Measurement => {
    const { kind, wildcards } = ruleOf(row, field.kind, context);
    const release = releases[index];
    return {
      place: row.place,
      key: keys[index],
      naming: "foreign",
      kind,
      wildcards,
      label: kind && labelOf(kind, wildcards ?? (id === undefined ? {} : { job: keys[index] })),
      time: timeOf(row),
      cpu: row.number(field.cpu, parseCpuTime) || undefined,
      processors: cpusOf(row, cpuFields),
      memory: peaks[index],
      limits: context.demands.addTo(release === undefined ? undefined : { release }, [textsOf(row)], row.place),
    };
  });
  const known = namesOf(SACCT).filter((name) => !TELLING_FIELDS.includes(name));
  const spare = spareFields(records, rows, [...known, field.id, field.time, field.processors, field.cpu, field.memory]);
  return tellApart(measurements, spare, context, { id: field.id === "\0" ? undefined : field.id });
}

function has({ fields }: Records, name: string): boolean {
  return indexOfField(fields, name) >= 0;
}

function completed(jobs: readonly SlurmJob[], { account }: ReadContext): SlurmJob[] {
  const kept = jobs.filter(({ row }) => {
    const state = row.text("State");
    return state === undefined ? (row.text("ExitCode") ?? "0:0") === "0:0" : /^(COMPLETED|CD)$/i.test(state);
  });
  account.leaveOut(jobs.length - kept.length, "job", "that did not complete");
  return kept;
}

function remarkOnGaps(records: Records, rows: readonly Rec[], { warn }: ReadContext): void {
  if (has(records, "RuleName") && !has(records, "State")) {
    warn("this report does not say which jobs failed, so all of them count");
  }
  const cut = ["JobName", ...RULE_FIELDS].filter((name) => rows.some((row) => isCut(row.text(name))));
  if (cut.length > 0) {
    warn(`some values of ${listed(cut)} are cut short, so unlike jobs may look alike; sacct --parsable2 avoids that`);
  }
}

function timeGiver(records: Records, field: string, context: ReadContext): (row: Rec) => number | undefined {
  const parse = timeParser(field, slurmTime, context);
  if (field !== "\0") return (row) => row.number(field, parse);
  if (!has(records, "Start") || !has(records, "End")) {
    fail("", "there is no column Elapsed; add it to sacct's --format");
  }
  context.account.use({ time: ["Start", "End"] });
  context.warn("there is no column Elapsed, so times run from Start to End, with any pause or change of the clocks");
  return (row) => {
    const start = momentOf(row, "Start");
    const end = momentOf(row, "End");
    if (start === undefined || end === undefined) return undefined;
    return end >= start ? end - start : fail(row.place, "its End is before its Start; add Elapsed to sacct's --format");
  };
}

function momentOf(row: Rec, field: string): number | undefined {
  const text = row.text(field);
  if (text === undefined || text === "Unknown" || text === "None") return undefined;
  const moment = slurmMoment(text);
  if (Number.isNaN(moment)) fail(row.place, `${field} is ${quote(text)}; expected a date such as 2024-03-01T08:00:00`);
  return moment;
}

/** Slurm's dates count from the first of them. Any other column holds the releases as they are. */
function releasesOf(rows: readonly Rec[], field: string, context: ReadContext): (number | undefined)[] {
  if (field === "\0") return [];
  const parse = timeParser(field, slurmTime, context);
  if (indexOfField(DATE_FIELDS, field) < 0) return rows.map((row) => row.number(field, parse));
  const moments = rows.map((row) => momentOf(row, field));
  const first = moments.reduce<number>((least, moment) => Math.min(least, moment ?? Infinity), Infinity);
  const origin = rows[moments.indexOf(first)]?.text(field);
  if (origin !== undefined) context.warn(`releases count from the first ${field}, ${origin}`);
  return moments.map((moment) => (moment === undefined ? undefined : moment - first));
}

/**
 * A job without a whole id goes by what is left of it, or by its name. Jobs that would share a key are numbered.
 * Slurm uses its ids again, so rows with one id are one job only if they began together.
 */
function keysOf(jobs: readonly SlurmJob[], field: string, { columns }: ReadContext): string[] {
  const isChosen = columns.id !== undefined && field !== "\0" && indexOfField(["JobID"], field) < 0;
  const numbersByName = new Map<string, Map<string, number>>();
  return jobs.map(({ id, row }) => {
    if (isChosen) return row.text(field) ?? fail(row.place, `a row has no ${field}`);
    const name = id ?? row.text(field) ?? row.text("JobName") ?? "job";
    const job = id === undefined ? row.place : (row.text("Start") ?? row.text("Submit") ?? "");
    const numbers = numbersByName.get(name) ?? new Map<string, number>();
    const number = numbers.get(job) ?? numbers.size + 1;
    numbersByName.set(name, numbers.set(job, number));
    return number > 1 ? `${name} #${number}` : name;
  });
}

function ruleOf(row: Rec, field: string, { columns }: ReadContext): { kind?: string; wildcards?: Wildcards } {
  const comment = RULE_FIELDS.map((name) => row.text(name)).find(Boolean) ?? "";
  const [, rule, values] = /^rule_(.+?)(?:_wildcards_(.*))?$/.exec(comment) ?? [];
  const wildcards = values ? { "#0": values } : undefined;
  if (columns.kind !== undefined) return { kind: row.text(field), wildcards };
  // Where a step stands for its job, a name such as "batch" says nothing of it.
  const isStandIn = isOwnStep(row) && row.text("JobID")?.includes(".");
  return { kind: rule ?? (isStandIn ? undefined : row.text(field)), wildcards };
}

/** The first field that states them counts, since a list may be cut short in some rows. */
function cpusOf(row: Rec, fields: readonly string[]): number | undefined {
  for (const name of fields) {
    const count = /TRES$/i.test(name) ? cpusInList(row.text(name) ?? "") : row.number(name, slurmCount);
    if (count !== undefined) return count;
  }
  return undefined;
}

/** MaxRSS is the peak of the largest of a step's tasks, so all of them together may need that many times as much. */
function peaksOf(jobs: readonly SlurmJob[], field: string, context: ReadContext): (number | undefined)[] {
  const isOfOneTask = indexOfField(["MaxRSS", "AveRSS", "MaxVMSize", "AveVMSize"], field) >= 0;
  const parse = memoryParser(field, slurmMemory);
  let multiplied = 0;
  let uncounted = 0;
  const peaks = jobs.map(({ row, steps }) => {
    const rows = [row, ...steps];
    const ofOne = rows.map((each) => each.number(field, parse) ?? 0);
    if (!isOfOneTask || largest(ofOne) === 0) return largest(ofOne) || undefined;
    const tasks = rows.map((each) => each.number("NTasks", slurmCount));
    const ofAll = largest(ofOne.map((peak, index) => peak * (tasks[index] || 1)));
    if (ofAll > largest(ofOne)) multiplied++;
    const nodes = row.number("NNodes", slurmCount) ?? row.number("AllocNodes", slurmCount) ?? 1;
    if (nodes > 1 && tasks.every((count) => count === undefined)) uncounted++;
    return ofAll;
  });
  const fact = `${field} is that of a single Slurm task`;
  if (multiplied > 0) {
    context.account.add("memory", ["NTasks"]);
    context.warn(`${fact}, so for ${plural(multiplied, "job")} it is multiplied by NTasks, which may be too much`);
  }
  if (uncounted > 0) {
    context.warn(
      `${fact}, which is too little for ${plural(uncounted, "job")} on several nodes; add NTasks to sacct's --format`,
    );
  }
  return peaks;
}

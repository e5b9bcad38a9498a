// PSPLIB's projects, and those of MMLIB, which spells the headings in its own way.
import { parseDecimal } from "../../base/decimal.js";
import { plural } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { plainName } from "../fields/names.js";
import { projectWorkflow, refuseBeyondModel, type Activity } from "./project.js";

const HEADINGS = [
  "PROJECT INFORMATION",
  "PRECEDENCE RELATIONS",
  "REQUESTS/DURATIONS",
  "RESOURCE AVAILABILITIES",
] as const;

type Heading = (typeof HEADINGS)[number];

interface Row {
  readonly place: string;
  readonly numbers: readonly number[];
}

interface Job extends Activity {
  readonly announcedModes: number;
}

export function readPsplib(text: string, context: ReadContext): Workflow {
  const sections = sectionsOf(text);
  const rowsOf = (heading: Heading): Row[] => sections.get(heading) ?? fail("", `the section ${heading} is missing`);
  if (resourceCount(text, "doubly constrained") > 0) refuseBeyondModel("it has a doubly constrained resource");

  const renewable = resourceCount(text, "renewable");
  const capacities = readCapacities(rowsOf("RESOURCE AVAILABILITIES")[0], renewable);
  const jobs = readJobs(rowsOf("PRECEDENCE RELATIONS"));
  addModes(jobs, rowsOf("REQUESTS/DURATIONS"), capacities.length);
  const hasRelease = sections.get("PROJECT INFORMATION")?.some(({ numbers: [, , release] }) => release > 0);
  if (hasRelease) context.account.see(["release date"]);

  const activities = [...jobs.values()];
  const workflow = projectWorkflow({ activities, capacities, renewable }, context);
  checkAnnounced(text, activities);
  return workflow;
}

/** The rows of numbers under each heading. Colons and spaces in a heading do not count. */
function sectionsOf(text: string): Map<Heading, Row[]> {
  const headings = new Map(HEADINGS.map((heading) => [plainName(heading), heading]));
  const sections = new Map<Heading, Row[]>();
  let current: Heading | undefined;
  for (const [index, raw] of text.split("\n").entries()) {
    const line = raw.trim();
    if (!/^\d/.test(line)) {
      const endsSection = line.startsWith("*") || /^[A-Z/ ]+:$/i.test(line);
      current = headings.get(plainName(line)) ?? (endsSection ? undefined : current);
    } else if (current) {
      const place = `line ${index + 1}`;
      const numbers = line.split(/\s+/).map((word) => parseDecimal(word, place, "a field"));
      if (!sections.has(current)) sections.set(current, []);
      sections.get(current)!.push({ place, numbers });
    }
  }
  return sections;
}

function resourceCount(text: string, sort: string): number {
  return Number(new RegExp(`-\\s*${sort}\\s*:\\s*(\\d+)`, "i").exec(text)?.[1] ?? 0);
}

function readCapacities({ place, numbers }: Row, renewable: number): readonly number[] {
  if (renewable > numbers.length) {
    fail(place, `expected the capacities of ${renewable} renewable resources, and found ${numbers.length}`);
  }
  return numbers;
}

/** By their numbers, and as yet without modes. */
function readJobs(rows: readonly Row[]): Map<number, Job> {
  const jobs = new Map<number, Job>();
  for (const { place, numbers } of rows) {
    const [id, announcedModes, announcedSuccessors, ...successors] = numbers;
    if (announcedSuccessors === undefined) fail(place, "expected a job, its number of modes and its successors");
    if (jobs.has(id)) fail(place, `repeated job ${id}, first at ${jobs.get(id)!.place}`);
    if (successors.length !== announcedSuccessors) {
      fail(place, `job ${id} announces ${plural(announcedSuccessors, "successor")} but has ${successors.length}`);
    }
    jobs.set(id, { id: String(id), place, successors: successors.map(String), modes: [], announcedModes });
  }
  return jobs;
}

/** A row has a mode's number, its duration and its demands. Only the row of a job's first mode begins with the job. */
function addModes(jobs: ReadonlyMap<number, Job>, rows: readonly Row[], resources: number): void {
  const fieldsOfMode = 2 + resources;
  let job: Job | undefined;
  for (const { place, numbers } of rows) {
    if (numbers.length === fieldsOfMode + 1) job = jobs.get(numbers[0]);
    else if (numbers.length !== fieldsOfMode) job = undefined;
    if (!job) fail(place, "expected a known job, its mode, its duration and a demand for each resource");
    const [, time, ...amounts] = numbers.slice(-fieldsOfMode);
    job.modes.push({ place, time, amounts });
  }
}

/** A file that has lost rows would pass for another project, with another optimum. */
function checkAnnounced(text: string, jobs: readonly Job[]): void {
  for (const { id, place, modes, announcedModes } of jobs) {
    if (modes.length === announcedModes) continue;
    fail(place, `job ${id} announces ${plural(announcedModes, "mode")} but has ${modes.length}`);
  }
  const announcedJobs = Number(/^[ \t]*jobs\b[^:\n]*:\s*(\d+)/im.exec(text)?.[1] ?? 0);
  if (jobs.length < announcedJobs) {
    fail("", `the file announces ${plural(announcedJobs, "job")} but has ${jobs.length}`);
  }
}

// The commands that the report prints. Each has to work when it is pasted.
import { shellCommand } from "../../formats/text/shell.js";
import { findInstance, planStudy } from "../../scenario/plan.js";
import { isBuiltIn, isGivenObject } from "../../scenario/policy-spec.js";
import type { RunRow, StoredStudy } from "../../store/stored-study.js";

export interface PrintedCommand {
  /** What it is for, as the start of a sentence. */
  readonly purpose: string;
  readonly line: string;
  /** The page then says so, since a study may have come from someone else. */
  readonly runsOwnCode?: boolean;
}

/** A flag is true, or has a value, or is repeated for each of several. */
export type Flags = Readonly<Record<string, boolean | string | number | readonly string[] | undefined>>;

export function studyCommand(name: string, { dir }: StoredStudy, flags: Flags): string {
  const words = Object.entries(flags).flatMap(([flag, given]) => {
    const spelt = flag.length === 1 && flag !== "x" ? `-${flag}` : `--${flag}`;
    if (given === undefined || given === false) return [];
    return given === true ? [spelt] : [given].flat().flatMap((value) => [spelt, value]);
  });
  return shellCommand(["allot", name, dir.startsWith("-") ? `./${dir}` : dir, ...words]);
}

/** Shows a run beside the shortest of its case. Undefined for a policy whose code the study does not hold. */
export function viewCommand(study: StoredStudy, run: RunRow, base: string | undefined): PrintedCommand | undefined {
  // A lone surrogate in a name cannot pass through runs.csv.
  const specs = new Map(study.specs.map((spec) => [Buffer.from(spec.name!).toString(), spec]));
  const canReplay = (row: RunRow): boolean => {
    const spec = specs.get(row.policy);
    return row.makespan !== null && spec !== undefined && !isGivenObject(spec);
  };
  if (!canReplay(run)) return undefined;
  const rivals = study.runs.filter((other) => other.instance === run.instance && other.processors === run.processors);
  const shortest = rivals.filter(canReplay).reduce((a, b) => (b.makespan! < a.makespan! ? b : a), run);
  const shown = [...new Set([run, shortest])];

  const source = findInstance(planStudy(study.manifest), run.instance)?.setting.source;
  const isOwnGenerator = source !== undefined && "generator" in source;
  const trust = isOwnGenerator || shown.some((row) => !isBuiltIn(specs.get(row.policy)!));
  const policy = shown.map((row) => row.policy);
  const flags = { instance: run.instance, m: run.processors, policy, trust, base, out: "schedules.html" };
  const purpose = shown.length > 1 ? `To explore it beside the schedule of ${shortest.policy}` : "To explore it";
  return { purpose, line: studyCommand("view", study, flags), runsOwnCode: trust };
}

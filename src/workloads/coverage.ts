// How the times and laws that a user gives meet what a file lacks.
import { InputError, listed, plural, type Warn } from "../base/errors.js";
import { nameOf } from "../model/instance.js";
import { remarkOnLaws, type Workflow } from "../model/workflow.js";
import { hasDraws } from "./data-spec.js";
import { isDrawn } from "./law-spec.js";
import { drawsLimits } from "./limit-spec.js";
import type { TaskSpec, TimeAndLaw } from "./tasks.js";

interface Gaps {
  /** The tasks that neither the file nor their kind gives a time. */
  readonly timeless: readonly number[];
  /** The number of those without a law. */
  readonly lawless: number;
  /** Some of those take time, so that a law shows in them. */
  readonly needsLaw: boolean;
}

function gapsOf(workflow: Workflow, spec: TaskSpec): Gaps {
  const kinds = new Map(Object.entries(spec.kinds ?? {}));
  const ofKind = (task: number): TimeAndLaw | undefined => kinds.get(workflow.kinds?.[task] as string);
  const timeless = workflow.missing.filter((task) => ofKind(task)?.time === undefined);
  const isLawless = (task: number): boolean =>
    !workflow.laws[task] && !ofKind(task)?.law && !workflow.connectors?.[task];
  const hasTime = (task: number): boolean => workflow.recorded[task] > 0 || ofKind(task)?.time !== undefined;
  const lawless = [...workflow.ids.keys()].filter(isLawless);
  const needsLaw = lawless.some(hasTime) || (spec.time !== undefined && timeless.some(isLawless));
  return { timeless, lawless: lawless.length, needsLaw };
}

/** The parts of `spec` that some task uses: `time`, `law`, and such as `kinds.gemm`. */
export function usedParts(workflow: Workflow, spec: TaskSpec): string[] {
  return partsThatFill(gapsOf(workflow, spec), spec, new Set(workflow.kinds));
}

function partsThatFill(
  { timeless, needsLaw }: Gaps,
  spec: TaskSpec,
  present: ReadonlySet<string | undefined>,
): string[] {
  const kinds = Object.keys(spec.kinds ?? {}).filter((name) => present.has(name));
  return [
    ...(timeless.length > 0 ? ["time"] : []),
    ...(needsLaw ? ["law"] : []),
    ...kinds.map((name) => `kinds.${name}`),
  ];
}

/** Refuses tasks without any time, and remarks on the rest. Returns the parts of `spec` that some task uses. */
export function checkCoverage(workflow: Workflow, spec: TaskSpec, warn: Warn): string[] {
  const gaps = gapsOf(workflow, spec);
  const { timeless, lawless } = gaps;
  if (spec.time !== undefined) {
    if (timeless.length === 0) {
      warn(
        'every task has its own time, so the time given is not used; "override" or --override time makes it replace theirs',
      );
    } else if (!workflow.isUntimed) warn(`the time given goes to the ${plural(timeless.length, "task")} without one`);
  } else if (workflow.isUntimed && timeless.length === workflow.missing.length) {
    refuseUntimed(workflow);
  } else remarkOnMissing(workflow, timeless, warn);
  remarkOnLaws(lawless, spec.law !== undefined, warn);

  const present = new Set(workflow.kinds);
  const absent = Object.keys(spec.kinds ?? {}).filter((name) => !present.has(name));
  if (absent.length > 0) warn(`no task is of the kind ${listed(absent)}`);
  return partsThatFill(gaps, spec, present);
}

/** Whether two replicates of a file differ. */
export function drawsAnything(spec: TaskSpec, uses: readonly string[]): boolean {
  const { time, law, kinds = {}, ...limits } = spec;
  const used = [
    { time: uses.includes("time") ? time : undefined, law: uses.includes("law") ? law : undefined, ...limits },
    ...Object.entries(kinds).flatMap(([name, own]) => (uses.includes(`kinds.${name}`) ? [own] : [])),
  ];
  return used.some(
    (part) =>
      typeof part.time === "object" ||
      drawsLimits(part) ||
      hasDraws(part.data) ||
      (part.law !== undefined && isDrawn(part.law)),
  );
}

/** The flags that would take the missing times from the file, as far as its reader knows. */
export function timeFlags({ timeFields = [] }: Workflow): string[] {
  return timeFields.map((field) => `--time-attribute ${field}`);
}

function refuseUntimed(workflow: Workflow): never {
  const flags = timeFlags(workflow).join(" or ");
  const fromFile = flags ? `Or take them from the file with ${flags}` : "No field looks like one for --time-attribute";
  throw new InputError(
    "no task has a time. Draw them with --time, such as --time 'uniform(1,100)', or join measurements with --scaling. " +
      `${fromFile}. In a scenario: "time", "scaling", "timeAttribute"`,
  );
}

function remarkOnMissing(workflow: Workflow, tasks: readonly number[], warn: Warn): void {
  if (tasks.length === 0) return;
  const names = listed(tasks.map((task) => nameOf(workflow, task)));
  const flags = timeFlags(workflow).join(" or ");
  warn(`took ${plural(tasks.length, "missing time")} as 0: ${names}${flags ? `; ${flags} gives others` : ""}`);
}

// What a plan must know of tasks that have been read, wherever they came from.
import { largest } from "../base/arrays.js";
import { plural, within, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import type { ReadFile } from "../formats/read.js";
import { hashTasks } from "../model/task-hash.js";
import { completeTasks, type Workflow } from "../model/workflow.js";
import { checkCoverage, usedParts } from "../workloads/coverage.js";
import { signature, type Dependency } from "./behaviour.js";
import { canonical } from "./canonical.js";
import { OWN, type Scenario } from "./scenario.js";
import type { Hashes } from "./user-files.js";
import type { FileWorkload, Source, WorkloadSpec } from "./workload-spec.js";

type FileTasks = Pick<ReadFile, "workflow" | "stated">;

export interface ReadWorkload {
  /** With one file at most. */
  readonly spec: WorkloadSpec;
  readonly dependency: Dependency;
  /** The files of tasks and measurements that were read. */
  readonly inputs?: Hashes;
  readonly content?: string;
  /** For each of its settings: the parts of the workload that its tasks use. A built-in graph has no entry. */
  readonly uses: (readonly string[] | undefined)[];
  readonly namesResources?: boolean;
}

/** `sources` are the workload's settings. */
export function describeFile(
  spec: FileWorkload,
  read: FileTasks,
  sources: readonly Source[],
  scenario: Scenario,
  warn: Warn,
): ReadWorkload {
  const remark: Warn = (message) => warn(`${spec.file}: ${message}`);
  const { workflow } = read;
  within(spec.file, () => checkCoverage(workflow, sources[0], remark));
  const uses = sources.map((source) => usedParts(workflow, source));
  remarkOnSweptLaw(workflow, sources, remark);
  const { content, hash } = hashReadFile(read);
  const features = featuresOf(workflow);
  if (scenario.failureRate && features.statesFailures === "all") {
    remark(`every task states its failures, so the scenario's "failureRate" draws none`);
  }
  const processors = scenario.processors.includes(OWN) ? ownProcessors(workflow, spec.file) : undefined;
  return {
    spec,
    dependency: { hash, uses: [...new Set(uses.flat())], ...features, processors },
    uses,
    content,
    namesResources: namesResources(workflow),
  };
}

/** Its rows are labelled with a law that only some of their tasks have. */
export function remarkOnSweptLaw({ laws }: Workflow, sources: readonly Source[], remark: Warn): void {
  const own = laws.filter(Boolean).length;
  const isSwept = new Set(sources.map(({ law }) => canonical(law))).size > 1;
  if (!isSwept || own === 0 || own === laws.length) return;
  remark(
    `the swept law does not reach ${plural(own, "task")} whose law or times are given already; "override": ["law"] replaces those`,
  );
}

function ownProcessors({ processors }: Workflow, file: string): number {
  return (
    processors ??
    fail(file, `it states no number of processors; give the scenario's "processors" a number in place of "${OWN}"`)
  );
}

/** `content` leaves `override` aside, so that a file has the same seeds, and is one sample, under its own law and ours. */
export function hashReadFile({ workflow, stated }: FileTasks): { content: string; hash: string } {
  const hashes = hashWorkflow(workflow);
  return stated === workflow ? hashes : { ...hashes, content: hashWorkflow(stated).content };
}

/** What a file says, however it was saved. A policy of the user's may look at the names and the data too. */
function hashWorkflow(workflow: Workflow): { content: string; hash: string } {
  // Seeds come from the content, and limits and data change no draw.
  const content = hashTasks(completeTasks({ ...workflow, limits: undefined }));
  const lawless = workflow.laws.map((law) => Number(!law)).join("");
  const { ids, kinds, missing, recorded, cores = [] } = workflow;
  // Under another law than the default, the cores that a time was recorded on count by themselves.
  const measured = largest(cores) > 1 ? [Array.from(cores), Array.from(recorded)] : [];
  const { labels, limits, machine, relative: isRelative } = workflow;
  const more =
    labels || limits || isRelative || Object.values(machine ?? {}).some((option) => option !== undefined)
      ? [labels, limits, machine, isRelative && workflow.laws.map((law) => law?.json)]
      : [];
  // In a list, null would look like no data.
  const data = workflow.taskData ? [workflow.taskData.map((own) => ({ own }))] : [];
  return { content, hash: signature(content, ids, kinds, missing, lawless, ...measured, ...more, ...data) };
}

/** What a plan must know of the tasks that a file or a generator gives. */
export function featuresOf({ limits, machine }: Workflow): Dependency {
  return {
    hasReleases: limits?.release && true,
    failureRate: machine?.failureRate,
    statesFailures: limits?.failures && (limits.failures.includes(undefined) ? "some" : "all"),
  };
}

export function namesResources({ limits, machine }: Workflow): boolean {
  return (limits?.resources ?? machine?.resources) !== undefined;
}

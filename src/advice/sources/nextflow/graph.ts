// The graph of a run's tasks: from the graph that Nextflow drew, or else from their times.
import { basename } from "node:path";
import { InputError, listed, type Warn } from "../../../base/errors.js";
import { expandRules } from "../../../formats/processes/expand.js";
import { graphOfTimes } from "../../../formats/processes/order.js";
import { readWorkflow } from "../../../formats/read.js";
import type { Workflow } from "../../../model/workflow.js";
import { isPicture, type RunFiles } from "./files.js";
import type { Run } from "./run.js";

export interface TaskGraph {
  /** A task's id is its key. */
  readonly workflow: Workflow;
  /** A sentence, if this is not the run's own graph. */
  readonly caveat?: string;
}

/** An expansion, or why the file gives none. */
type Attempt =
  { readonly workflow: Workflow; readonly flaw?: never } | { readonly workflow?: never; readonly flaw: string };

const OPTIONS = { keepsIdle: false, usesFullNames: true };

/** `others` are the files of the folder's runs, oldest first. A graph of theirs serves if it has all of the processes. */
export function taskGraphOf(run: Run, others: readonly RunFiles[], warn: Warn): TaskGraph {
  const path = run.files.graph;
  const own: Attempt = path === undefined ? { flaw: "The run left no graph" } : expandFile(path, run, warn);
  if (own.workflow) return { workflow: own.workflow };
  for (const { graph } of others.toReversed()) {
    if (graph === undefined || graph === path) continue;
    const { workflow } = expandFile(graph, run, () => {});
    if (workflow) return { workflow, caveat: `${own.flaw}, so that of another run is used: ${basename(graph)}.` };
  }
  const order = run.tasks.every(({ span }) => span)
    ? "so tasks are taken to wait for those that had ended before them"
    : "and the trace does not say when tasks ran, so each process is taken to wait for those listed before it";
  return {
    workflow: expandRules(graphOfTimes(run.tasks), run.tasks, OPTIONS, () => {})!.workflow,
    caveat: `${own.flaw}, ${order}. More may be able to run at once; a run with -with-dag dag.dot would show that.`,
  };
}

function expandFile(path: string, { tasks }: Run, warn: Warn): Attempt {
  const name = basename(path);
  if (isPicture(path)) return { flaw: `The graph ${name} is only a picture` };
  try {
    const processes = readWorkflow(path, {}, () => {}).workflow;
    const workflow = expandRules(processes, tasks, OPTIONS, (message) => warn(`${path}: ${message}`))?.workflow;
    const ids = new Set(workflow?.ids);
    const lacking = new Set(tasks.filter(({ key }) => !ids.has(key)).map(({ kind }) => kind));
    return workflow && lacking.size === 0
      ? { workflow }
      : { flaw: `The graph ${name} lacks ${listed([...lacking], 3)}` };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
    return { flaw: `The graph ${name} cannot be read` };
  }
}

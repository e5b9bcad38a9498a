// A log of Snakemake as the jobs that succeeded in it, with the edges that their files show.
import { plural, type Warn } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { byResource, MEMORY, type OwnLimits } from "../../model/json/stated-limits.js";
import type { Demand } from "../../model/resources.js";
import type { WorkflowBuilder } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import type { Measurement } from "../measurements/measurement.js";
import { linksAmong, type Links } from "./edges.js";
import { amountsOf } from "./fields.js";
import { idsOf, lengthOf, type LoggedJob, type SnakemakeLog } from "./log.js";
import { parseSnakemakeLog } from "./parse.js";

const OPENING =
  /^(\W\[\d+m)?(Building DAG of jobs\.\.\.|Provided (cores|(cluster|cloud|remote) nodes): \w+( \(.*\))?|Job (counts|stats):)(\W\[0m)?\r?[ \t]*$/m;
const LENGTH_OF_OPENING = 1 << 16;

const FIELDS = {
  kind: "rule",
  wildcards: "wildcards",
  time: "start and end",
  processors: "threads",
  source: "input and output",
  resources: "resources",
};

export function isSnakemakeLog(text: string): boolean {
  return OPENING.test(text.slice(0, LENGTH_OF_OPENING));
}

export function readSnakemakeLog(
  text: string,
  context: ReadContext,
  builder: WorkflowBuilder,
): { measurements: Measurement[]; addEdges(): void } {
  const log = parseSnakemakeLog(text);
  if (log.jobs.length === 0) fail("", whyNoJobs(log));
  context.account.isRecord = true;
  context.account.state(FIELDS);
  context.account.leaveOut(log.failures, "attempt", "that failed");
  context.account.leaveOut(log.unfinished, "job", "that had not ended");
  context.account.leaveOut(log.untimed, "job", "with no time of start or end");
  remarkOnTimes(log.jobs, context.warn);
  const ids = idsOf(log.jobs);
  const limited = new Set(amountsOf(log.header.resources).keys());
  const measurements = log.jobs.map((job, at): Measurement => {
    const place = `line ${job.line}`;
    return {
      place,
      key: ids[at],
      naming: "foreign",
      kind: job.rule,
      wildcards: job.wildcards,
      processors: job.threads,
      time: lengthOf(job),
      span: job.span,
      limits: limitsOf(job, limited, context, place),
    };
  });
  const addEdges = (): void => {
    const links = linksAmong(log.jobs, log.header);
    remarkOnLinks(links, context.warn);
    for (const [from, to] of links.edges) builder.addEdge(ids[from], ids[to], measurements[to].place);
  };
  return { measurements, addEdges };
}

/** For a log in which no job has both a start and an end. */
export function whyNoJobs({ untimed, failures, unfinished, isComplete, header }: SnakemakeLog): string {
  if (untimed > 0) return "its jobs have no times, which Snakemake logs since version 5.2";
  const ran = header.cores !== undefined || header.isOnCluster;
  if (ran && failures + unfinished > 0) return "no job of this run succeeded";
  if (ran || isComplete) return "it lists no jobs, as after a run with --quiet";
  return "it holds no run, as after a dry run or when there was nothing to be done";
}

/** Its memory, its GPUs, and whatever else the run had a limit on. */
function limitsOf(job: LoggedJob, limited: Set<string>, context: ReadContext, place: string): OwnLimits | undefined {
  const demands = new Map<string, Demand>();
  const others = [...job.resources].filter(([name]) => !limited.has(name));
  for (const [name, base] of amountsOf(job.resources)) {
    if (base > 0 && (name === MEMORY || limited.has(name))) demands.set(name, { base, perProcessor: 0 });
  }
  const memory = demands.get(MEMORY);
  demands.delete(MEMORY);
  const recognised = context.demands.addTo(undefined, [others], place)?.resources;
  const resources = byResource([...Object.entries(recognised ?? {}), ...demands]);
  return memory || resources ? { ...(memory && { memory }), ...(resources && { resources }) } : undefined;
}

function remarkOnTimes(jobs: readonly LoggedJob[], warn: Warn): void {
  const remark = (test: (job: LoggedJob) => boolean | undefined, sentence: (count: string) => string): void => {
    const count = jobs.filter(test).length;
    if (count > 0) warn(sentence(plural(count, "job")));
  };
  remark(
    ({ isRemote }) => isRemote,
    (count) => `the times of ${count} include the wait in a cluster's queue`,
  );
  remark(
    ({ isShare }) => isShare,
    (count) => `${count} ran in groups, of which only the whole time is logged; each stage gets an equal share`,
  );
  remark(
    ({ threads }) => threads === undefined,
    (count) => `a message: hides the threads of ${count}`,
  );
}

function remarkOnLinks({ streams, guessed }: Links, warn: Warn): void {
  if (streams.length > 0) {
    warn(`made no edge of ${plural(streams.length, "pipe")}, since the jobs at both ends of one run together`);
  }
  if (guessed > 0) {
    warn(`a message: hides what ${plural(guessed, "job")} waited for; each follows the last job that it may have`);
  }
}

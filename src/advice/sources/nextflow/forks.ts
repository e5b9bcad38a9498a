// No report states a process's maxForks. It shows where tasks that were ready waited beside free cores and memory.
import { firstWhere, groupBy, largest } from "../../../base/arrays.js";
import type { PipelineJob, Pipeline } from "../../pipeline.js";

/** In seconds. Nextflow takes less than this to submit a task that may start. */
const REACTION = 1;
/** Fewer such waits, or a smaller share of the tasks that could have had one, may have another cause. */
const LEAST_WAITS = 2;
const LEAST_SHARE = 1 / 3;

/** How much of something the jobs held over time, each from its submission to its end. */
class Holding {
  /** The most at any moment. */
  readonly peak: number;
  private readonly moments: number[];
  private readonly amounts: number[] = [];

  constructor(
    jobs: readonly PipelineJob[],
    private readonly amountOf: (job: PipelineJob) => number,
  ) {
    const changes = jobs.flatMap((job) => [
      { moment: job.span!.submitted, change: amountOf(job) },
      { moment: job.span!.ended, change: -amountOf(job) },
    ]);
    changes.sort((a, b) => a.moment - b.moment || a.change - b.change);
    this.moments = changes.map(({ moment }) => moment);
    for (const { change } of changes) this.amounts.push((this.amounts.at(-1) ?? 0) + change);
    this.peak = largest(this.amounts);
  }

  /** Whether the run ever held as much as it would have with this job as well. */
  hadRoomFor(job: PipelineJob, moment: number): boolean {
    const next = firstWhere(this.moments.length, 0, (index) => this.moments[index] > moment);
    return (this.amounts[next - 1] ?? 0) + this.amountOf(job) <= this.peak;
  }
}

/** By process, where the run plainly shows one. */
export function forkLimits(pipeline: Pick<Pipeline, "graph" | "jobs">): Map<string, number> {
  const readyAt = readyMoments(pipeline);
  const executed = pipeline.jobs.filter(({ span }) => span !== undefined);
  const queue = new Holding(executed, () => 1);
  const machine = [
    new Holding(executed, ({ timings }) => timings[0].threads ?? 1),
    new Holding(executed, ({ demands }) => Math.round(demands?.memory ?? 0)),
    new Holding(executed, ({ demands }) => demands?.gpu ?? 0),
  ];
  const limits = new Map<string, number>();
  for (const [process, jobs] of groupBy(executed, ({ rule }) => rule!)) {
    const own = new Holding(jobs, () => 1);
    // A queue that this process fills by itself limits it just as maxForks would.
    const others = own.peak < queue.peak ? [...machine, queue] : machine;
    const heldBack = jobs.filter((job) => {
      const moment = job.span!.submitted - REACTION;
      const wasWaiting = readyAt.get(job)! < moment;
      return wasWaiting && !own.hadRoomFor(job, moment) && others.every((each) => each.hadRoomFor(job, moment));
    });
    if (heldBack.length >= Math.max(LEAST_WAITS, LEAST_SHARE * (jobs.length - own.peak))) limits.set(process, own.peak);
  }
  return limits;
}

/** When all that each job waits for had ended. */
function readyMoments({ graph, jobs }: Pick<Pipeline, "graph" | "jobs">): Map<PipelineJob, number> {
  const readyAt = new Map<PipelineJob, number>();
  const endOf = (job: PipelineJob): number => job.span?.ended ?? readyAt.get(job)!;
  for (const task of graph.order) {
    let ready = -Infinity;
    for (const before of graph.predecessors(task)) ready = Math.max(ready, endOf(jobs[before]));
    readyAt.set(jobs[task], ready);
  }
  return readyAt;
}

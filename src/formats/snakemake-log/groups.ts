// A group goes to a cluster as one job. Its members run in stages, but the log gives them all the group's times.
import { groupBy, largest } from "../../base/arrays.js";
import { isInHiddenPipe, type LoggedJob } from "./log.js";
import { Makers } from "./makers.js";

/** Gives each stage of a group an equal share of its time. */
export function withGroupsSpread(jobs: readonly LoggedJob[]): LoggedJob[] {
  const batches = groupBy(jobs, ({ group, line }) => (group === undefined ? `job ${line}` : `group ${group}`));
  return [...batches.values()].flatMap((members) => (members.length > 1 ? spread(members) : members));
}

function spread(members: readonly LoggedJob[]): readonly LoggedJob[] {
  if (members.some(isInHiddenPipe)) return members;
  const stages = stagesOf(members);
  const count = largest(stages) + 1;
  if (count === 1) return members;
  const { started, ended } = members[0].span;
  const startOf = (stage: number): number => (stage === count ? ended : started + ((ended - started) * stage) / count);
  const shares = members.map((job, at) => {
    const start = startOf(stages[at]);
    return { ...job, isShare: true, span: { submitted: start, started: start, ended: startOf(stages[at] + 1) } };
  });
  return [...shares.keys()].sort((a, b) => stages[a] - stages[b]).map((at) => shares[at]);
}

/** A job comes a stage after those whose files it reads, and in the same stage as one that pipes to it. */
function stagesOf(members: readonly LoggedJob[]): number[] {
  const makers = new Makers(members);
  const stages = new Map<number, number>();
  const stageOf = (job: number): number => {
    if (!stages.has(job)) {
      // Entered first, so that paths which seem to form a cycle do no harm.
      stages.set(job, 0);
      const sources = makers.sourcesOf(members[job].inputs ?? []).sources.filter(({ maker }) => maker !== job);
      stages.set(job, largest([0, ...sources.map(({ maker, isStream }) => stageOf(maker) + (isStream ? 0 : 1))]));
    }
    return stages.get(job)!;
  };
  return members.map((_, job) => stageOf(job));
}

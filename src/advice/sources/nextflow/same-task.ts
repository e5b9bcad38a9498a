// What a folder's other runs add to a task: its times on other cpus, and the cpus that it gets today.
import { groupBy } from "../../../base/arrays.js";
import { isStub, isTrial } from "./command.js";
import { endOf, isRetry, type Run, type Task } from "./run.js";

/** How far the data read may differ, as a ratio: where a name tells a task from its process's others, and where not. */
const DATA_RATIO = { named: 1.5, numbered: 1.05 };
/** On more cpus a task may beat a perfect speedup by this ratio, or be slower than on fewer by it, and still be the same. */
const TIME_RATIO = 1.5;

/** Another execution of the same task, and the run that lists it. */
interface Twin {
  readonly task: Task;
  readonly run: Run;
}

/** By the key of a task, from the oldest run on. */
export type Twins = ReadonlyMap<string, readonly Twin[]>;

export function twinsOf(run: Run, others: readonly Run[]): Twins {
  const twins = new Map<string, Twin[]>();
  const own = groupsOf(run);
  const real = others.filter(({ command }) => !isStub(command));
  for (const other of real.toSorted((a, b) => endOf(a) - endOf(b))) {
    for (const [name, theirs] of groupsOf(other)) {
      for (const [task, twin] of pairsOf(own.get(name) ?? [], theirs)) {
        const known = twins.get(task.key) ?? [];
        const isNew = [task, ...known.map((each) => each.task)].every((each) => !isSameExecution(each, twin));
        if (isNew) twins.set(task.key, [...known, { task: twin, run: other }]);
      }
    }
  }
  return twins;
}

/** By process and tag. */
function groupsOf({ tasks }: Run): Map<string, Task[]> {
  const stated = tasks.filter(({ processors }) => processors !== undefined);
  return groupBy(stated, ({ kind, wildcards }) => JSON.stringify([kind, wildcards?.tag]));
}

/** Nextflow numbers tasks as their inputs arrive, which differs between runs. So those of one name go by their data. */
function pairsOf(ours: readonly Task[], theirs: readonly Task[]): [Task, Task][] {
  if (ours.length !== theirs.length) return [];
  const isNamed = ours.length === 1;
  const byData = (a: Task, b: Task): number => (a.dataRead ?? 0) - (b.dataRead ?? 0);
  const sorted = theirs.toSorted(byData);
  const pairs = ours.toSorted(byData).map((task, rank): [Task, Task] => [task, sorted[rank]]);
  return pairs.filter(([a, b]) => readsAlike(a, b, isNamed) && takesAlike(a, b));
}

/** A test's tiny data may go by the names of the real ones. */
function readsAlike(a: Task, b: Task, isNamed: boolean): boolean {
  if (!a.dataRead || !b.dataRead) return isNamed;
  const ratio = Math.max(a.dataRead / b.dataRead, b.dataRead / a.dataRead);
  return ratio <= (isNamed ? DATA_RATIO.named : DATA_RATIO.numbered);
}

/** Whether the cpus alone could explain both times. */
function takesAlike(a: Task, b: Task): boolean {
  const [narrow, wide] = a.processors! <= b.processors! ? [a, b] : [b, a];
  const perfect = (narrow.time * narrow.processors!) / wide.processors!;
  return wide.time >= perfect / TIME_RATIO && wide.time <= narrow.time * TIME_RATIO;
}

/** A resumed run lists the execution that it took from the cache once more. */
function isSameExecution(a: Task, b: Task): boolean {
  return a.processors === b.processors && a.time === b.time;
}

/** By process, the cpus that the user has changed to since some of its tasks in `run` were executed. */
export function changedCpus(run: Run, twins: Twins): Map<string, number> {
  const changed = new Map<string, number>();
  const end = endOf(run);
  for (const [process, tasks] of groupBy(run.tasks, ({ kind }) => kind)) {
    const later = newestOf(
      tasks.flatMap(({ key }) => twins.get(key) ?? []),
      end,
    );
    const cached = tasks.filter(({ isCached }) => isCached);
    const executed = tasks.filter(({ isCached }) => !isCached);
    const before = onlyCountOf(later.length > 0 ? tasks : cached);
    const now = onlyCountOf(later.length > 0 ? later : executed);
    if (before !== undefined && now !== undefined && now !== before) changed.set(process, now);
  }
  return changed;
}

/** The tasks of the last run that executed any of these after the moment `end`, with the user's own settings. */
function newestOf(twins: readonly Twin[], end: number): Task[] {
  const endedAt = ({ task }: Twin): number => task.span?.ended ?? 0;
  const later = twins.filter((twin) => !twin.task.isCached && !isTrial(twin.run.command) && endedAt(twin) > end);
  const last = later.toSorted((a, b) => endedAt(a) - endedAt(b)).at(-1);
  return later.filter(({ run }) => run === last?.run).map(({ task }) => task);
}

/** Undefined unless all first attempts agree. Cpus that depend on the input cannot be told from some of the tasks. */
function onlyCountOf(tasks: readonly Task[]): number | undefined {
  const counts = new Set(tasks.filter((task) => !isRetry(task)).map(({ processors }) => processors));
  return counts.size === 1 ? [...counts][0] : undefined;
}

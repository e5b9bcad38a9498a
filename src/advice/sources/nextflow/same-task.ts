// What a folder's other runs add to a task: its times on other cpus, and the cpus that it gets today.
import { groupBy } from "../../../base/arrays.js";
import { listed, type Warn } from "../../../base/errors.js";
import { isStub, isTrial } from "./command.js";
import { endOf, isRetry, type Run, type Task } from "./run.js";

/** How far the data read may differ, as a ratio: where a name tells a task from its process's others, and where not. */
const DATA_RATIO = { named: 1.5, numbered: 1.05 };
/** By how much noise may make a time differ from what the cpus could explain. */
const NOISE = 1.5;
/** A program can lose by more threads. That is believed up to this ratio, where the data read are known to agree. */
const WORST_LOSS = 3;

/** The same task as some run lists it. */
interface Twin {
  readonly task: Task;
  readonly run: Run;
}

/** By the key of a task. */
export type Twins = ReadonlyMap<string, readonly Twin[]>;

export function twinsOf(run: Run, others: readonly Run[], warn: Warn): Twins {
  const byKey = new Map<string, Twin[]>();
  const own = groupsOf(run);
  const tried = new Set<string>();
  const matched = new Set<string>();
  const real = others.filter(({ command }) => !isStub(command));
  for (const other of real) {
    for (const [task, twin] of pairsOf(own, groupsOf(other))) {
      const isOnOtherCpus = twin.processors !== task.processors;
      if (isOnOtherCpus) tried.add(task.kind);
      const isNamed = own.get(nameOf(task))!.length === 1;
      if (!readsAlike(task, twin, isNamed) || !takesAlike(task, twin)) continue;
      if (isOnOtherCpus) matched.add(task.kind);
      byKey.set(task.key, [...(byKey.get(task.key) ?? []), { task: twin, run: other }]);
    }
  }
  const unlike = [...tried].filter((process) => !matched.has(process));
  if (unlike.length > 0) {
    const cause = "but with other data, or with times that cpus do not explain";
    warn(`other runs have ${listed(unlike, 3)} on other cpus, ${cause}; those are not used`);
  }
  return byKey;
}

function nameOf({ kind, wildcards }: Task): string {
  return JSON.stringify([kind, wildcards?.tag]);
}

function groupsOf({ tasks }: Run): Map<string, Task[]> {
  const stated = tasks.filter(({ processors }) => processors !== undefined);
  const byData = stated.sort((a, b) => (a.dataRead ?? 0) - (b.dataRead ?? 0));
  return groupBy(byData, nameOf);
}

/** Nextflow numbers tasks as their inputs arrive, which differs between runs. So those of one name go by their data. */
function pairsOf(ours: ReadonlyMap<string, Task[]>, theirs: ReadonlyMap<string, Task[]>): [Task, Task][] {
  return [...ours].flatMap(([name, tasks]) => {
    const partners = theirs.get(name);
    return partners?.length === tasks.length ? tasks.map((task, rank): [Task, Task] => [task, partners[rank]]) : [];
  });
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
  const mostGain = wasStarved(narrow, wide) ? 1 : wide.processors! / narrow.processors!;
  const mostLoss = a.dataRead && b.dataRead ? WORST_LOSS : NOISE;
  return wide.time * mostGain * NOISE >= narrow.time && wide.time <= narrow.time * mostLoss;
}

/** A task that did not keep one of its cpus busy, where its twin did, waited for something else than cpus. */
function wasStarved(narrow: Task, wide: Task): boolean {
  if (!narrow.cpu || !wide.cpu) return false;
  return narrow.processors! > 1 && narrow.cpu < narrow.time && wide.cpu > wide.time;
}

/** Each just once, though every resumed run lists again what it took from the cache. */
export function onOtherCpus(task: Task, twins: Twins): Task[] {
  const others = (twins.get(task.key) ?? []).map((twin) => twin.task);
  const executions = new Map(others.map((other) => [`${other.processors} ${other.time}`, other]));
  return [...executions.values()].filter(({ processors }) => processors !== task.processors);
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

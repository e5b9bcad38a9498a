// What the models of workflow engines share: one count of threads for all the jobs of a rule.
import { listed, NotApplicable } from "../../base/errors.js";
import { asObject, asProcessors, child, expected } from "../../base/fields.js";
import type { Scheduler } from "../../engine/scheduler.js";
import { allot, type Instance } from "../../model/instance.js";
import { TIE_OPTIONS, tieOrder, type TieOptions } from "../../scheduling/list-options.js";
import type { PolicyType } from "../../scheduling/policy.js";

/** `ranks` orders the jobs that the engine cannot tell apart, lowest first. */
export type Executor = (instance: Instance, sizes: Int32Array, ranks?: ArrayLike<number>) => Scheduler;

const OTHERS = "*";

/** Options are numbers or text, so counts by kind are kept as text. */
function parseThreads(value: unknown, place: string): number | string {
  if (typeof value === "number") return asProcessors(value, place);
  const pairOf = (part: string): [string, number] => {
    const [, kind, count] = /^(.+)=(\d+)$/s.exec(part) ?? expected(place, "a count, or KIND=COUNT;KIND=COUNT", value);
    return [kind, Number(count)];
  };
  const pairs =
    typeof value === "string" ? value.split(/(?<=\d);/).map(pairOf) : Object.entries(asObject(value, place));
  return pairs.map(([kind, count]) => `${kind}=${asProcessors(count, child(place, kind))}`).join(";") || 1;
}

function sizesFor(instance: Instance, threads: number | string): Int32Array {
  const parts = typeof threads === "number" ? [`${OTHERS}=${threads}`] : threads.split(/(?<=\d);/);
  const counts = new Map(
    parts.map((part) => [part.slice(0, part.lastIndexOf("=")), Number(part.slice(part.lastIndexOf("=") + 1))]),
  );
  const kindOf = (task: number): string => instance.kinds?.[task] ?? instance.ids[task];
  const kinds = new Set(instance.ids.map((_, task) => kindOf(task)));
  const unknown = [...counts.keys()].filter((kind) => kind !== OTHERS && !kinds.has(kind));
  if (unknown.length > 0) throw new NotApplicable(`no task is of the kind ${listed(unknown)}`);
  return allot(instance, (task) =>
    instance.granted(task, Math.min(instance.processors, counts.get(kindOf(task)) ?? counts.get(OTHERS) ?? 1)),
  );
}

export type ExecutorOptions = TieOptions & { threads?: number | string };

export function executorPolicy(source: string, summary: string, executor: Executor): PolicyType<ExecutorOptions> {
  return {
    source,
    summary,
    options: {
      threads: { parse: parseThreads, help: "one count, or by kind as in align=8;call=4;*=2 (default 1)" },
      ...TIE_OPTIONS,
    },
    create: (options) => ({
      // Counts by kind are checked against the kinds of all tasks.
      isOnline: typeof options.threads !== "string",
      toBeOnline: "give it one count of threads for all kinds",
      plan: (instance, tools) =>
        executor(instance, sizesFor(instance, options.threads ?? 1), tieOrder(instance, tools, options)),
    }),
  };
}

// Whether a process passes its cpus on to its program. A report has each script with its variables filled in.
import { groupBy, largest, sum } from "../../../base/arrays.js";
import type { RuleFacts } from "../../pipeline.js";
import type { Task } from "./run.js";

/** A task whose load is above this surely has several threads. */
const SEVERAL_THREADS = 1.5;
/** A template is listed as it was written, and a cluster tells its jobs their cpus through the environment. */
const ASKS_FOR_CPUS = /task\.cpus|nproc|SLURM_|NSLOTS|LSB_|NCPUS/;
const REDIRECTION = /\d?>&?\d?/g;
/** A word of its own, or an option's value, as in `-t8`. The digits in a file's name are neither. */
const NUMBER = /(?<=^|[\s=:,("']|\s-[a-zA-Z@])\d+(?=$|[\s,;)"'\\])/g;

/** For the processes whose scripts do not hold their cpus. */
export function factsFromScripts(tasks: readonly Task[]): Map<string, RuleFacts> {
  const facts = new Map<string, RuleFacts>();
  // Where no script holds them, the pipeline must pass them on in some other way.
  if (!tasks.some((task) => task.processors! > 1 && numbersIn(task, "script").includes(task.processors!))) return facts;
  for (const [process, own] of groupBy(tasks, ({ kind }) => kind)) {
    if (own.every(mayHoldItsCpus)) continue;
    const load = sum(own.map(({ cpu = 0 }) => cpu)) / sum(own.map(({ time }) => time));
    // One that has a single thread gains nothing from more cpus, but can give up those that it does not use.
    const mostThreads = largest(own.map(({ processors }) => processors!));
    const fixedBecause = load > SEVERAL_THREADS ? "its script does not seem to pass on task.cpus as it is" : undefined;
    facts.set(process, { mostThreads, fixedBecause });
  }
  return facts;
}

function mayHoldItsCpus(task: Task): boolean {
  const { row, processors } = task;
  const script = row.text("script");
  if (script === undefined || processors === undefined || ASKS_FOR_CPUS.test(script)) return true;
  // An environment is full of ones, so only the very count tells there.
  if (processors > 1 && numbersIn(task, "env").includes(processors)) return true;
  return numbersIn(task, "script").some((number) => standsFor(processors, number));
}

function numbersIn({ row }: Task, field: string): number[] {
  const words = row.text(field)?.replace(REDIRECTION, " ").match(NUMBER) ?? [];
  return words.map(Number);
}

/** samtools counts the threads beside its main one. With more taken off, a cut in cpus costs more than it seems to. */
function standsFor(cpus: number, number: number): boolean {
  return number === cpus || (number === cpus - 1 && number > 1);
}

// A rule with a `message:` logs that in place of its name, threads and files. The Snakefile may tell them.
import type { LoggedJob } from "../../../formats/snakemake-log/log.js";
import type { Wildcards } from "../../../model/workflow.js";
import type { Run } from "./runs.js";
import type { ScannedRule, Snakefile, StatedPaths } from "./snakefile.js";
import { filled, MessageTemplate, valuesInPath, wildcardsIn } from "./templates.js";

/** Such as the quotes and the full stop around a path in a sentence. */
const PUNCTUATION = /^['"([]+|['")\].,:;]+$/g;

/** Gives each job with a message all that the Snakefile and the log's table of jobs show of it. */
export function withMessagesRead(run: Run, snakefile: Snakefile): Run {
  if (run.jobs.every(({ message }) => message === undefined)) return run;
  const { planned } = run.header;
  const logged = new Set(run.jobs.filter(({ message }) => message === undefined).map(({ rule }) => rule));
  const unaccounted = [...planned.keys()].filter((rule) => !logged.has(rule));
  const hasAllPlanned = planned.size > 0 && !run.jobs.some(({ isCheckpoint }) => isCheckpoint);
  const candidates = new Map<string, HiddenRule>();
  for (const [name, rule] of snakefile.rules) {
    const mayHaveRun = !logged.has(name) && (!hasAllPlanned || planned.has(name));
    if (rule && mayHaveRun) candidates.set(name, new HiddenRule(rule));
  }
  const onlyRule = (test: (rule: HiddenRule) => boolean): string | undefined => {
    const names = [...candidates.keys()].filter((name) => test(candidates.get(name)!));
    return names.length === 1 ? names[0] : undefined;
  };
  const ruleOf = (job: LoggedJob): string | undefined => {
    if (unaccounted.length === 1 && hasAllPlanned) return unaccounted[0];
    return onlyRule((rule) => rule.says(job)) ?? onlyRule((rule) => rule.makes(job));
  };
  const read = (job: LoggedJob): LoggedJob => {
    if (job.message === undefined) return job;
    const rule = job.rule ?? ruleOf(job);
    if (rule === undefined) return job;
    const hidden = candidates.get(rule);
    const threads = job.threads ?? planned.get(rule)?.threads ?? hidden?.threadsOf(job);
    return { ...job, rule, threads, ...hidden?.detailsOf(job) };
  };
  return { ...run, jobs: run.jobs.map(read) };
}

class HiddenRule {
  /** The user may have removed it since the run. */
  private readonly message?: MessageTemplate;
  /** Absent if none of the paths that must have them all is spelt out. */
  private readonly names?: readonly string[];
  /** The paths that tell all of a job's wildcards. */
  private readonly telling: readonly string[];

  constructor(private readonly rule: ScannedRule) {
    const { input, output, log, benchmark } = rule.paths;
    const own = [...output.plain, ...log.plain, ...benchmark.plain];
    this.message = rule.message === undefined ? undefined : new MessageTemplate(rule.message);
    this.names = own.length > 0 ? wildcardsIn(own[0]) : undefined;
    this.telling = [...own, ...input.plain].filter((path) => wildcardsIn(path).length === this.names?.length);
  }

  says({ message = "" }: LoggedJob): boolean {
    return this.message?.fits(message) ?? false;
  }

  makes({ outputs = [] }: LoggedJob): boolean {
    return valuesAmong(this.rule.paths.output.plain, outputs) !== undefined;
  }

  threadsOf({ message = "" }: LoggedJob): number | undefined {
    const word = this.message?.wordFor("threads", message) ?? "";
    return /^[1-9]\d*$/.test(word) ? Number(word) : undefined;
  }

  /** Undefined if nothing shows which of the rule's jobs it is. */
  detailsOf(job: LoggedJob): Partial<LoggedJob> | undefined {
    const wildcards = this.wildcardsOf(job);
    if (!wildcards) return undefined;
    const { input, output, benchmark } = this.rule.paths;
    return {
      isIdentified: true,
      wildcards,
      inputs: filesOf(input, wildcards, job.inputs),
      outputs: filesOf(output, wildcards, job.outputs),
      benchmark: filesOf(benchmark, wildcards)?.[0],
    };
  }

  /** By the files that its reason names, or else by the wildcards or the files in its message. */
  private wildcardsOf({ outputs = [], message = "" }: LoggedJob): Wildcards | undefined {
    if (!this.names) return undefined;
    const byReason = valuesAmong(this.telling, outputs);
    if (byReason) return byReason;
    const said = this.names.map((name) => [name, this.message?.wordFor(`wildcards.${name}`, message)]);
    if (said.every(([, value]) => value !== undefined)) return Object.fromEntries(said) as Wildcards;
    if (!this.message?.showsPaths) return undefined;
    const words = message.split(" ").map((word) => word.replace(PUNCTUATION, ""));
    return valuesAmong(this.telling, words);
  }
}

/** The wildcards, if all the paths that fit a template agree in them. */
function valuesAmong(templates: readonly string[], paths: readonly string[]): Wildcards | undefined {
  const tried = templates.flatMap((template) => paths.map((path) => valuesInPath(template, path)));
  const found = tried.filter((values) => values !== undefined);
  const [first] = found;
  const agrees = (values: Wildcards): boolean => Object.keys(first).every((name) => values[name] === first[name]);
  return found.every(agrees) ? first : undefined;
}

/** `logged` are those that the job's reason names. Without them, a list with a computed path stays unknown. */
function filesOf(stated: StatedPaths, wildcards: Wildcards, logged?: readonly string[]): string[] | undefined {
  if (!stated.areAllPlain && !logged) return undefined;
  return [...new Set([...stated.plain.map((template) => filled(template, wildcards)), ...(logged ?? [])])];
}

// What a working folder adds to a pipeline that was read from a graph and measurements.
import { groupBy } from "../../../base/arrays.js";
import { listed, type Warn } from "../../../base/errors.js";
import { linksAmong, pipesOf, type Pair } from "../../../formats/snakemake-log/edges.js";
import { amountsOf } from "../../../formats/snakemake-log/fields.js";
import type { LoggedJob } from "../../../formats/snakemake-log/log.js";
import { EdgeList, Graph } from "../../../model/graph.js";
import { byResource, type ByResource } from "../../../model/json/stated-limits.js";
import type { Pipeline, PipelineJob } from "../../pipeline.js";
import { trialsAmong } from "./benchmarks.js";
import { chooseRun } from "./choice.js";
import { declaredBy } from "./declared.js";
import { factsOf } from "./facts.js";
import { withBenchmarksOfLogs, withUsualThreads } from "./from-logs.js";
import { withOverrides } from "./overrides.js";
import { logsIn, readRuns, workingFolderOf, type Run } from "./runs.js";
import { demandsOf, hasRun, pairsOf, setupOf, type UsersSetup } from "./setup.js";
import { NO_SNAKEFILE, scanSnakefile, snakefileIn, type ScannedRule, type Snakefile } from "./snakefile.js";
import { onCheckpoints } from "./unseen.js";

/** Adds the user's limits and profile, the rules' demands, and pipes. A folder of another workflow adds nothing. */
export function withSnakemakeSetup(pipeline: Pipeline, folder: string, warn: Warn): Pipeline {
  if (pipeline.engine !== "snakemake" || workingFolderOf(folder) !== folder) return pipeline;
  const rules = new Set(pipeline.jobs.flatMap(({ rule }) => rule ?? []));
  const scanned = scanSnakefile(snakefileIn(folder), warn);
  const snakefile = isOfGraph([...scanned.rules.keys()], rules) ? scanned : NO_SNAKEFILE;
  const runs = readRuns(logsIn(folder), warn);
  const own = runs.filter((run) => hasRun(run) && belongs(run, rules, snakefile));
  if (snakefile === NO_SNAKEFILE && own.length === 0) return pipeline;

  const run = chooseRun(own, snakefile, trialsAmong(runs, folder))?.run ?? own.at(-1);
  const logged = own.flatMap(({ jobs }) => jobs).filter(({ rule }) => rules.has(rule ?? ""));
  const users = setupOf(
    folder,
    runs.filter((each) => !hasRun(each) || own.includes(each)),
    run,
    logged,
    warn,
  );
  const demands = new RuleDemands(users, snakefile, own);
  const streams = streamsIn(pipeline, snakefile, own);
  const pipes = pipesOf(pipeline.jobs.length, streams);
  const timed = pipeline.run
    ? withBenchmarksOfLogs(withUsualThreads(pipeline, own, run), own, folder, warn)
    : pipeline.jobs;
  const jobs = timed.map((job, at) => ({ ...job, demands: demands.of(job), pipe: job.pipe ?? pipes[at] }));
  const facts = factsOf(jobs, snakefile, users.setup);
  for (const [rule, known] of pipeline.rules ?? []) facts.rules.set(rule, { ...facts.rules.get(rule), ...known });
  const isCheckpoint = (rule: string): boolean =>
    snakefile.rules.get(rule)?.isCheckpoint ?? logged.some((job) => job.rule === rule && job.isCheckpoint);
  const unseen = [onCheckpoints([...rules].filter(isCheckpoint)), demands.doubtOn(rules)];
  return {
    ...pipeline,
    graph: without(pipeline.graph, streams),
    jobs,
    rules: facts.rules,
    limits: byResource(Object.entries({ ...users.limits, ...pipeline.limits })),
    mostThreads: users.mostThreads,
    mostAtOnce: users.mostAtOnce,
    setup: withOverrides(users, run, snakefile),
    unseen: [...pipeline.unseen, ...users.unseen, ...facts.unseen, ...unseen.filter((each) => each !== undefined)],
  };
}

/** Nearly every workflow has a rule `all`, so that alone proves nothing. */
function isOfGraph(names: readonly string[], rules: ReadonlySet<string>): boolean {
  const telling = [...rules].filter((rule) => rule !== "all");
  const known = new Set(names);
  return 2 * telling.filter((rule) => known.has(rule)).length > telling.length;
}

/** A quiet run may name no rule, and is then taken for one of the Snakefile beside it. */
function belongs({ jobs, header }: Run, rules: ReadonlySet<string>, snakefile: Snakefile): boolean {
  const names = new Set([...header.planned.keys(), ...jobs.flatMap(({ rule }) => rule ?? [])]);
  if (names.size === 0) return snakefile !== NO_SNAKEFILE;
  names.delete("all");
  return 2 * [...names].filter((name) => rules.has(name)).length > names.size;
}

/** What each rule declares: by its last logged jobs, or else by --set-resources, or else by the Snakefile. */
class RuleDemands {
  private readonly logged = new Map<string, LoggedJob[]>();
  private readonly known = new Map<string, Map<string, string> | undefined>();

  constructor(
    private readonly users: UsersSetup,
    private readonly snakefile: Snakefile,
    runs: readonly Run[],
  ) {
    for (const run of runs) {
      const shown = run.jobs.filter(({ message }) => message === undefined);
      for (const [rule, jobs] of groupBy(shown, ({ rule }) => rule!)) this.logged.set(rule, jobs);
    }
  }

  of({ rule, demands }: PipelineJob): ByResource<number> | undefined {
    const declared = rule === undefined ? undefined : this.resourcesOf(rule);
    return byResource(Object.entries({ ...(declared && demandsOf(declared, this.users.limits)), ...demands }));
  }

  /** A sentence, if there are limits that some of these rules may count against unseen. */
  doubtOn(rules: ReadonlySet<string>): string | undefined {
    const limited = [...pairsOf(this.users.setup.resources).keys()];
    const isUnseen = (rule: string, name: string): boolean => {
      const resources = this.resourcesOf(rule);
      return !resources || (resources.has(name) && amountsOf(new Map([[name, resources.get(name)!]])).size === 0);
    };
    const doubted = [...rules].filter((rule) => limited.some((name) => isUnseen(rule, name)));
    if (doubted.length === 0) return undefined;
    const names = limited.filter((name) => doubted.some((rule) => isUnseen(rule, name)));
    return `Your limit on ${listed(names)} is kept, but the model cannot see what ${listed(doubted)} may need of it.`;
  }

  private resourcesOf(rule: string): Map<string, string> | undefined {
    if (!this.known.has(rule)) this.known.set(rule, this.lookUp(rule));
    return this.known.get(rule);
  }

  private lookUp(rule: string): Map<string, string> | undefined {
    const scanned = this.snakefile.rules.get(rule)?.resources;
    const logged = this.logged.get(rule);
    if (!scanned && !logged) return undefined;
    return new Map([...declaredBy(rule, this.snakefile, this.users.setup), ...mostOf(logged ?? [])]);
  }
}

/** The most that any of the jobs declared of each resource. */
function mostOf(jobs: readonly LoggedJob[]): Map<string, string> {
  const most = new Map<string, string>();
  for (const [name, amount] of jobs.flatMap(({ resources }) => [...resources])) {
    if (Number(amount) >= Number(most.get(name) ?? 0)) most.set(name, amount);
  }
  return most;
}

/** The edges of the graph that are pipes or services, which `snakemake --dag` draws like any other. */
function streamsIn({ graph, jobs }: Pipeline, snakefile: Snakefile, runs: readonly Run[]): Pair[] {
  const logged = new Set(runs.flatMap(pipedRulesIn));
  return [...jobs.keys()].flatMap((from) => {
    const { rule } = jobs[from];
    const next = [...graph.successors(from)];
    const seen = next.filter((to) => logged.has(`${rule} ${jobs[to].rule}`));
    const scannedAt = (job: number): ScannedRule | undefined => snakefile.rules.get(jobs[job].rule ?? "");
    const readers = seen.length > 0 ? seen : readersAmong(next, scannedAt(from), scannedAt);
    return readers.map((to): Pair => [from, to]);
  });
}

function pipedRulesIn({ jobs, header }: Run): string[] {
  if (jobs.every(({ streams }) => streams.length === 0)) return [];
  return linksAmong(jobs, header).streams.map(([from, to]) => `${jobs[from].rule} ${jobs[to].rule}`);
}

/** Where the Snakefile does not show which job reads a pipe, all that may are taken to, so that all fit beside it. */
function readersAmong(
  next: number[],
  writer: ScannedRule | undefined,
  scannedAt: (job: number) => ScannedRule | undefined,
): number[] {
  if (!writer || writer.streams.length === 0) return [];
  if (!writer.hasOtherOutputs) return next;
  const shapeOf = (path: string): string => path.replace(/\{[^}]*\}/g, "{}");
  const shapes = new Set(writer.streams.map(shapeOf));
  const naming = next.filter((job) => scannedAt(job)?.inputs.some((path) => shapes.has(shapeOf(path))));
  return naming.length > 0 ? naming : next.filter((job) => !scannedAt(job)?.isTarget);
}

function without(graph: Graph, streams: readonly Pair[]): Graph {
  if (streams.length === 0) return graph;
  const dropped = new Set(streams.map(String));
  const edges = new EdgeList();
  for (const edge of graph.edges()) {
    if (!dropped.has(String(edge))) edges.add(...edge);
  }
  return Graph.from(graph.size, edges);
}

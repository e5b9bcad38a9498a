// Reads and checks everything that a study needs, before any output is touched.
import { resolve } from "node:path";
import { createProgram } from "../allotment/program.js";
import { checkSolverSize, type SolverName } from "../allotment/solve.js";
import { largest } from "../base/arrays.js";
import { plural, quote, within, withinAsync, type Warn } from "../base/errors.js";
import { asObject, fail } from "../base/fields.js";
import { withoutNul } from "../formats/text/csv-output.js";
import { parseMachine, type MemoryAmount } from "../model/json/limits.js";
import type { ByResource } from "../model/json/stated-limits.js";
import type { Workflow } from "../model/workflow.js";
import type { Knowledge } from "../scheduling/knowledge.js";
import { hashFile } from "../system/files.js";
import { matchFiles } from "../system/glob.js";
import { checkCoverage } from "../workloads/coverage.js";
import { streamSeed } from "../workloads/seeds.js";
import { usesLaw } from "../workloads/tasks.js";
import { libraryUsedBy, policyDependency, type Behaviour, type Dependency } from "./behaviour.js";
import { OwnCode } from "./code.js";
import { generateWithModule } from "./generator-module.js";
import { filesOf, hashWorkflow, InstanceMaker, readWorkloadFile } from "./instances.js";
import { loadPolicy } from "./load-policy.js";
import { overriddenAxes } from "./machine-axes.js";
import { planStudy, sourceKey, type Plan } from "./plan.js";
import { checkNamesDiffer, isRandom, type PolicySpec } from "./policy-spec.js";
import { parseScenario, type Scenario } from "./scenario.js";
import { hashSources } from "./user-files.js";
import { modulesOf, sweepWorkload, type WorkloadSpec } from "./workload-spec.js";

export interface Study {
  readonly plan: Plan;
  /** What the scenario's paths are relative to. */
  readonly baseDir: string;
  /** The scenario's file, if it has one, and all that it names. */
  readonly inputPaths: readonly string[];
  /** Where it is written unless the user says otherwise. */
  readonly defaultOut: string;
  /** For messages. */
  readonly label: string;
  /** The scenario's figures and tables, as it has them. No row depends on them, so they are not stored. */
  readonly outputs?: unknown;
}

/** These replace the scenario's own. A capacity replaces that resource's alone. */
export interface Overrides {
  readonly memory?: MemoryAmount;
  readonly resources?: ByResource<MemoryAmount>;
  readonly resizeCost?: number;
  readonly failureRate?: number;
  readonly knowledge?: Knowledge;
  readonly solver?: SolverName;
  readonly gap?: number;
}

export interface PrepareOptions {
  /** For a scenario given as an object. */
  readonly baseDir?: string;
  readonly overrides?: Overrides;
  readonly warn: Warn;
}

/** What one look at a workload's file or generator shows. */
interface ReadWorkload {
  readonly dependency: Dependency;
  readonly content?: string;
  readonly namesResources?: boolean;
}

/** `source` is a scenario as it was found. */
export async function prepareScenario(source: Located, { warn, overrides = {} }: PrepareOptions): Promise<Study> {
  const { json, label, baseDir, out } = source;
  const given = within(label, () => overriddenScenario(source, overrides));
  const inputs = new Map<string, string>();

  const workloads: WorkloadSpec[] = [];
  for (const [index, spec] of given.workloads.entries()) {
    const place = `${label}: workloads[${index}]`;
    sweepWorkload(spec, place);
    if ("file" in spec) {
      const files = matchFiles(spec.file, baseDir);
      if (files.length === 0) {
        fail(
          `${place}.file`,
          /[*?[{]/.test(spec.file)
            ? `no file matches ${quote(spec.file)}`
            : `no such file: ${resolve(baseDir, spec.file)}`,
        );
      }
      for (const file of files) workloads.push({ ...spec, file });
    } else workloads.push(spec);
  }
  const code = new OwnCode();
  const codeOf = (spec: WorkloadSpec): Dependency => {
    const files = hashSources(modulesOf(spec), baseDir);
    return { hash: libraryUsedBy(files, baseDir, code), files };
  };
  const readOne = async (spec: WorkloadSpec): Promise<ReadWorkload> => {
    const [{ source }] = sweepWorkload(spec, label);
    if (!("file" in spec)) {
      if (!("generator" in source)) {
        return { dependency: modulesOf(spec).length > 0 ? codeOf(spec) : {} };
      }
      const { module, parameters } = source.generator;
      const sample = await withinAsync(label, () =>
        generateWithModule(resolve(baseDir, module), parameters, streamSeed(given.seed, sourceKey(source), 1)),
      );
      return { dependency: { ...codeOf(spec), ...featuresOf(sample) }, namesResources: namesResources(sample) };
    }
    const { workflow } = readWorkloadFile(spec, baseDir, warn);
    for (const file of filesOf(spec, baseDir)) inputs.set(file, hashFile(resolve(baseDir, file)));
    const uses = within(spec.file, () =>
      checkCoverage(workflow, source, (message) => warn(`${spec.file}: ${message}`)),
    );
    const { content, hash } = hashWorkflow(workflow);
    const features = featuresOf(workflow);
    if (given.failureRate && features.statesFailures === "all") {
      warn(`${spec.file}: every task states its failures, so the scenario's "failureRate" draws none`);
    }
    return { dependency: { hash, uses, ...features }, content, namesResources: namesResources(workflow) };
  };
  const read: ReadWorkload[] = [];
  for (const spec of workloads) read.push(await readOne(spec));

  const policies: PolicySpec[] = [];
  for (const spec of given.policies) {
    policies.push({ ...spec, name: withoutNul((await loadPolicy(spec, baseDir)).name) });
  }
  const behaviour: Behaviour = {
    core: code.core(),
    policies: within(label, () => policies.map((spec) => policyDependency(spec, baseDir, code))),
    workloads: read.map(({ dependency }) => dependency),
  };
  for (const { files = {} } of [...behaviour.policies, ...behaviour.workloads]) {
    for (const entry of Object.entries(files)) inputs.set(...entry);
  }

  const plan = within(label, () => {
    checkNamesDiffer(policies);
    const contents = read.map((file) => file.content ?? null);
    return planStudy({
      scenario: { ...given, policies, workloads },
      inputs: Object.fromEntries(inputs),
      contents,
      behaviour,
    });
  });
  await withinAsync(label, () => tryRiskySettings(plan, baseDir));
  await withinAsync(label, () => remarkOnNames(plan, baseDir, read, warn));
  const fixed = plan.settings.filter(({ fixedSeed }) => fixedSeed).length;
  if (fixed > 0 && given.replicates > 1 && !policies.every(isRandom)) {
    const where = policies.some(isRandom) ? " under a policy that does not draw" : "";
    const isSwept = plan.settings.some(({ isDrawn, fixedSeed }) => !isDrawn && !fixedSeed);
    const which = isSwept ? " without noise or drawn failures" : "";
    warn(
      `nothing is drawn at random in ${plural(fixed, "file setting")}${which}, so each runs once${where}, not ${given.replicates} times`,
    );
  }
  const folder = given.name.normalize().replace(/^\.|[^\p{L}\p{N}_.-]/gu, "_");
  const inputPaths = [
    ...(source.file ? [source.file] : []),
    ...[...inputs.keys()].map((file) => resolve(baseDir, file)),
  ];
  return {
    plan,
    baseDir,
    inputPaths,
    label,
    outputs: asObject(json, "").outputs,
    defaultOut: out ?? `results/${folder.slice(0, 80)}`,
  };
}

export interface Located {
  readonly json: unknown;
  readonly label: string;
  readonly file?: string;
  readonly baseDir: string;
  readonly name?: string;
  readonly out?: string;
}

function overriddenScenario({ json, name }: Located, overrides: Overrides): Scenario {
  const { solver, gap, knowledge } = overrides;
  const replaced = Object.entries({ solver, gap, knowledge }).filter(([, value]) => value !== undefined);
  const scenario = parseScenario({ ...asObject(json, ""), ...Object.fromEntries(replaced) }, name);
  return { ...scenario, ...overriddenAxes(scenario, parseMachine(overrides)) };
}

/** What a plan must know of the tasks that a file or a generator gives. */
function featuresOf({ limits, machine }: Workflow): Dependency {
  return {
    hasReleases: limits?.release && true,
    failureRate: machine?.failureRate,
    statesFailures: limits?.failures && (limits.failures.includes(undefined) ? "some" : "all"),
  };
}

function namesResources({ limits, machine }: Workflow): boolean {
  return (limits?.resources ?? machine?.resources) !== undefined;
}

/** Once for each workload, unless its sweeps or the machine's change the names of the resources. */
async function remarkOnNames(plan: Plan, baseDir: string, read: readonly ReadWorkload[], warn: Warn): Promise<void> {
  const maker = new InstanceMaker(plan, baseDir);
  const seen = new Set<string>();
  for (const setting of plan.settings) {
    const { source, machine, index, workload } = setting;
    const parts = [machine, source, ...Object.values(source.kinds ?? {})];
    const names = parts.map(({ resources = {} }) => Object.keys(resources));
    const key = JSON.stringify([index, names]);
    if (seen.has(key) || (names.flat().length === 0 && !read[index].namesResources)) continue;
    seen.add(key);
    await maker.remarkOnResources(setting, (message) => warn(`workload ${quote(workload)}: ${message}`));
  }
}

/** A bad law or generator, too high a rate, or an LP too large for its solver, shows only once an instance is built. */
async function tryRiskySettings(plan: Plan, baseDir: string): Promise<void> {
  const { solver, processors } = plan.scenario;
  const maker = new InstanceMaker(plan, baseDir);
  for (const setting of plan.settings) {
    const { source } = setting;
    const hasRiskyLaw = usesLaw(source, "formula") || usesLaw(source, "overhead");
    if (solver === "flow" && !hasRiskyLaw && !("generator" in source) && !setting.canFail) continue;
    const made = await maker.tryMake({ setting, processors: largest(processors), replicate: 1 });
    if ("real" in made) checkSolverSize(solver, createProgram(made.real));
  }
}

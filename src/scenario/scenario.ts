// A scenario's keys and defaults. Nothing here touches a file.
import { GAP_RANGE, SOLVER_NAMES, type SolverName } from "../allotment/solve.js";
import {
  asBoolean,
  asChoice,
  asFilledList,
  asNumber,
  asObject,
  asProcessors,
  asText,
  checkVersion,
  expected,
  FORMAT_VERSION,
  type Fields,
} from "../base/fields.js";
import { KNOWLEDGE, type Knowledge } from "../scheduling/knowledge.js";
import { DEFAULT_SEED } from "../workloads/seeds.js";
import { axisValues } from "../workloads/sweep.js";
import { NOISE_RANGE } from "../workloads/tasks.js";
import { parsePoint, type Point } from "./around.js";
import { MACHINE_AXES, parseMachineAxes, type MachineAxes } from "./machine-axes.js";
import { parseMetrics, type MetricSpec } from "./metric-spec.js";
import { parsePolicies, type PolicySpec } from "./policy-spec.js";
import { parseWorkload, type WorkloadSpec } from "./workload-spec.js";

/** Among the processors: the number that each file states. */
export const OWN = "own";

/** With its defaults filled in. It is still a valid scenario file. */
export interface Scenario extends MachineAxes {
  readonly version: number;
  readonly name: string;
  readonly seed: string;
  readonly replicates: number;
  readonly processors: readonly (number | typeof OWN)[];
  readonly policies: readonly PolicySpec[];
  readonly workloads: readonly WorkloadSpec[];
  /** The user's own measures of each run. Absent if there are none. */
  readonly metrics?: readonly MetricSpec[];
  readonly solver: SolverName;
  readonly gap: number;
  /** Each case also gets the tight bound. */
  readonly tight?: true;
  /** Absent if policies know all. */
  readonly knowledge?: Knowledge;
  /** Each σ of the log-normal factor on real times. */
  readonly noise: readonly number[];
  /** Seconds for one run of one policy. */
  readonly timeLimit?: number;
  /** Only the cells that differ from this point in at most one of its axes are run. */
  readonly around?: Point;
  /** A replicate has the same graph and times under every law, and the same graph under every time. */
  readonly paired?: true;
}

const KEYS = [
  "$schema",
  "version",
  "name",
  "seed",
  "replicates",
  "processors",
  "policies",
  "workloads",
  "metrics",
  "solver",
  "gap",
  "noise",
  "timeLimit",
  ...MACHINE_AXES,
  "tight",
  "knowledge",
  "around",
  "paired",
  "outputs",
];

/** The study that runs when none is given. */
export const DEFAULT_SCENARIO: Fields = {
  name: "default",
  seed: "2009",
  replicates: 30,
  processors: [8, 32, 128],
  workloads: [{ graph: { type: "layered", tasks: [50, 200] } }, { graph: { type: "erdos-renyi", tasks: [50, 200] } }],
};

export function parseScenario(json: unknown, defaultName = "study"): Scenario {
  const fields = asObject(json, "", KEYS);
  checkVersion(fields.version);
  const { timeLimit } = fields;
  const knowledge = asChoice(fields.knowledge ?? "all", "knowledge", "knowledge", KNOWLEDGE);
  const metrics = parseMetrics(fields.metrics ?? []);
  return {
    version: FORMAT_VERSION,
    name: asText(fields.name ?? defaultName, "name"),
    seed: asText(fields.seed ?? DEFAULT_SEED, "seed"),
    replicates: asNumber(fields.replicates ?? 1, "replicates", { min: 1, integer: true }),
    processors: axisValues(fields.processors, "processors", asMachineSize),
    policies: parsePolicies(fields.policies ?? ["jansen-zhang", "lepere", "greedy"]),
    workloads: asFilledList(fields.workloads, "workloads").map((entry, i) => parseWorkload(entry, `workloads[${i}]`)),
    ...(metrics.length > 0 && { metrics }),
    solver: asChoice(fields.solver ?? "flow", "solver", "solver", SOLVER_NAMES),
    gap: asNumber(fields.gap ?? 0, "gap", GAP_RANGE),
    noise: axisValues(fields.noise ?? 0, "noise", (sigma, place) => asNumber(sigma, place, NOISE_RANGE)),
    ...(asBoolean(fields.tight ?? false, "tight") && { tight: true }),
    ...(knowledge !== "all" && { knowledge }),
    ...parseMachineAxes(fields),
    ...(timeLimit === undefined ? {} : { timeLimit: asNumber(timeLimit, "timeLimit", { min: 0.001 }) }),
    ...(fields.around !== undefined && { around: parsePoint(fields.around, "around") }),
    ...(asBoolean(fields.paired ?? false, "paired") && { paired: true }),
  };
}

function asMachineSize(json: unknown, place: string): number | typeof OWN {
  if (json === OWN) return OWN;
  return typeof json === "string" ? expected(place, `a whole number, or "${OWN}"`, json) : asProcessors(json, place);
}

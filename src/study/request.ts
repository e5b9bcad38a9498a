// What the user asks of one run of a study, apart from its scenario.
import { availableParallelism } from "node:os";
import type { Warn } from "../base/errors.js";
import { processWarning } from "../base/warning.js";
import { asChoice, asNumber } from "../base/fields.js";
import { familyName, isGivenObject, type PolicySpec } from "../scenario/policy-spec.js";
import type { Overrides, Study } from "../scenario/prepare.js";
import type { Shard } from "../scenario/shards.js";
import type { Renewal } from "../store/claim.js";
import type { Access } from "../store/store.js";

export interface StudyOptions extends Overrides {
  /** The study's folder. Default: results/ for the default study, and results/<name> for any other. */
  readonly out?: string;
  /** Worker threads. Default: one for each core. */
  readonly jobs?: number;
  /** Run stale rows again and remove dropped ones, rather than refuse. */
  readonly update?: boolean;
  /** The same, but only where a new version of Allot is the cause. */
  readonly upgrade?: boolean;
  /** Discard what the folder holds and begin afresh. */
  readonly force?: boolean;
  /** Run the rows of these policies again, and keep the rest. */
  readonly rerun?: string | readonly string[];
  /** What the paths in a scenario object are relative to. Default: the working directory. */
  readonly baseDir?: string;
  /** Counts runs, including those of earlier attempts. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

/** The options, checked and with their defaults. */
export interface Request extends Access {
  readonly out: string;
  readonly jobs: number;
  /** The policies whose rows are run again, by their numbers. */
  readonly rerun: readonly number[];
  readonly onProgress?: StudyOptions["onProgress"];
  readonly warn: Warn;
}

export function requestOf(study: Study, options: StudyOptions, shard?: Shard): Request {
  return {
    out: options.out ?? study.defaultOut,
    jobs: asNumber(options.jobs ?? availableParallelism(), "jobs", { min: 1, max: 1024, integer: true }),
    renewal: renewalOf(options),
    rerun: policiesToRerun(study.plan.scenario.policies, [options.rerun ?? []].flat()),
    shard,
    onProgress: options.onProgress,
    warn: options.onWarning ?? processWarning,
  };
}

function renewalOf({ force, update, upgrade }: StudyOptions): Renewal {
  if (force) return "force";
  if (update) return "update";
  return upgrade ? "upgrade" : "none";
}

/** The name of a sweep stands for all its policies. Nothing can show that an object is the one whose rows are stored. */
function policiesToRerun(policies: readonly PolicySpec[], names: readonly string[]): number[] {
  const namesOf = (spec: PolicySpec): string[] => [spec.name!, familyName(spec)];
  const known = [...new Set(policies.flatMap(namesOf))];
  for (const name of names) asChoice(name, "--rerun", "policy", known);
  const isRunAgain = (spec: PolicySpec): boolean =>
    isGivenObject(spec) || namesOf(spec).some((name) => names.includes(name));
  return [...policies.keys()].filter((policy) => isRunAgain(policies[policy]));
}

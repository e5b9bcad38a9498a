// Decides which stored rows a run keeps.
import type { Warn } from "../base/errors.js";
import { asChoice } from "../base/fields.js";
import { unitAt, type Plan } from "../scenario/plan.js";
import { familyName, type PolicySpec } from "../scenario/policy-spec.js";
import type { Study } from "../scenario/prepare.js";
import { shardOf, type Shard } from "../scenario/shards.js";
import { claimFolder, inspectFolder, refuseStale, type Renewal } from "../store/claim.js";
import { journalNames, type Discard } from "../store/discards.js";
import { unitKey } from "../store/journal-line.js";
import { isStudy } from "../store/layout.js";
import { spotCheck } from "./spot-check.js";

export interface Request {
  readonly renewal: Renewal;
  /** The policies whose rows are run again, by name. */
  readonly rerun?: readonly string[];
  readonly shard?: Shard;
  readonly jobs: number;
}

/** Throws, and touches nothing, if the study may not go into the folder. Call it before taking a lock. */
export function checkRequest(dir: string, study: Study, request: Request): void {
  rerunOf(study.plan, request);
  inspectFolder(dir, study, leaveOf(dir, request));
}

/** One shard must not discard the rows of the others. */
function leaveOf(dir: string, { renewal, shard }: Request): Renewal {
  return shard && renewal === "force" && isStudy(dir) ? "update" : renewal;
}

/** The name of a sweep stands for all its policies. */
function rerunOf({ scenario: { policies } }: Plan, { rerun = [] }: Request): number[] {
  const namesOf = (spec: PolicySpec): string[] => [spec.name!, familyName(spec)];
  for (const name of rerun) asChoice(name, "--rerun", "policy", [...new Set(policies.flatMap(namesOf))]);
  return [...policies.keys()].filter((policy) => namesOf(policies[policy]).some((name) => rerun.includes(name)));
}

export function unitsOf(plan: Plan, shard?: Shard): number[] {
  return [...Array(plan.units).keys()].filter((unit) => !shard || shardOf(unit, shard.count) === shard.index);
}

/** What would take these policies' rows out of the journal as it is now. */
export function discardOf(dir: string, plan: Plan, policies?: readonly number[], shard?: Shard): Discard {
  return {
    files: journalNames(dir),
    policies: policies?.map((policy) => plan.signatures[policy]),
    units: shard && unitsOf(plan, shard).map((unit) => unitKey(unitAt(plan, unit))),
  };
}

/** Afterwards the folder is finished, or its journal holds just the rows to keep. The caller holds a lock. */
export async function takeFolder(dir: string, study: Study, request: Request, warn: Warn): Promise<void> {
  const [{ plan }, { shard, jobs }, renewal] = [study, request, leaveOf(dir, request)];
  const discards: Discard[] = [];
  if (inspectFolder(dir, study, renewal) && renewal !== "force") {
    const rerun = rerunOf(plan, request);
    if (request.renewal === "force") discards.push(discardOf(dir, plan, undefined, shard));
    else if (rerun.length > 0) discards.push(discardOf(dir, plan, rerun, shard));
    // Another shard may begin to renew the rows while we check them.
    const files = journalNames(dir);
    const stale = await spotCheck(dir, study, rerun, jobs);
    refuseStale(dir, [...stale.values()], renewal);
    if (stale.size > 0) discards.push({ ...discardOf(dir, plan, [...stale.keys()]), files });
    for (const { text } of stale.values()) warn(`${text}. All its rows are run again`);
  }
  await claimFolder(dir, study, renewal, discards, warn);
}

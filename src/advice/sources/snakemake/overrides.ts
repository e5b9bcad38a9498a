// A flag on the command line is in no file. It shows only where a run's jobs differ from the Snakefile and the profile.
import { groupBy } from "../../../base/arrays.js";
import type { LoggedJob } from "../../../formats/snakemake-log/log.js";
import type { SnakemakeSetup } from "../../pipeline.js";
import { wordsOf } from "../../settings/profile-values.js";
import type { Run } from "./runs.js";
import { pairsOf, type UsersSetup } from "./setup.js";
import type { ScannedRule, Snakefile } from "./snakefile.js";
import { AskedThreads } from "./threads.js";

/** Snakemake derives each of these from the others. */
const SPELLING_OF_SIZE = /^(mem|disk)(_mi?b)?$/;

/** The setup, with the --set-threads and --set-resources that would repeat the run. */
export function withOverrides(
  users: UsersSetup,
  run: Run | undefined,
  snakefile: Snakefile,
  asked = new AskedThreads(snakefile, users.setup, users.mostThreads),
): SnakemakeSetup {
  const { setup } = users;
  if (!run) return setup;
  const threads = asked.overridesIn(run.jobs);
  const resources = [...groupBy(run.jobs, ({ rule }) => rule ?? "")].flatMap(([rule, jobs]) => {
    const scanned = snakefile.rules.get(rule);
    const amounts = scanned && !scanned.isTarget ? otherAmounts(jobs, scanned, users) : [];
    return amounts.map((word) => `${rule}:${word}`);
  });
  return {
    ...setup,
    setThreads: wordsOf(pairsOf([...setup.setThreads, ...threads])),
    // What the profile sets may be a formula, of which the log has only the value.
    setResources: wordsOf(pairsOf([...resources, ...setup.setResources])),
  };
}

/** Words such as `gpu=1`, for each limited resource that all of a rule's jobs had and the rule does not explain. */
function otherAmounts(jobs: readonly LoggedJob[], rule: ScannedRule, users: UsersSetup): string[] {
  return [...pairsOf(users.setup.resources)].flatMap(([name, limit]) => {
    const amount = jobs[0].resources.get(name);
    if (amount === undefined || jobs.some(({ resources }) => resources.get(name) !== amount)) return [];
    const stated = rule.resources.get(name);
    const isExplained =
      stated === undefined
        ? users.hasDefaultResources || statesInOtherUnit(rule, name)
        : stated === "" || Math.min(Number(stated), Number(limit)) === Number(amount);
    return isExplained ? [] : [`${name}=${amount}`];
  });
}

function statesInOtherUnit({ resources }: ScannedRule, name: string): boolean {
  const size = SPELLING_OF_SIZE.exec(name)?.[1];
  return size !== undefined && [...resources.keys()].some((other) => SPELLING_OF_SIZE.exec(other)?.[1] === size);
}

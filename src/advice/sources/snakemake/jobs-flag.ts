// What --jobs means on one machine. Alone it stands for --cores. Since version 8, beside --cores it is the most jobs
// at once, and Snakemake then no longer keeps their threads within the cores.
import type { Profile } from "../../settings/profile-values.js";
import { valuesOf } from "./command.js";

const FIRST_TO_LIMIT_JOBS = 8;

export interface JobsFlag {
  /** The profile has it in place of `cores`, so a new command must too. */
  readonly meansCores?: boolean;
  readonly mostAtOnce?: number;
}

export interface JobsClues {
  readonly version?: number;
  readonly command?: readonly string[];
  readonly profile: Profile;
  /** What the logs say that their runs were given. */
  readonly loggedCores: readonly (number | undefined)[];
}

export function jobsFlagOf({ version = 0, command, profile, loggedCores }: JobsClues): JobsFlag {
  const jobs = Number(countOf(command, "--jobs", "-j") ?? profile.jobs);
  if (version < FIRST_TO_LIMIT_JOBS || !(jobs >= 1)) return {};
  const commandHasCores = command ? countOf(command, "--cores", "-c") !== undefined : !loggedCores.includes(jobs);
  if (commandHasCores || profile.cores !== undefined) return { mostAtOnce: jobs };
  return { meansCores: profile.jobs !== undefined };
}

/** A short flag may also have its value attached, as in -j8. */
function countOf(command: readonly string[] | undefined, long: string, short: string): string | undefined {
  const attached = command?.findLast((word) => word.startsWith(short) && word !== short);
  return valuesOf(command, long, short)[0] ?? attached?.slice(short.length);
}

export function onJobsLimit(jobs: number): string {
  return `Your --jobs ${jobs} lets only so many jobs run at once, and the times count on that. Beside it, this version of Snakemake does not keep their threads within --cores.`;
}

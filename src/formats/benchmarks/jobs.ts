// What the workloads of independent jobs share: SWF, Batsim, and lists of moldable jobs.
import { largest } from "../../base/arrays.js";
import { countText, plural, type Warn } from "../../base/errors.js";
import { asTime, optional } from "../../base/fields.js";
import { parseSizes } from "../../model/json/limits.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import type { SizeRule } from "../../model/size-rule.js";
import { PowerLaw } from "../../model/speedup/laws.js";
import type { ReadContext } from "../fields/context.js";

/** A rigid job has one time, on its one size. */
export const RIGID = new PowerLaw(0);

/** Makes the limits of rigid jobs, of which many share a size. */
export function rigidLimits(): (size: number, release: number | undefined, place: string) => OwnLimits {
  const rules = new Map<number, SizeRule>();
  return (size, release, place) => {
    if (!rules.has(size)) rules.set(size, parseSizes([size], place));
    return { sizes: rules.get(size), release: optional(release, `${place}: the release`, asTime) };
  };
}

/** Independence is the point of these formats, and needs no remark. */
export function quietly(warn: Warn): Warn {
  return (message) => {
    if (!message.includes("has no edges")) warn(message);
  };
}

/** The machine that a log states. */
export interface StatedMachine {
  readonly field: string;
  readonly processors: number;
  /** The field counts nodes, each of which may have several processors. */
  readonly countsNodes?: boolean;
}

/**
 * A job that is wider than the log's own machine is a slip of the log, and is left out unless the user's machine has
 * room for it. A smaller machine of the user's leaves out no more: its results would look better for having less to do.
 */
export function fitToMachine<Job extends { readonly size: number }>(
  jobs: readonly Job[],
  machine: StatedMachine | undefined,
  { processors: given = 0, account, warn }: ReadContext,
): { jobs: readonly Job[]; processors?: number } {
  if (!machine) return { jobs };
  const { field, processors, countsNodes } = machine;
  const tooWide = jobs.filter(({ size }) => size > processors).length;
  if (tooWide === 0) return { jobs, processors };

  const widest = largest(jobs.map(({ size }) => size));
  const isMachineWrong = countsNodes || tooWide > jobs.length / 2;
  if (isMachineWrong) {
    const wider = `${countText(tooWide)} of ${plural(jobs.length, "job")}`;
    if (given < widest) warn(`did not take ${field}, ${processors}, for the machine: it is too small for ${wider}`);
    return { jobs };
  }

  const room = Math.max(processors, given);
  const kept = jobs.filter(({ size }) => size <= room);
  const why = `wider than the machine's ${plural(room, "processor")} (-m ${widest} has room for all)`;
  account.leaveOut(jobs.length - kept.length, "job", why);
  return { jobs: kept, processors };
}

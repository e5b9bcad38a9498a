// The values in a job's entry. Snakemake joins their parts with ", ", and escapes nothing.
import { decimalOf } from "../../base/decimal.js";
import { MEMORY } from "../../model/json/stated-limits.js";
import type { LoggedJob } from "./log.js";

export const SEPARATOR = ", ";

const LABEL = "pipe|service|temp|dynamic|cached|nodelocal|update|before update|access: [^,()]+";
const STORAGE = "(?:retrieve from|send to|in|keep remote on) storage|only provide storage uri";
const FLAG = new RegExp(` \\((?:(${LABEL})(?:, (?:${STORAGE}))?|${STORAGE})\\)(?=, |$)`, "g");

/** No path holds it, so it can mark a stream while the list is cut. */
const STREAM_MARK = "\0";

const MIB_PER_MB = 1e6 / (1024 * 1024);

/** The paths of a list without their flags, and those among them that are pipes or services. */
export function pathsIn(list: string | undefined): { paths: string[]; streams: string[] } {
  const bare = list?.replace(FLAG, (_, label) => (label === "pipe" || label === "service" ? STREAM_MARK : ""));
  const parts = bare ? bare.split(SEPARATOR) : [];
  const pathOf = (part: string): string => part.replace(STREAM_MARK, "").replace(/^(\.\/)+|(?<=[^/])\/$/g, "");
  return { paths: parts.map(pathOf), streams: parts.filter((part) => part.endsWith(STREAM_MARK)).map(pathOf) };
}

/** From `name=value, name=value`. */
export function pairsIn(list: string | undefined): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const pair of list?.split(/, (?=[\p{L}_][\p{L}\d_]*=)/u) ?? []) {
    const at = pair.indexOf("=");
    if (at > 0) pairs.set(pair.slice(0, at), pair.slice(at + 1));
  }
  return pairs;
}

/** The reason for running a job names some of its files, even where a message hides the rest. */
export function filesInReason(reason: string | undefined): Pick<LoggedJob, "inputs" | "outputs"> {
  const listAfter = (opening: string): string[] | undefined => {
    const clause = reason?.split("; ").find((each) => each.startsWith(opening));
    return clause === undefined ? undefined : pathsIn(clause.slice(opening.length)).paths;
  };
  const outputs = listAfter("Missing output files: ");
  const inputs = listAfter("Input files updated by another job: ");
  return { outputs, inputs: inputs ?? (outputs && []) };
}

/** Those of Snakemake's resources that are numbers, with its memory as our `memory`, in MiB. */
export function amountsOf(resources: ReadonlyMap<string, string>): Map<string, number> {
  const amounts = new Map<string, number>();
  for (const [name, text] of resources) {
    const amount = decimalOf(text);
    if (!(amount >= 0 && amount < Infinity)) continue;
    if (name === "mem_mb") amounts.set(MEMORY, amount * MIB_PER_MB);
    else if (name !== "mem_mib") amounts.set(ownNameOf(name), amount);
    else if (!amounts.has(MEMORY)) amounts.set(MEMORY, amount);
  }
  return amounts;
}

/** A user's resource may have a name that means something else to us. */
function ownNameOf(name: string): string {
  return name === MEMORY || name === "processors" || !/^[a-z]/i.test(name) ? `resources.${name}` : name;
}

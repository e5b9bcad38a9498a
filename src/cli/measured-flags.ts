// Each --measured-on goes with the --scaling before it, so the order of the two flags counts.
import { Option, type Command } from "commander";
import { fail } from "../base/fields.js";
import { parseMeasuredOn } from "../formats/measurements/measured-on.js";
import type { FileOptions } from "../formats/file-options.js";

interface Given {
  readonly text: string;
  /** How many --scaling came before it. */
  readonly after: number;
}

const FLAG = "--measured-on";

/** By the time that the command acts, its value is the library's `measuredOn`. */
export function measuredOnOption(command: Command): Option {
  const sourcesSoFar = (): number => (command.getOptionValue("scaling") as string[] | undefined)?.length ?? 0;
  const given: Given[] = [];
  command.hook("preAction", () => {
    if (given.length > 1) command.setOptionValue("measuredOn", pairWithSources(given, sourcesSoFar()));
  });
  const help =
    "for measurements that do not say: 8, or align=8,call=4; if repeated, each is for the --scaling before it";
  return new Option(`${FLAG} <threads>`, help).argParser((text) => {
    parseMeasuredOn(text, FLAG);
    given.push({ text, after: sourcesSoFar() });
    return text;
  });
}

function pairWithSources(given: readonly Given[], sources: number): FileOptions["measuredOn"] {
  const places = new Set(given.map(({ after }) => after));
  const texts = new Set(given.map(({ text }) => text));
  if (sources <= 1 || places.size === 1 || texts.size === 1) return merged(given);
  if (places.has(0)) fail(FLAG, "it is given several times, so put each one after the --scaling that it is for");
  return Array.from({ length: sources }, (_, source) => {
    const next = given.find(({ after }) => after > source);
    return next ? merged(given.filter(({ after }) => after === next.after)) : null;
  });
}

/** Of two counts for one rule, the later holds. */
function merged(given: readonly Given[]): Record<string, number> {
  return Object.fromEntries(given.flatMap(({ text }) => [...parseMeasuredOn(text, FLAG)]));
}

// The values of the playground's controls. A link and the browser's storage hold them, so they are read with care.
import { countText } from "../base/errors.js";
import { asChoice, asList, asNumber, asObject, asText, fail, optional, type Range } from "../base/fields.js";
import { asInstanceFile } from "./instance-file.js";
import type { Catalogue, Family, LawOffer } from "./offers.js";
import { MOST, type InstanceFile, type Setup } from "./setup.js";

export interface Choices {
  readonly family: string;
  readonly tasks: number;
  readonly law: string;
  /** Each task draws the law's parameter between these two. */
  readonly from: number;
  readonly to: number;
  /** It stands in place of the five above. */
  readonly file?: InstanceFile;
  readonly processors: number;
  readonly seed: string;
  readonly noise: number;
  readonly rivals: readonly string[];
  readonly replicates: number;
}

/** All that a link holds. */
export interface State {
  readonly choices: Choices;
  readonly code: string;
}

export const DEFAULT_CHOICES: Choices = {
  family: "layered",
  tasks: 28,
  law: "power",
  from: 0.1,
  to: 0.95,
  processors: 16,
  seed: "1",
  noise: 0,
  rivals: ["jansen-zhang", "lepere", "greedy"],
  replicates: 30,
};

const counts = (max: number): Range => ({ min: 1, max, integer: true });

export const RANGES = {
  tasks: counts(MOST.tasks),
  processors: counts(MOST.processors),
  replicates: counts(MOST.replicates),
};

export const MOST_CODE = 200_000;
export const LONGEST_SEED = 100;

const namesOf = (offers: readonly { name: string }[]): string[] => offers.map(({ name }) => name);

export function familyNamed({ families }: Catalogue, name: string): Family {
  return families.find((family) => family.name === name)!;
}

export function lawNamed({ laws }: Catalogue, name: string): LawOffer {
  return laws.find((law) => law.name === name)!;
}

/** The number of tasks nearest to `wanted` that a graph of this family can have. */
export function nearestTasks({ sizes }: Family, wanted: number): number {
  if (!sizes) return wanted;
  const distance = ({ tasks }: { tasks: number }): number => Math.abs(tasks - wanted);
  return sizes.reduce((best, size) => (distance(size) < distance(best) ? size : best)).tasks;
}

/** A file's tasks may rule out small machines, and its formulas large ones. */
export function processorRange(file: InstanceFile | undefined): Required<Range> {
  const max = Math.min(MOST.processors, file?.mostProcessors ?? Infinity);
  return { min: file?.fewestProcessors ?? 1, max, integer: true };
}

/** The processors on which a file opens: those that it states, or else the nearest to `usual` that it allows. */
export function withFile(
  file: InstanceFile,
  stated: number | undefined,
  usual: number,
): Pick<Choices, "file" | "processors"> {
  const { min, max } = processorRange(file);
  return { file, processors: stated ?? Math.min(max, Math.max(min, usual)) };
}

export function setupOf(choices: Choices, catalogue: Catalogue): Setup {
  const { family, tasks, law, from, to, file, processors, seed, noise, rivals, replicates } = choices;
  const size = familyNamed(catalogue, family).sizes?.find((each) => each.tasks === tasks);
  const draw = from === to ? from : { uniform: [Math.min(from, to), Math.max(from, to)] };
  return {
    graph: size ? { type: family, [size.parameter]: size.value } : { type: family, tasks },
    law: { type: law, [lawNamed(catalogue, law).parameter]: draw },
    file,
    processors,
    seed,
    noise,
    rivals,
    replicates,
  };
}

export function parseState(json: unknown, catalogue: Catalogue): State {
  const { choices, code } = asObject(json, "");
  if (typeof code !== "string") fail("code", "expected some text");
  checkCodeSize(code, "code");
  return { choices: parseChoices(choices, catalogue), code };
}

function parseChoices(json: unknown, catalogue: Catalogue): Choices {
  const fields = asObject(json, "choices");
  const family = asChoice(fields.family, "family", "graph family", namesOf(catalogue.families));
  const tasks = asNumber(fields.tasks, "tasks", RANGES.tasks);
  if (nearestTasks(familyNamed(catalogue, family), tasks) !== tasks) {
    fail("tasks", `no ${family} graph has ${tasks}`);
  }
  const law = asChoice(fields.law, "law", "law", namesOf(catalogue.laws));
  const { range } = lawNamed(catalogue, law);
  return {
    family,
    tasks,
    law,
    from: asNumber(fields.from, "from", range),
    to: asNumber(fields.to, "to", range),
    file: optional(fields.file, "file", asInstanceFile),
    processors: asNumber(fields.processors, "processors", RANGES.processors),
    seed: parseSeed(fields.seed, "seed"),
    noise: asNumber(fields.noise, "noise", catalogue.noise),
    rivals: parseRivals(fields.rivals, "rivals", catalogue),
    replicates: asNumber(fields.replicates, "replicates", RANGES.replicates),
  };
}

export function checkCodeSize(code: string, place: string): void {
  if (code.length > MOST_CODE) fail(place, `it has more than ${countText(MOST_CODE)} characters`);
}

export function parseSeed(json: unknown, place: string): string {
  const seed = asText(json, place);
  if (seed.length > LONGEST_SEED) fail(place, `it has more than ${LONGEST_SEED} characters`);
  return seed;
}

export function parseRivals(json: unknown, place: string, { policies }: Catalogue): string[] {
  const names = asList(json, place);
  if (names.length > MOST.rivals) fail(place, `there may be at most ${MOST.rivals}`);
  return [...new Set(names.map((name) => asChoice(name, place, "policy", namesOf(policies))))];
}

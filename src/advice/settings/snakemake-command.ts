// Snakemake's command line. A flag replaces the profile's whole value, so each one repeats the user's own entries.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { listed } from "../../base/errors.js";
import { shellCommand } from "../../formats/text/shell.js";
import { MEMORY } from "../../model/json/stated-limits.js";
import { onFile } from "../../system/files.js";
import type { Pipeline, SnakemakeProfile } from "../pipeline.js";
import { entriesOf, includesAll, LIST_KEYS, merged, parseProfile, wordsOf } from "./profile-values.js";
import type { ListKey, Profile } from "./profile-values.js";
import type { Advised, Pasted } from "./request.js";
import { advisedLists, mergedLists, usersLists, type Lists } from "./snakemake-values.js";

/** A profile that a command runs with. */
export interface UsedProfile {
  /** As --profile takes it. Absent if Snakemake finds it alone. */
  readonly folder?: string;
  readonly values: Profile;
  /** The advice was just put in it, together with the entries of the measured run. */
  readonly hasAdvice?: boolean;
}

/** The flags of a recorded command that ours replace, or that were meant for that run alone, by how many values they take. */
const DROPPED_FLAGS: readonly (readonly [flag: RegExp, values: number])[] = [
  [/^(-F|-f|--forceall|--force)$/, 0],
  [/^(-c(\d+|all)|--(cores|profile|set-threads|resources|set-resources|forcerun|until|quiet)=.*)$/, 0],
  [/^(-c|--cores|--profile)$/, 1],
  [/^(-R|-U|-q|--set-threads|--resources|--res|--set-resources|--forcerun|--until|--quiet)$/, Infinity],
];

/** A profile for a cluster is not that of a run on one machine. */
function usersProfile({ setup, run }: Pipeline): SnakemakeProfile | undefined {
  const profile = setup?.profile;
  const isOfAnotherRun = profile?.isForCluster && !profile.isDefault && run && !run.isOnCluster;
  return isOfAnotherRun ? undefined : profile;
}

export function profileInUse(pipeline: Pipeline): UsedProfile | undefined {
  const profile = usersProfile(pipeline);
  if (!profile) return undefined;
  const path = resolve(pipeline.setup!.folder, profile.file);
  const text = onFile(path, () => readFileSync(path, "utf8"));
  return { folder: profile.isDefault ? undefined : profile.folder, values: parseProfile(text, profile.file) };
}

/** The user's own targets and flags, such as --use-conda. The targets that followed `--` come first. */
function keptWords(command: readonly string[]): string[] {
  const dashes = command.includes("--") ? command.indexOf("--") : command.length;
  const kept = command.slice(dashes + 1);
  let valuesToDrop = 0;
  for (const word of command.slice(0, dashes)) {
    if (word.startsWith("-")) {
      const dropped = DROPPED_FLAGS.find(([flag]) => flag.test(word));
      valuesToDrop = dropped?.[1] ?? 0;
      if (!dropped) kept.push(word);
    } else if (valuesToDrop > 0) {
      valuesToDrop--;
    } else {
      kept.push(word);
    }
  }
  return kept;
}

/** The lists that a command must pass for ours and the user's to hold: those that the profile does not already give. */
function listsToPass(advised: Advised, ours: Lists, profile: UsedProfile | undefined): Map<ListKey, string[]> {
  const wanted = profile?.hasAdvice ? ours : mergedLists(usersLists(advised), ours);
  const lists = new Map<ListKey, string[]>();
  for (const key of LIST_KEYS) {
    const stated = entriesOf(profile?.values[key]);
    if (!includesAll(stated, wanted[key])) lists.set(key, wordsOf(merged(stated, wanted[key])));
  }
  return lists;
}

/** The words of a command that adds `ours` to the user's own settings. */
export function snakemakeWords(advised: Advised, ours: Lists, profile: UsedProfile | undefined): string[] {
  const { pipeline, advice } = advised;
  return [
    "snakemake",
    ...keptWords(pipeline.setup?.command ?? []),
    ...["--cores", String(advice.processors)],
    ...(profile?.folder === undefined ? [] : ["--profile", profile.folder]),
    ...[...listsToPass(advised, ours, profile)].flatMap(([key, words]) => [`--${key}`, ...words]),
  ];
}

/** The command that follows the advice, for each machine. `written` is a profile that the advice was just put in. */
export function snakemakeCommands(all: readonly Advised[], written?: UsedProfile): Pasted {
  const profile = written ?? profileInUse(all[0].pipeline);
  const lines: string[] = [];
  const notes = new Set<string>();
  for (const advised of all) {
    const ours = advisedLists(advised);
    lines.push(shellCommand(snakemakeWords(advised, ours, profile)));
    const passed = [...listsToPass(advised, ours, profile).keys()];
    const found = [...profileNotes(advised.pipeline, passed, written), ...settingNotes(advised.pipeline, ours)];
    for (const note of found) notes.add(note);
  }
  return { lines, notes: [...notes] };
}

function profileNotes(pipeline: Pipeline, passed: readonly ListKey[], written: UsedProfile | undefined): string[] {
  const notes: string[] = [];
  const profile = usersProfile(pipeline);
  const isRecorded = pipeline.setup?.command !== undefined;
  if (!isRecorded) notes.push("Add your usual targets and flags, such as --use-conda or --configfile.");
  if (written || isRecorded) return notes;
  const flags = passed.map((key) => `--${key}`).join(", ");
  if (profile && !profile.isDefault) {
    notes.push(`The command uses the profile in ${profile.file}. If you run with another, give that file to --out.`);
  } else if (!profile && passed.length > 0) {
    const limits = passed.includes("resources") ? ", such as a limit gpu=1" : "";
    notes.push(
      `If you use a profile, each flag here (${flags}) replaces all its entries of that name${limits}. ` +
        "To keep them, give its config.yaml to --out.",
    );
  }
  return notes;
}

function settingNotes(pipeline: Pipeline, ours: Lists): string[] {
  const { run, jobs } = pipeline;
  const notes: string[] = [];
  if (ours["set-resources"].size > 0) {
    const knowsDemands = run !== undefined || jobs.some(({ demands }) => demands?.[MEMORY] !== undefined);
    notes.push(
      "Each mem_mb of a rule is its measured peak with a margin. It only decides how many jobs start at once." +
        (knowsDemands ? "" : " It replaces the rule's own mem_mb, so leave it out where yours is larger."),
    );
  }
  const raised = [...ours["set-threads"]].filter(([, count]) => Number(count) > 1).map(([rule]) => rule);
  return [...notes, ...threadsLineNotes(pipeline, raised)];
}

/** Only version 7 needs a rule to have a `threads:` line. One that was read in the Snakefile, or got several, has it. */
export function threadsLineNotes({ setup, jobs, rules }: Pipeline, names: readonly string[]): string[] {
  const threaded = new Set(jobs.filter(({ threads = 1 }) => threads > 1).map(({ rule }) => rule));
  const wasRead = (name: string): boolean => setup !== undefined && rules?.get(name)?.isTarget === false;
  const unsure = names.filter((name) => !threaded.has(name) && !wasRead(name));
  if (unsure.length === 0 || (setup?.version ?? 7) > 7) return [];
  return [`Snakemake 7 ignores --set-threads for a rule without a threads: line. Check ${listed(unsure)}.`];
}

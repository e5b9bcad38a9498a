// Snakemake's command line. A flag replaces the profile's whole value, so each one repeats the user's own entries.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, listed } from "../../base/errors.js";
import { shellCommand } from "../../formats/text/shell.js";
import { MEMORY } from "../../model/json/stated-limits.js";
import { onFile } from "../../system/files.js";
import type { Pipeline, SnakemakeProfile } from "../pipeline.js";
import { entriesOf, includesAll, LIST_KEYS, merged, parseProfile, wordsOf } from "./profile-values.js";
import type { ListKey, Profile } from "./profile-values.js";
import { repeatedOf } from "./recorded-flags.js";
import { asPath, type Advised, type Pasted } from "./request.js";
import { advisedLists, mergedLists, usersLists, type Lists } from "./snakemake-values.js";

/** A profile that a command runs with. */
export interface UsedProfile {
  /** As --profile takes it. Absent if Snakemake finds it alone. */
  readonly folder?: string;
  readonly values: Profile;
  /** The advice was just put in it, together with the entries of the measured run. */
  readonly hasAdvice?: boolean;
}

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
  const lists = [...listsToPass(advised, ours, profile)];
  return [
    "snakemake",
    ...repeatedOf(pipeline.setup?.command ?? [], profile?.folder !== undefined).words,
    ...[pipeline.setup?.jobsMeanCores ? "--jobs" : "--cores", String(advice.processors)],
    ...(profile?.folder === undefined ? [] : ["--profile", asPath(profile.folder)]),
    ...lists.flatMap(([key, words]) => flagWith(`--${key}`, words)),
  ];
}

/** The values are names from the user's files, and no quotes keep a program from taking one for a flag. */
export function flagWith(flag: string, values: readonly string[]): string[] {
  const dashed = values.filter((value) => value.startsWith("-"));
  if (dashed.length > 0) {
    throw new InputError(
      `Snakemake would take ${listed(dashed)} for a flag. Rename it, or read the advice with --json`,
    );
  }
  return [flag, ...values];
}

/** What the user must add to each command. Of a flag that is given twice the last counts, so ours must come after. */
export function usualFlagsNotes({ setup }: Pipeline): string[] {
  if (setup?.command === undefined) {
    return ['Put your usual targets and flags, such as --use-conda, right after "snakemake".'];
  }
  const { stoppedAt } = repeatedOf(setup.command);
  if (stoppedAt === undefined) return [];
  return [`Put the rest of your usual command, from ${stoppedAt} on, before --cores. The log has lost its quotes.`];
}

/** The command that follows the advice, for each machine. `written` is a profile that the advice was just put in. */
export function snakemakeCommands(all: readonly Advised[], written?: UsedProfile): Pasted {
  const profile = written ?? profileInUse(all[0].pipeline);
  const lines: string[] = [];
  const notes = new Set(usualFlagsNotes(all[0].pipeline));
  for (const advised of all) {
    const ours = advisedLists(advised);
    lines.push(shellCommand(snakemakeWords(advised, ours, profile)));
    const passed = [...listsToPass(advised, ours, profile).keys()];
    const found = [...profileNotes(advised.pipeline, passed, written), ...settingNotes(advised, ours)];
    for (const note of found) notes.add(note);
  }
  return { lines, notes: [...notes] };
}

function profileNotes(pipeline: Pipeline, passed: readonly ListKey[], written: UsedProfile | undefined): string[] {
  if (written || pipeline.setup?.command !== undefined) return [];
  const profile = usersProfile(pipeline);
  if (profile) {
    return profile.isDefault ? [] : [`If you run with another profile than ${profile.file}, give that file to --out.`];
  }
  if (passed.length === 0) return [];
  const flags = passed.map((key) => `--${key}`).join(", ");
  const limits = passed.includes("resources") ? ", such as a limit gpu=1" : "";
  return [`If you use a profile, give it to --out, since ${flags} would replace all its entries${limits}.`];
}

function settingNotes(advised: Advised, ours: Lists): string[] {
  const { run, jobs } = advised.pipeline;
  const notes: string[] = [];
  const limits = usersLists(advised).resources;
  for (const [name, amount] of ours.resources) {
    const own = limits.get(name);
    if (Number(amount) > Number(own)) {
      notes.push(`This raises your limit ${name}=${own} to the ${amount} that you gave here.`);
    }
  }
  if (ours["set-resources"].size > 0) {
    notes.push("A rule's mem_mb is its measured peak with a margin, so that the jobs that run at once fit in memory.");
    const knowsDemands = run !== undefined || jobs.some(({ demands }) => demands?.[MEMORY] !== undefined);
    if (!knowsDemands) notes.push("It replaces the rule's own mem_mb, so leave it out where yours is larger.");
  }
  const raised = [...ours["set-threads"]].filter(([, count]) => Number(count) > 1).map(([rule]) => rule);
  return [...notes, ...threadsLineNotes(advised, raised)];
}

/** Only version 7 needs a rule to have a `threads:` line. One that was read in the Snakefile, or got several, has it. */
export function threadsLineNotes({ pipeline, advice }: Advised, names: readonly string[]): string[] {
  const { setup, jobs, rules } = pipeline;
  const threaded = new Set([
    ...jobs.filter(({ threads = 1 }) => threads > 1).map(({ rule }) => rule),
    ...advice.rules.filter(({ curve }) => curve === "measured").map(({ name }) => name),
  ]);
  const wasRead = (name: string): boolean => setup !== undefined && rules?.get(name)?.isTarget === false;
  const unsure = names.filter((name) => !threaded.has(name) && !wasRead(name));
  if (unsure.length === 0 || (setup?.version ?? 7) > 7) return [];
  return [`Snakemake 7 ignores --set-threads for a rule without a threads: line. Check ${listed(unsure)}.`];
}

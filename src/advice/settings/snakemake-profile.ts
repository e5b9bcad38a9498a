// Puts the advice in a Snakemake profile, and keeps all that the user has there.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError, listed } from "../../base/errors.js";
import { fail, isObject } from "../../base/fields.js";
import { byResource, MEMORY } from "../../model/json/stated-limits.js";
import { identityOf } from "../../system/files.js";
import type { Pipeline } from "../pipeline.js";
import { readMarkedFile, textOf, withAdviceLines, type MarkedFile, type Rewritten } from "./marked-file.js";
import { checkIsProfile } from "./profile-check.js";
import { restored, setAside } from "./profile-lines.js";
import { entriesOf, includesAll, LIST_KEYS, mappingOf, merged, parseProfile } from "./profile-values.js";
import { profileLines, wordsOf, type Entries, type ListKey, type Profile } from "./profile-values.js";
import type { Advised } from "./request.js";
import type { UsedProfile } from "./snakemake-command.js";
import { advisedLists, mebibytes, MEM_MB, usersLists } from "./snakemake-values.js";

/** The names under which Snakemake looks for a profile in a folder, with the least version that each is for. */
const PROFILE_NAME = /^(?:config|profile)(?:\.v(\d+)\+)?\.yaml$/;

export interface ProfileFile {
  readonly path: string;
  /** With the user's lines as they were before any advice. */
  readonly file: MarkedFile;
  readonly own: Profile;
  readonly earlierAdvice: Profile;
}

export interface RewrittenProfile extends Rewritten {
  /** Absent if Snakemake does not take a file of this name for a profile. */
  readonly used?: UsedProfile;
}

export function readProfileFile(path: string): ProfileFile {
  const marked = readMarkedFile(path, "#");
  const usersKeys = Object.keys(parseProfile(textOf(marked.before + marked.after), path));
  const file = { ...marked, before: restored(marked.before, usersKeys), after: restored(marked.after, usersKeys) };
  const earlierAdvice = parseProfile(textOf(file.earlierAdvice), path);
  return {
    path,
    file,
    own: parseProfile(textOf(file.before + file.after), path),
    earlierAdvice: Object.fromEntries(Object.entries(earlierAdvice).filter(([key]) => !usersKeys.includes(key))),
  };
}

/** The advice will run under the limits of the profile that it is put in, so they belong in the model. */
export function underLimitsOf(profile: ProfileFile, pipeline: Pipeline): Pipeline {
  const limits = new Map(Object.entries(pipeline.limits ?? {}));
  for (const [name, value] of usersEntries(profile, "resources")) {
    const amount = Number(value);
    if (!(amount > 0)) continue;
    if (name === MEM_MB) limits.set(MEMORY, mebibytes(amount));
    else limits.set(name, amount);
  }
  return { ...pipeline, limits: byResource(limits) };
}

/** The user's entries under a key. Those on threads and memory between the marks are ours, and any others are theirs. */
function usersEntries({ own, earlierAdvice }: ProfileFile, key: ListKey): Entries {
  const isOurs = (name: string): boolean => key === "set-threads" || name.split(":").at(-1) === MEM_MB;
  const added = [...entriesOf(earlierAdvice[key])].filter(([name]) => !isOurs(name));
  return merged(entriesOf(own[key]), new Map(added));
}

/** The entries of the earlier advice that the measured run had. To drop them would change what was advised to stay. */
function stillInUse({ earlierAdvice }: ProfileFile, key: ListKey, { advice }: Advised): Entries {
  const rules = new Map(advice.rules.map((rule) => [rule.name, rule]));
  const holds = ([name, value]: [string, unknown]): boolean => {
    if (key === "set-threads") return rules.get(name)?.present === Number(value);
    return advice.memory !== undefined && advice.limitsMemory !== false;
  };
  return new Map([...entriesOf(earlierAdvice[key])].filter(holds));
}

function isUsersProfile(path: string, { pipeline: { setup } }: Advised): boolean {
  return setup?.profile !== undefined && identityOf(resolve(setup.folder, setup.profile.file)) === identityOf(path);
}

/** Adds what the measured run had from elsewhere: from another profile, or from its command line. */
function withEntriesOfRun(inFile: Entries, key: ListKey, profile: ProfileFile, advised: Advised): Entries {
  const ofRun = usersLists(advised)[key];
  // The file's own limits are those of the model.
  if (key === "resources" || !isUsersProfile(profile.path, advised)) return merged(ofRun, inFile);
  const stated = entriesOf(profile.earlierAdvice[key] ?? profile.own[key]);
  const fromFlags = [...ofRun].filter(([name, value]) => String(stated.get(name)) !== value);
  return merged(inFile, new Map(fromFlags));
}

/** The keys that must differ from the user's, in the style that the user wrote them in. */
function advisedKeys(profile: ProfileFile, advised: Advised): Profile {
  const { own, earlierAdvice } = profile;
  const keys = new Map(Object.entries(earlierAdvice));
  keys.set("cores", advised.advice.processors);
  const isSaidAlready = String(own.cores) === String(advised.advice.processors);
  if (isSaidAlready || advised.pipeline.setup?.jobsMeanCores) keys.delete("cores");

  const ours = advisedLists(advised);
  for (const key of LIST_KEYS) {
    const inFile = merged(usersEntries(profile, key), stillInUse(profile, key, advised));
    const entries = merged(withEntriesOfRun(inFile, key, profile, advised), ours[key]);
    if (includesAll(entriesOf(own[key]), entries)) keys.delete(key);
    else keys.set(key, isObject(own[key]) ? mappingOf(key, entries) : wordsOf(entries));
  }
  return Object.fromEntries(keys);
}

export function rewriteProfile(profile: ProfileFile, advised: Advised): RewrittenProfile {
  const { path, file, own } = profile;
  const workingFolder = advised.pipeline.setup?.folder ?? ".";
  checkIsProfile(path, own, workingFolder);
  const keys = advisedKeys(profile, advised);
  const names = Object.keys(keys);
  const content = withAdviceLines(
    { ...file, before: setAside(file.before, names), after: setAside(file.after, names) },
    names.length > 0 ? profileLines(keys) : [],
  );
  const values = { ...own, ...keys };
  if (!saysExactly(content, values)) {
    fail(path, "the advice cannot be added to YAML of this style, so it is left as it is; write to another file");
  }
  const folder = relative(workingFolder, dirname(path)) || ".";
  return {
    content,
    changes: changesBetween({ ...own, ...profile.earlierAdvice }, values),
    warnings: [...rivalWarnings(path, advised), ...capWarnings(path, values, advised)],
    used: PROFILE_NAME.test(basename(path)) ? { folder, values, hasAdvice: true } : undefined,
  };
}

/** Our lines do not fit a file in braces, and setting a key aside may take an anchor that others need. */
function saysExactly(content: Buffer, values: Profile): boolean {
  try {
    return isDeepStrictEqual(parseProfile(content.toString(), ""), values);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function changesBetween(before: Profile, after: Profile): string[] {
  const flat = (profile: Profile): Map<string, string> => {
    const values = new Map(profile.cores === undefined ? [] : [["cores", String(profile.cores)]]);
    for (const key of LIST_KEYS) {
      for (const [name, value] of entriesOf(profile[key])) values.set(`${key} ${name}`, String(value));
    }
    return values;
  };
  const now = flat(after);
  return [...flat(before)]
    .filter(([name, value]) => now.get(name) !== value)
    .map(([name, value]) => (now.has(name) ? `${name} from ${value} to ${now.get(name)}` : `${name}=${value} is gone`));
}

/** Other files that Snakemake would read in place of this one, or that it stands in for. */
function rivalWarnings(path: string, advised: Advised): string[] {
  const name = basename(path);
  if (!PROFILE_NAME.test(name)) {
    return [`${path}: Snakemake looks for a profile under the name config.yaml, in a folder`];
  }
  const warnings: string[] = [];
  const leastVersion = (file: string): number => Number(PROFILE_NAME.exec(file)?.[1] ?? 0);
  const beside = existsSync(dirname(path)) ? readdirSync(dirname(path)).sort() : [];
  const rivals = beside.filter((file) => {
    if (file === name || !PROFILE_NAME.test(file)) return false;
    return leastVersion(file) === leastVersion(name)
      ? file.startsWith("profile")
      : leastVersion(file) > leastVersion(name);
  });
  if (rivals.length > 0) {
    warnings.push(`${path}: newer versions of Snakemake read ${listed(rivals)} beside it instead; give that to --out`);
  }
  const users = advised.pipeline.setup?.profile;
  if (users && !isUsersProfile(path, advised)) {
    warnings.push(
      users.isDefault
        ? `${path}: Snakemake also reads ${users.file}, whose keys win over these; give that file to --out`
        : `${path}: it has the limits of ${users.file}, but none of its other settings`,
    );
  }
  return warnings;
}

function capWarnings(path: string, values: Profile, { advice }: Advised): string[] {
  const cap = Number(values["max-threads"] ?? Infinity);
  const cut = advice.rules.filter(({ threads }) => threads > cap).map(({ name }) => name);
  if (cut.length === 0) return [];
  return [`${path}: its max-threads cuts ${listed(cut)} down to ${cap}; ask again with --max-threads ${cap}`];
}

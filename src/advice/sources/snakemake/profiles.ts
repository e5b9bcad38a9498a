// The profiles in a working folder. No log names the one that was used, unless it has the whole command.
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, listed, type Warn } from "../../../base/errors.js";
import { withText } from "../../../formats/read-file.js";
import { isFile, onFile } from "../../../system/files.js";
import type { SnakemakeProfile } from "../../pipeline.js";
import { parseProfile, type Profile } from "../../settings/profile-values.js";
import { valuesOf } from "./command.js";

const DEFAULTS = ["profiles/default", "workflow/profiles/default"];

/** Each is a profile, or a folder of profiles. */
const USUAL_PLACES = ["profile", "profiles", "workflow/profile", "workflow/profiles"];

/** Profiles of the default's name came with 7.29, which a log cannot tell from earlier releases of 7. */
const FIRST_TO_FIND_DEFAULT = 8;
const FIRST_TO_READ_PROFILE_YAML = 9;

const CLUSTER_KEYS = /^(cluster|cluster-sync|drmaa|slurm|kubernetes|tibanna|google-lifesciences|tes|flux|az-batch)$/;

export interface ProfileClues {
  readonly version?: number;
  readonly command?: readonly string[];
  /** Undefined if no run is recorded. */
  readonly isOnCluster?: boolean;
}

export interface ProfilesInForce {
  /** The one that a command has to name, or else the default. */
  readonly profile?: SnakemakeProfile;
  /** The values of all of them together. */
  readonly values: Profile;
  /** A sentence, if the user may have settings that were not read. */
  readonly doubt?: string;
}

interface Found {
  readonly profile: SnakemakeProfile;
  readonly values: Profile;
  readonly isBroken: boolean;
}

export function profilesIn(folder: string, clues: ProfileClues, warn: Warn): ProfilesInForce {
  const read = (path: string): Found[] => readProfile(folder, path, clues.version, warn);
  const fitsRun = ({ profile }: Found): boolean => (clues.isOnCluster ?? false) === profile.isForCluster;
  const byDefault = DEFAULTS.flatMap(read).slice(0, 1);
  if (clues.command) return namedIn(clues.command, byDefault, read);
  if (byDefault.length > 0) return together(byDefault);
  const all = USUAL_PLACES.flatMap((place) => [place, ...foldersIn(folder, place)]).flatMap(read);
  const candidates = all.filter(fitsRun);
  if (candidates.length <= 1) return together(candidates);
  const names = listed(candidates.map(({ profile }) => profile.folder));
  const doubt = `Nothing shows which of the profiles ${names} you use, so none was read. A flag replaces a profile's whole value: add your own to --resources and --set-threads, or write the advice into your profile with --out.`;
  return { values: {}, doubt };
}

function namedIn(command: readonly string[], byDefault: Found[], read: (path: string) => Found[]): ProfilesInForce {
  const general = valuesOf(command, "--profile").slice(0, 1);
  const [own] = valuesOf(command, "--workflow-profile");
  const ofWorkflow = own === undefined ? byDefault : [own, join("profiles", own)].flatMap(read).slice(0, 1);
  const missing = general.filter((path) => path !== "none" && read(path).length === 0);
  const found = together([...general.flatMap(read), ...ofWorkflow]);
  if (missing.length === 0) return found;
  const doubt = `The run's profile ${listed(missing)} is not in this folder, so its set-threads and set-resources were not read. A flag replaces a profile's whole value: add your own.`;
  return { ...found, doubt };
}

/** A later profile's value replaces an earlier one's. */
function together(found: readonly Found[]): ProfilesInForce {
  const broken = found.filter(({ isBroken }) => isBroken).map(({ profile }) => profile.file);
  return {
    profile: found[0]?.profile,
    values: Object.fromEntries(found.flatMap(({ values }) => Object.entries(values))),
    doubt: broken.length > 0 ? `${listed(broken)} could not be read, so the limits in it are unknown.` : undefined,
  };
}

function readProfile(folder: string, path: string, version: number | undefined, warn: Warn): Found[] {
  const name = isFile(resolve(folder, path)) ? "" : profileFileIn(resolve(folder, path), version);
  if (name === undefined) return [];
  const file = join(path, name);
  const values = valuesIn(resolve(folder, file), warn);
  const isDefault = DEFAULTS.includes(path) && (version ?? 0) >= FIRST_TO_FIND_DEFAULT;
  const profile = { folder: name ? path : dirname(path), file, isDefault, isForCluster: isForCluster(values ?? {}) };
  return [{ profile, values: values ?? {}, isBroken: values === undefined }];
}

function valuesIn(file: string, warn: Warn): Profile | undefined {
  try {
    return parseProfile(withText(file, undefined, warn, String), file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
    return undefined;
  }
}

/** Of config.yaml, config.v8+.yaml and the like, the latest that this version can read. */
function profileFileIn(folder: string, version = Infinity): string | undefined {
  const ranked = namesIn(folder).flatMap((name) => {
    const [, stem, least = 0] = /^(config|profile)(?:\.v(\d+)\+)?\.yaml$/.exec(name) ?? [];
    const isRead = stem === "config" || (stem === "profile" && version >= FIRST_TO_READ_PROFILE_YAML);
    return isRead && Number(least) <= version ? [{ name, least: Number(least) }] : [];
  });
  return ranked.sort((a, b) => a.least - b.least).at(-1)?.name;
}

function isForCluster(values: Profile): boolean {
  const { executor = "local" } = values;
  const hasKey = Object.entries(values).some(([key, value]) => CLUSTER_KEYS.test(key) && value !== false);
  return hasKey || executor !== "local";
}

function foldersIn(folder: string, place: string): string[] {
  const paths = namesIn(join(folder, place)).map((name) => `${place}/${name}`);
  return paths.filter((path) => isFolder(join(folder, path)));
}

function namesIn(folder: string): string[] {
  return isFolder(folder) ? onFile(folder, () => readdirSync(folder)).sort() : [];
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

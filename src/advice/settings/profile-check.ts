// A workflow's own configuration is often named config.yaml too. The advice must never be put in that.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { listed } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { identityOf, onFile } from "../../system/files.js";
import { snakefileIn } from "../sources/snakemake/snakefile.js";
import type { Profile } from "./profile-values.js";

/** A profile's keys are Snakemake's flags. Most of those have a hyphen, and these are the others. */
const ONE_WORD_FLAGS = new Set(
  `cache cluster config configfile configfiles cores debug directory drmaa dryrun envvars executor flux force forceall
   forcerun greediness groups jobname jobs jobscript kubernetes logger nocolor nolock notemp precommand printshellcmds
   prioritize quiet reason report resources retries scheduler sdm slurm snakefile stats tes tibanna until verbose`.split(
    /\s+/,
  ),
);

const CONFIGFILE = /^\s*configfile:\s*["']([^"']+)["']/gm;

const REMEDY = "so it is left as it is; give --out a profile, such as profile/config.yaml";

/** `own` is what the file holds apart from earlier advice, and `folder` is Snakemake's working folder. */
export function checkIsProfile(path: string, own: Profile, folder: string): void {
  const keys = Object.keys(own);
  if (keys.length === 0) return;
  if (configfilesIn(folder).some((file) => identityOf(file) === identityOf(path))) {
    fail(path, `it is the Snakefile's configfile and no profile, ${REMEDY}`);
  }
  if (!keys.some((key) => key.includes("-") || ONE_WORD_FLAGS.has(key))) {
    fail(path, `none of its keys (${listed(keys, 3)}) is a flag of Snakemake, ${REMEDY}`);
  }
}

function configfilesIn(folder: string): string[] {
  const snakefile = snakefileIn(folder);
  if (snakefile === undefined) return [];
  const text = onFile(snakefile, () => readFileSync(snakefile, "utf8"));
  return Array.from(text.matchAll(CONFIGFILE), ([, file]) => resolve(folder, file));
}

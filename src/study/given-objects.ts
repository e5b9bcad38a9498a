// What a study must check before it runs policies in the calling thread.
import { resolve } from "node:path";
import { InputError, quote, type Warn } from "../base/errors.js";
import { isGivenObject } from "../scenario/policy-spec.js";
import type { Study } from "../scenario/prepare.js";
import { isModulePath } from "../base/file-names.js";

/** The hash of each module as this thread first met it, by its path. Node keeps that version, whereas a worker is new. */
const loaded = new Map<string, string>();

/** Called for every study, since to prepare one loads its modules. */
export function checkGivenObjects(study: Study, warn: Warn): void {
  const [outdated] = outdatedModules(study);
  const { policies, timeLimit } = study.plan.scenario;
  const names = policies.filter(isGivenObject).map(({ name }) => quote(name));
  if (names.length === 0) return;
  if (outdated) {
    throw new InputError(
      `${outdated} has changed since this process loaded it, and policy ${names[0]} is an object, which runs in this process. Start the script again`,
    );
  }
  if (timeLimit === undefined) return;
  warn(
    `"timeLimit" cannot interrupt a policy that is given as an object (${names.join(", ")}). A run that returns late is marked as timed out, but an endless loop is not stopped`,
  );
}

/** Among generators and metrics, which an object's runs use too. */
function outdatedModules({ plan: { behaviour }, baseDir }: Study): string[] {
  const outdated: string[] = [];
  for (const { files = {} } of [...behaviour.workloads, ...(behaviour.metrics ?? [])]) {
    for (const [file, hash] of Object.entries(files).filter(([name]) => isModulePath(name))) {
      const path = resolve(baseDir, file);
      if (!loaded.has(path)) loaded.set(path, hash);
      if (loaded.get(path) !== hash) outdated.push(file);
    }
  }
  return outdated;
}

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { InputError, within } from "../base/errors.js";
import { asChoice, asList, asNumber, asObject, asProcessors, asText, expected, optional } from "../base/fields.js";
import { readJsonFile } from "../formats/read-file.js";
import { writeAtomically } from "../system/atomic.js";
import { shellCommand } from "../formats/text/shell.js";
import { RATE_RANGE } from "../model/json/limits.js";
import { signature, STATING_TASKS, type Behaviour, type Dependency } from "../scenario/behaviour.js";
import { hashBuild } from "../scenario/code.js";
import type { Definition } from "../scenario/plan.js";
import { isCommand } from "../scenario/policy-spec.js";
import type { Study } from "../scenario/prepare.js";
import { parseScenario, type Scenario } from "../scenario/scenario.js";
import type { Hashes } from "../scenario/user-files.js";
import { destination, MANIFEST, NEXT_MANIFEST } from "./layout.js";
import { convertManifest } from "./old-formats.js";

/** old-formats.ts converts the earlier ones. */
const FOLDER_VERSION = 3;

export interface Manifest extends Definition {
  readonly version: number;
  /** `build` is a hash of the compiled code, since a checkout can change without its version. */
  readonly program: { readonly version: string; readonly build: string };
  readonly runtime?: string;
  readonly solver: string;
  /** The path from the study's folder to the scenario's, if the study reads files. */
  readonly base?: string;
  /** Once they are written: the hashes of the result files, and how many runs failed. */
  readonly results?: Hashes;
  readonly failed?: number;
}

/** The manifest that the study would have in `dir`, which need not exist yet. */
export function createManifest({ plan, baseDir }: Study, dir: string): Manifest {
  const { scenario, inputs, contents, behaviour } = plan;
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
    version: string;
  };
  const needsBase =
    Object.keys(inputs).length > 0 || [...scenario.policies, ...(scenario.metrics ?? [])].some(isCommand);
  const base = needsBase ? relative(destination(dir), realpathSync(baseDir)).replaceAll(sep, "/") || "." : undefined;
  return {
    version: FOLDER_VERSION,
    program: { version, build: hashBuild() },
    runtime: `node ${process.versions.node} ${process.platform} ${process.arch}`,
    ...{ solver: scenario.solver, scenario, base, inputs, contents, behaviour },
  };
}

/** Equal for two manifests of the very same study. */
export function fingerprint({ scenario, base, contents, behaviour }: Manifest): string {
  return signature(scenario, base, contents, behaviour);
}

/** The scenario's folder. `given` is the user's word on it, for a study that has been moved. */
export function baseDirOf(dir: string, { base = ".", inputs }: Manifest, given?: string): string {
  const baseDir = given ?? resolve(realpathSync(dir), base);
  const paths = Object.keys(inputs).filter((file) => !isAbsolute(file));
  if (paths.length === 0 || paths.some((file) => existsSync(resolve(baseDir, file)))) return baseDir;
  throw new InputError(
    `${dir}: its input ${resolve(baseDir, paths[0])} is not there. If the study or its inputs were moved, ` +
      `name the scenario's folder with --base, or link them again with: allot run SCENARIO --out ${shellCommand([dir])}`,
  );
}

export function writeManifest(path: string, manifest: Manifest): void {
  writeAtomically(path, `${JSON.stringify(manifest, null, 2)}\n`);
}

/** The manifest of the result files. */
export function readManifest(dir: string): Manifest {
  const path = join(dir, MANIFEST);
  if (!existsSync(path)) throw new InputError(`${dir}: not a study's folder, since it has no ${MANIFEST}`);
  return readManifestFile(path);
}

export function nextManifest(dir: string): Manifest | undefined {
  return existsSync(join(dir, NEXT_MANIFEST)) ? readManifestFile(join(dir, NEXT_MANIFEST)) : undefined;
}

/** The manifest of the work that is under way, or else done. */
export function currentManifest(dir: string): Manifest {
  return nextManifest(dir) ?? readManifest(dir);
}

function readManifestFile(path: string): Manifest {
  const json = readJsonFile(path, () => {});
  return within(path, () => {
    const given = asObject(json, "");
    if (![undefined, 1, 2, FOLDER_VERSION].includes(given.version as number)) {
      expected("version", `a format version up to ${FOLDER_VERSION}`, given.version);
    }
    const fields = convertManifest(given, dirname(path));
    const { version, build } = asObject(fields.program, "program");
    const scenario = within("scenario", () => parseScenario(fields.scenario));
    return {
      version: FOLDER_VERSION,
      program: { version: asText(version, "program.version"), build: asText(build, "program.build") },
      runtime: optional(fields.runtime, "runtime", asText),
      solver: asText(fields.solver, "solver"),
      scenario,
      base: optional(fields.base, "base", asText),
      inputs: asHashes(fields.inputs, "inputs"),
      contents: asList(fields.contents, "contents").map((hash) => (hash === null ? null : asText(hash, "contents"))),
      behaviour: asBehaviour(fields.behaviour, scenario),
      results: optional(fields.results, "results", asHashes),
      failed: optional(fields.failed, "failed", (count, place) => asNumber(count, place, { min: 0 })),
    };
  });
}

function asHashes(json: unknown, place: string): Hashes {
  return Object.fromEntries(Object.entries(asObject(json, place)).map(([file, hash]) => [file, asText(hash, place)]));
}

function asParts(json: unknown, place: string): string[] {
  return asList(json, place).map((part) => asText(part, place));
}

function asPartsByKey(json: unknown, place: string): Record<string, string[]> {
  return Object.fromEntries(Object.entries(asObject(json, place)).map(([key, parts]) => [key, asParts(parts, place)]));
}

function asBehaviour(json: unknown, scenario: Scenario): Behaviour {
  const fields = asObject(json, "behaviour");
  const dependencies = (key: "policies" | "workloads" | "metrics"): Dependency[] =>
    (scenario[key] ?? []).map((_, index) => {
      const place = `behaviour.${key}[${index}]`;
      const { hash, files, uses, usesByKey, hasReleases, failureRate, statesFailures, processors } = asObject(
        asList(fields[key] ?? [], place)[index] ?? {},
        place,
      );
      return {
        hash: optional(hash, place, asText),
        files: optional(files, place, asHashes),
        uses: optional(uses, place, asParts),
        usesByKey: optional(usesByKey, place, asPartsByKey),
        hasReleases: hasReleases === true || undefined,
        failureRate: optional(failureRate, place, (rate) => asNumber(rate, place, RATE_RANGE)),
        statesFailures: optional(statesFailures, place, (tasks) => asChoice(tasks, place, "value", STATING_TASKS)),
        processors: optional(processors, place, asProcessors),
      };
    });
  return {
    core: asText(fields.core, "behaviour.core"),
    policies: dependencies("policies"),
    workloads: dependencies("workloads"),
    ...(scenario.metrics && { metrics: dependencies("metrics") }),
  };
}

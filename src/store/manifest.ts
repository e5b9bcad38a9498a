import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { readJsonFile } from "../formats/read.js";
import { InputError, within } from "../model/errors.js";
import { asList, asObject, asText, checkVersion, FORMAT_VERSION } from "../model/fields.js";
import { sha256 } from "../model/hash.js";
import type { Definition } from "../scenario/plan.js";
import { parseScenario } from "../scenario/scenario.js";

export const MANIFEST = "manifest.json";

export interface ProgramVersion {
  readonly version: string;
  /** A hash of the compiled code, since a checkout can change without its version. */
  readonly build: string;
}

export interface Manifest extends Definition {
  readonly version: number;
  readonly program: ProgramVersion;
  readonly solver: string;
  /** The path from the study's folder to the scenario's, if the study reads files. */
  readonly base?: string;
}

let program: ProgramVersion | undefined;

export function thisProgram(): ProgramVersion {
  if (program) return program;
  const code = fileURLToPath(new URL("..", import.meta.url));
  const files = (readdirSync(code, { recursive: true }) as string[]).filter((file) => file.endsWith(".js"));
  const hashes = files.map((file) => sha256(readFileSync(join(code, file)))).sort();
  const { version } = JSON.parse(readFileSync(join(code, "../package.json"), "utf8")) as { version: string };
  return (program = { version, build: sha256(hashes.join()).slice(0, 12) });
}

export function createManifest({ scenario, inputs, contents }: Definition, dir: string, baseDir: string): Manifest {
  const readsFiles = Object.keys(inputs).length > 0;
  const base = readsFiles ? relative(realpathSync(dir), realpathSync(baseDir)).replaceAll(sep, "/") || "." : undefined;
  return { version: FORMAT_VERSION, program: thisProgram(), solver: scenario.solver, scenario, base, inputs, contents };
}

export function baseDirOf(dir: string, { base = "." }: Manifest): string {
  return resolve(realpathSync(dir), base);
}

export function readManifest(dir: string): Manifest {
  const path = join(dir, MANIFEST);
  if (!existsSync(path)) throw new InputError(`${dir}: not a study's folder, since it has no ${MANIFEST}`);
  const json = readJsonFile(path, () => {});
  return within(path, () => {
    const fields = asObject(json, "");
    checkVersion(fields.version);
    const { version, build } = asObject(fields.program, "program");
    const inputs = Object.entries(asObject(fields.inputs, "inputs")).map(([file, hash]) => [
      file,
      asText(hash, "inputs"),
    ]);
    return {
      version: FORMAT_VERSION,
      program: { version: asText(version, "program.version"), build: asText(build, "program.build") },
      solver: asText(fields.solver, "solver"),
      scenario: within("scenario", () => parseScenario(fields.scenario)),
      base: fields.base === undefined ? undefined : asText(fields.base, "base"),
      inputs: Object.fromEntries(inputs),
      contents: asList(fields.contents, "contents").map((hash) => (hash === null ? null : asText(hash, "contents"))),
    };
  });
}

/** What must be equal for two runs to share rows, each under the words that a message uses for it. */
function identity({ program, scenario, inputs }: Manifest): Map<string, string> {
  const sorted = (_: string, value: unknown): unknown =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  const parts = Object.entries(scenario).map(([key, value]): [string, string] => [
    `the scenario's "${key}"`,
    JSON.stringify(value, sorted),
  ]);
  const files = Object.entries(inputs).map(([path, hash]): [string, string] => [`the file ${path}`, hash]);
  return new Map([...parts, ...files, ["the program's version", `${program.version} ${program.build}`]]);
}

export function fingerprint(manifest: Manifest): string {
  return sha256(JSON.stringify([...identity(manifest)].sort())).slice(0, 16);
}

export function differences(a: Manifest, b: Manifest): string[] {
  const [first, second] = [identity(a), identity(b)];
  return [...new Set([...first.keys(), ...second.keys()])].filter((part) => first.get(part) !== second.get(part));
}

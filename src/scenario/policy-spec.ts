import { InputError, quote, within } from "../base/errors.js";
import {
  asBoolean,
  asFilledList,
  asObject,
  asText,
  child,
  expected,
  fail,
  isObject,
  optional,
  type Fields,
} from "../base/fields.js";
import { fileStem, isModulePath } from "../base/file-names.js";
import { checkLimit } from "../base/limits.js";
import { parsePolicyOptions, parsePolicyType, POLICY_TYPES, recipeOf } from "../policies/registry.js";
import { isPolicy, UNNAMED } from "../policies/user-policy.js";
import type { Policy } from "../scheduling/policy.js";
import { combinations, countCombinations, usersValue } from "../workloads/sweep.js";
import { canonical } from "./canonical.js";

interface Common {
  /** The options whose values came from a sweep. Each is a column. */
  readonly swept?: readonly string[];
}

/** A built-in policy has its options beside its type. */
export type BuiltInSpec = Common & { readonly type: string; readonly name: string } & Fields;

interface Outside extends Common {
  readonly options?: Fields;
  /** Paths or globs of further files that its rows depend on. */
  readonly files?: readonly string[];
  /** It draws, so even a fixed file gives it a sample for each replicate. */
  readonly random?: boolean;
}

/** Its name is settled once it has been loaded. */
export interface ModuleSpec extends Outside {
  readonly module: string;
  readonly name?: string;
}

export interface CommandSpec extends Outside {
  readonly command: readonly string[];
  readonly name: string;
  /** It is sent each task's law in place of its times. */
  readonly compact?: true;
}

/** A symbol, so that the object stays out of the manifest, of hashes and of what goes to a worker. */
export const GIVEN = Symbol("the object that runStudy() was given");

/** An object that was given to runStudy(). Its code can be neither stored nor hashed. */
export interface ObjectSpec extends Outside {
  readonly object: true;
  readonly name: string;
  /** Only in the call and the thread that it was given to. */
  readonly [GIVEN]?: Policy;
}

export type PolicySpec = BuiltInSpec | ModuleSpec | CommandSpec | ObjectSpec;

export const isBuiltIn = (spec: PolicySpec): spec is BuiltInSpec => "type" in spec;
export const isCommand = (spec: PolicySpec): spec is CommandSpec => "command" in spec;
export const isGivenObject = (spec: PolicySpec): spec is ObjectSpec => "object" in spec;
export const isUsersJavaScript = (spec: PolicySpec): boolean => "module" in spec || isGivenObject(spec);

const OUTSIDE_KEYS = ["module", "command", "options", "files", "random", "compact"];

export function parsePolicies(json: unknown): PolicySpec[] {
  const specs: PolicySpec[] = [];
  for (const [index, entry] of asFilledList(json, "policies").entries()) {
    specs.push(...parsePolicy(entry, `policies[${index}]`));
    within("policies", () => checkLimit("policies in a study", specs.length));
  }
  return specs;
}

/** A sweep gives a policy for each value, with the value in its name. So does a list for a built-in's option. */
export function parsePolicy(json: unknown, place: string): PolicySpec[] {
  if (typeof json === "string") return [parseName(json, place)];
  if (isPolicy(json)) return [specOfObject(json, place)];
  if (typeof json === "function") fail(place, "it is a function; call it, and give the policy that it returns");
  if (json instanceof Promise) fail(place, "it is a promise; await it, and give the policy itself");
  const fields = asObject(json, place);
  if (fields.object === true) return [storedObject(fields, place)];
  if ("plan" in fields) expected(child(place, "plan"), "a function", fields.plan);
  const field = <T>(key: string, parse: (value: unknown, place: string) => T): T | undefined =>
    optional(fields[key], child(place, key), parse);
  const type = field("type", parsePolicyType);
  const own = type ? Object.keys(POLICY_TYPES[type].options) : OUTSIDE_KEYS;
  asObject(json, place, ["type", "name", "sweep", "swept", ...own]);
  if (!type && (fields.module === undefined) === (fields.command === undefined)) {
    fail(place, 'give one of "type", "module" and "command"');
  }

  const given = type
    ? Object.fromEntries(Object.entries(fields).filter(([key]) => own.includes(key)))
    : (field("options", asObject) ?? {});
  const axes = Object.fromEntries(Object.entries(given).filter(([, value]) => type && Array.isArray(value)));
  for (const [key, values] of Object.entries(field("sweep", asObject) ?? {})) {
    const at = child(place, `sweep.${key}`);
    axes[key] = Object.hasOwn(given, key) ? fail(at, "this option is also given a value") : asFilledList(values, at);
  }
  within(place, () => checkLimit("policies in a study", countCombinations(axes)));
  const texts = (value: unknown, at: string): string[] =>
    asFilledList(value, at).map((word, i) => (word === "" && i > 0 ? "" : asText(word, `${at}[${i}]`)));
  const swept = Object.keys(axes).length > 0 ? Object.keys(axes) : field("swept", texts);
  const command = field("command", (value, at) =>
    typeof value === "string" ? expected(at, 'a list of words, as in ["python3", "mine.py"]', value) : texts(value, at),
  );
  if (command?.some((word) => word.includes("\0"))) fail(child(place, "command"), "a word holds a NUL");
  const files = field("files", (value, at) => [value].flat().map((file) => asText(file, at)));
  const random = field("random", asBoolean);
  const compact = field("compact", asBoolean);
  if (compact && !command) fail(child(place, "compact"), 'it goes with "command"; a module is sent no messages');
  const stem = field("name", asText) ?? type ?? (command && nameOfCommand(command));

  return combinations(axes, place).map((chosen): PolicySpec => {
    const [options, name] = [{ ...given, ...chosen }, stem && stem + suffixOf(Object.keys(axes), chosen)];
    if (type) return { type, name: name!, ...parsePolicyOptions(type, options, place), ...(swept && { swept }) };
    return {
      ...(command ? { command, name: name! } : { module: field("module", asText)!, name }),
      options,
      ...(files && { files }),
      ...(random && { random }),
      ...(compact && { compact }),
      ...(swept && { swept }),
    };
  });
}

function parseName(text: string, place: string): BuiltInSpec {
  const isPath = /[\\/]|\.[a-z]+$/i.test(text);
  if (!isPath) return { type: parsePolicyType(text, place), name: text };
  return fail(place, `${quote(text)} is no built-in policy; for one of your own, write ${entryFor(text)}`);
}

/** What the user will have meant by a path, or by a command line. */
function entryFor(text: string): string {
  const words = text.trim().split(/\s+/);
  if (words.length === 1 && isModulePath(text)) return `{ "module": ${JSON.stringify(text)} }`;
  const command = words.length === 1 && /\.py$/i.test(text) ? ["python3", text] : words;
  return `{ "command": [${command.map((word) => JSON.stringify(word)).join(", ")}] }`;
}

/** What createPolicy() has made is stored as the built-in that it is, and so keeps its threads and its rows. */
function specOfObject(policy: Policy & { random?: unknown; sweep?: unknown }, place: string): BuiltInSpec | ObjectSpec {
  const name = asText(policy.name ?? UNNAMED, child(place, "name"));
  if (isObject(policy.sweep)) {
    fail(child(place, "sweep"), "an object cannot be swept; give one policy for each value");
  }
  // Any other value is the object's own business, such as a generator.
  if (policy.random === true) return { object: true, name, random: true, [GIVEN]: policy };
  const recipe = recipeOf(policy);
  return recipe ? { type: recipe.type, name, ...recipe.options } : { object: true, name, [GIVEN]: policy };
}

/** As a manifest has it. */
function storedObject(fields: Fields, place: string): ObjectSpec {
  const { name, random = false } = asObject(fields, place, ["object", "name", "random"]);
  return {
    object: true,
    name: asText(name, child(place, "name")),
    ...(asBoolean(random, child(place, "random")) && { random: true }),
  };
}

/** The script's, if the command runs one. */
function nameOfCommand(command: readonly string[]): string {
  const file = command.slice(1).find((word) => /^[^-\s]\S*\.\w+$/.test(word)) ?? command[0];
  return fileStem(file);
}

function suffixOf(keys: readonly string[], options: Fields): string {
  return keys.map((key) => ` ${key}=${usersValue(options[key])}`).join("");
}

export function optionsOf(spec: PolicySpec): Fields {
  if (!isBuiltIn(spec)) return spec.options ?? {};
  return Object.fromEntries(Object.entries(spec).filter(([key]) => !["type", "name", "swept"].includes(key)));
}

/** What a sweep adds to the policy's name. */
export function sweptSuffix(spec: PolicySpec): string {
  return suffixOf(spec.swept ?? [], optionsOf(spec));
}

/** What a loaded module's rows are called: the scenario's word, or else the policy's own, or else its file's. */
export function moduleName(spec: ModuleSpec, policy: Policy): string {
  const ownName = typeof policy.name === "string" && policy.name ? policy.name : fileStem(spec.module);
  return spec.name ?? ownName + sweptSuffix(spec);
}

/** Its name without what a sweep has added. */
export function familyName(spec: PolicySpec): string {
  const [name, suffix] = [spec.name!, sweptSuffix(spec)];
  return suffix && name.endsWith(suffix) ? name.slice(0, -suffix.length) : name;
}

/** The values of its swept options, under the names of their columns. */
export function sweptValues(spec: PolicySpec): Record<string, number | string> {
  return Object.fromEntries((spec.swept ?? []).map((key) => [`policy.${key}`, usersValue(optionsOf(spec)[key])]));
}

export function checkNamesDiffer(specs: readonly PolicySpec[]): void {
  const names = specs.map(({ name }) => name!);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) fail("policies", `two policies are called ${quote(repeated)}; give one a "name" of its own`);
}

/** All that the scenario says of what a policy does in a run. Its files count by their content. */
export function definitionOf(spec: PolicySpec): string {
  return canonical({ ...spec, swept: undefined, files: undefined, random: undefined });
}

/** Whether it says that it draws. */
export function isRandom(spec: PolicySpec): boolean {
  return isBuiltIn(spec) ? spec.ties === "random" : spec.random === true;
}

/** For whatever would run an object of an earlier call. */
export function objectIsGone({ name }: ObjectSpec): InputError {
  return new InputError(
    `policy ${quote(name)} was an object given to runStudy(), so the study does not hold its code. Run that script again, or save the policy as a module and name its file`,
  );
}

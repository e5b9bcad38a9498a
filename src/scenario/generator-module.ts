// A user's generator: a module whose default export takes (parameters, random) and returns { tasks, edges }.
import { resolve } from "node:path";
import { InputError, messageOf, within } from "../base/errors.js";
import { randomStream } from "../base/random.js";
import { parseInstanceJson } from "../model/json/instance.js";
import { fillSizes, type Workflow } from "../model/workflow.js";
import { importDefault } from "../system/user-code.js";
import { withoutOverridden } from "../workloads/override.js";
import type { ModuleGraph } from "./workload-spec.js";

const loaded = new Map<string, Promise<unknown>>();

export async function generateWithModule(
  { module, parameters, override }: ModuleGraph,
  baseDir: string,
  seed: string,
): Promise<Workflow> {
  const path = resolve(baseDir, module);
  if (!loaded.has(path)) loaded.set(path, importDefault(path, "generator"));
  const generate = await loaded.get(path);
  if (typeof generate !== "function") {
    throw new InputError(`${path}: the default export must be a function (parameters, random)`);
  }
  let json: unknown;
  try {
    json = await generate(structuredClone(parameters), randomStream(`${seed}/graph`));
  } catch (error) {
    throw new InputError(`${path}: the generator threw: ${messageOf(error)}`);
  }
  return within(`${path}: what the generator returned`, () =>
    fillSizes(withoutOverridden(parseInstanceJson(json, true), override), undefined, () => {}),
  );
}

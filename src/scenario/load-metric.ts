// A user's metric, from a module or a program. docs/metrics.md has the contract.
import { resolve } from "node:path";
import { InputError } from "../base/errors.js";
import type { Instance } from "../model/instance.js";
import { viewOf, type InstanceView } from "../model/view/instance-view.js";
import { Conversation, type ProgramSetup } from "../policies/outside/conversation.js";
import { instanceFields } from "../policies/outside/describe.js";
import type { SimulationResult } from "../policies/simulate.js";
import { importDefault } from "../system/user-code.js";
import type { MetricSpec } from "./metric-spec.js";
import { isCommand, optionsOf, type CommandSpec, type ModuleSpec } from "./policy-spec.js";

/**
 * The default export of a module among a scenario's `metrics`. It returns finite numbers by name, and
 * `{ waiting: 3 }` becomes the column `metric.waiting`. `instance` has the real times, and `options` are the scenario's.
 */
export type Metric<Options = Record<string, unknown>> = (
  instance: InstanceView,
  result: SimulationResult,
  options: Options,
) => Record<string, number> | Promise<Record<string, number>>;

export interface LoadedMetric {
  readonly spec: MetricSpec;
  /** Whatever the user's code returns, unchecked. */
  call(real: Instance, result: SimulationResult): unknown;
}

type MetricSetup = Omit<ProgramSetup, "command" | "cwd">;

/** Far more than the most numbers take, under the longest names. */
const LONGEST_ANSWER = 1 << 20;

/** Paths are relative to `baseDir`. A module's code runs now, and a program is started by its first call. */
export async function loadMetric(spec: MetricSpec, baseDir: string, setup: MetricSetup = {}): Promise<LoadedMetric> {
  return { spec, call: isCommand(spec) ? programCall(spec, baseDir, setup) : await moduleCall(spec, baseDir) };
}

async function moduleCall(spec: ModuleSpec, baseDir: string): Promise<LoadedMetric["call"]> {
  const path = resolve(baseDir, spec.module);
  const metric = await importDefault(path, "metric");
  if (typeof metric !== "function") {
    throw new InputError(
      `${path}: the default export must be a function (instance, result) that returns numbers by name`,
    );
  }
  return (real, result) => metric(viewOf(real), result, structuredClone(optionsOf(spec)));
}

function programCall(spec: CommandSpec, baseDir: string, setup: MetricSetup): LoadedMetric["call"] {
  const program = { ...setup, command: spec.command, cwd: resolve(baseDir) };
  return async (real, result) => {
    const instance = instanceFields(real, spec);
    const message = JSON.stringify({ type: "metric", instance, result, options: optionsOf(spec) });
    const conversation = new Conversation(program, LONGEST_ANSWER);
    const answer = await conversation.ask(message, (json) => json);
    conversation.end(true);
    return answer;
  };
}

import { Option, type Command } from "commander";
import { within } from "../base/errors.js";
import { parseAssignments, parseValueText, splitAtCommas } from "../formats/text/shorthand.js";
import { SIZE_FAMILIES } from "../model/size-rule.js";
import type { MachineOptions } from "../model/json/stated-limits.js";
import { MACHINE_AXES } from "../scenario/machine-axes.js";
import type { Distribution } from "../workloads/distribution.js";
import { parseLimitSpec, type LimitSpec } from "../workloads/limit-spec.js";
import { addMachineOptions } from "./options.js";

export interface LimitFlags extends MachineOptions {
  readonly sizes?: unknown;
  readonly release?: Distribution;
  readonly taskMemory?: unknown;
  readonly taskResources?: unknown;
}

/** The first of these options that is given, as it is typed. */
export function givenLimitFlag(flags: LimitFlags): string | undefined {
  const keys = ["sizes", "release", "taskMemory", "taskResources", ...MACHINE_AXES] as const;
  const given = keys.find((key) => flags[key] !== undefined);
  return given && `--${given.replace(/[A-Z]/, "-$&").toLowerCase()}`;
}

/** `a,b`, `key=value,key=value`, or one value. Each may be a draw. */
function parseLimitText(text: string, flag: string): unknown {
  if (SIZE_FAMILIES.some((family) => family === text)) return { only: text };
  if (text.includes("=")) return parseAssignments(text, flag);
  const values = (text.trim().startsWith("{") ? [text] : splitAtCommas(text)).map((part) => parseValueText(part, flag));
  return values.length === 1 ? values[0] : values;
}

export function addLimitOptions(command: Command): void {
  const add = (flags: string, key: keyof LimitSpec, help: string): void => {
    const option = new Option(flags, help);
    command.addOption(
      option.argParser((text) => {
        const json = parseLimitText(text, option.long!);
        within(option.long!, () => parseLimitSpec({ [key]: json }, ""));
        return json;
      }),
    );
  };
  command.optionsGroup("Beyond the paper's model:");
  add("--sizes <sizes>", "sizes", "the tasks' allowed sizes: 1,2,4 or powers-of-two or min=2,max=8,multipleOf=2");
  add("--release <draw>", "release", "for tasks without one: a number, or a draw such as uniform(0,100)");
  add("--task-memory <draw>", "memory", "for tasks without one: 2G, uniform(1G,8G) or base=1G,perProcessor=200");
  add("--task-resources <draws>", "resources", "for tasks that state none of it: gpu=1,licence=choice(0,1)");
  addMachineOptions(command);
  command.optionsGroup("Options:");
}

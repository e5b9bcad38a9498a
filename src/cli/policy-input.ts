import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import { fail } from "../base/fields.js";
import { isModulePath } from "../base/file-names.js";
import { isFile } from "../system/files.js";
import { parseAssignments, parseShorthand } from "../formats/text/shorthand.js";
import type { ProgramSetup } from "../policies/outside/conversation.js";
import { POLICY_TYPES } from "../policies/registry.js";
import { loadPolicy } from "../scenario/load-policy.js";
import { isBuiltIn, isGivenObject, parsePolicy, type PolicySpec } from "../scenario/policy-spec.js";
import { hashPolicyFiles } from "../scenario/user-files.js";
import type { Policy } from "../scheduling/policy.js";
import { numberOption } from "./options.js";
import { tell, warn } from "./terminal.js";

export const POLICY_HELP =
  "a name, a module or a command, with options after a colon: jansen-zhang:rho=0.5, ./mine.mjs:cap=6, 'python3 mine.py'";

export interface ProgramFlags {
  readonly timeLimit?: number;
  readonly compact?: boolean;
}

export function addProgramOptions(command: Command): void {
  command.addOption(
    numberOption("--time-limit <seconds>", "for one run of a program (default: 30 s for each answer)", { min: 0.001 }),
  );
  command.option("--compact", "send a program each task's time and law, in place of its time on every size");
}

function parsePolicyFlag(text: string, flag: string): PolicySpec {
  const specs = parsePolicy(policyJson(text, flag), flag);
  return specs.length === 1 ? specs[0] : fail(flag, "give one value for each option");
}

function policyJson(text: string, flag: string): unknown {
  if (text.trimStart().startsWith("{")) return parseShorthand(text, flag);
  const [, head, rest] = (!isFile(text) && /^([^]+?):(\s*[\w-]+\s*=[^]*)$/.exec(text)) || [text, text];
  const words = isFile(head)
    ? [head]
    : Array.from(head.matchAll(/"([^"]*)"|'([^']*)'|\S+/g), (word) => word[1] ?? word[2] ?? word[0]);
  const isOurs = Object.hasOwn(POLICY_TYPES, words[0]) || (words.length < 2 && !/[\\/]|\.[a-z]+$/i.test(head));
  if (isOurs) return text.includes(":") ? { name: text, ...parseShorthand(text, flag) } : text;

  const options = rest === undefined ? {} : parseAssignments(rest, flag);
  for (const [key, value] of Object.entries(options)) {
    if (value === "true" || value === "false") options[key] = value === "true";
  }
  if (words.length > 1) return { command: words, options };
  if (/\.py$/i.test(head)) return { command: [process.platform === "win32" ? "python" : "python3", head], options };
  const isExecutable = isFile(head) && (statSync(head).mode & 0o111 || /\.exe$/i.test(head));
  return isExecutable && !isModulePath(head) ? { command: [resolve(head)], options } : { module: head, options };
}

/** Of a program's standard error, so much is shown. */
const MOST_ECHOED = 20_000;

export function programSetup({ timeLimit, compact }: ProgramFlags): Partial<ProgramSetup> {
  let left = MOST_ECHOED;
  const echo = (text: string): void => {
    if (left > 0) tell(text.slice(0, left).trimEnd());
    left -= text.length;
  };
  return { timeLimit, compact, warn, echo };
}

export function loadPolicyFlag(text: string, flag: string, flags: ProgramFlags): Promise<Policy> {
  const spec = parsePolicyFlag(text, flag);
  // Reading the user's code marks it as an input, which no output may replace.
  if (!isBuiltIn(spec) && !isGivenObject(spec)) hashPolicyFiles(spec, ".");
  return loadPolicy(spec, ".", programSetup(flags));
}

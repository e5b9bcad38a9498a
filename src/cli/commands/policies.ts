import type { Command } from "commander";
import { describeRange } from "../../base/fields.js";
import { POLICY_TYPES } from "../../policies/registry.js";
import { addExamples } from "../options.js";
import { print, printJson } from "../terminal.js";

export function define(command: Command): void {
  command.option("--json", "print JSON");
  addExamples(command, "allot policies");
  command.action(({ json }: { json?: boolean }) => {
    const policies = Object.entries(POLICY_TYPES).map(([name, { summary, guarantee = null, options }]) => ({
      name,
      summary,
      guarantee,
      options,
    }));
    if (json) return printJson(policies);
    const entries = policies.map(({ name, summary, guarantee, options }) => {
      const lines = Object.entries(options).map(
        ([key, spec]) =>
          `  option ${key}: ${spec.help}${"parse" in spec ? "" : `; ${"choices" in spec ? spec.choices.join(", ") : describeRange(spec)}`}\n`,
      );
      return `${name}\n  ${summary}\n  guarantee: ${guarantee ?? "none"}\n${lines.join("")}`;
    });
    print(entries.join("\n"));
  });
}

// The files with which `allot run` gives the page's rows.
import { SCENARIO_FILE } from "./instance-file.js";
import { POLICY_FILE, scenarioOf, type Setup } from "./setup.js";

export interface SavedFile {
  readonly name: string;
  readonly text: string;
  readonly purpose: string;
}

export function savedFiles(setup: Setup, code: string): SavedFile[] {
  const scenario = `${JSON.stringify(scenarioOf(setup), null, 2)}\n`;
  return [
    { name: POLICY_FILE, text: code, purpose: "your policy" },
    { name: SCENARIO_FILE, text: scenario, purpose: "the scenario of the study" },
    ...(setup.file ? [{ name: setup.file.name, text: setup.file.text, purpose: "the instance" }] : []),
  ];
}

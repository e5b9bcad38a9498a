#!/usr/bin/env node
// Only the command that is asked for is loaded, and the overview needs nothing at all.
import type { Command } from "commander";

const COMMANDS: Record<string, string> = {
  run: "Run a study and print its summary",
  solve: "Schedule one instance",
  bound: "The LP lower bound of an instance, with its certificate",
  check: "Validate and score a schedule that was made elsewhere",
  inspect: "Show what was read from a file",
  generate: "Write a seeded instance, or the one behind a row of a study",
  policies: "List the policies with their options and guarantees",
  tables: "Compute the tables and limits of Jansen and Zhang's paper",
  table: "Make a paper-style table of a study",
  report: "Write a study's HTML report and its figures",
  compare: "Compare two studies as a regression gate, or the policies of one",
  merge: "Finish a study whose shards have run",
  search: "Look for an instance on which a policy does badly",
};

const OVERVIEW = `Usage: allot <command> [options]

Simulate scheduling policies for DAGs of malleable tasks against a certified LP bound.

Commands:
${Object.entries(COMMANDS)
  .map(([name, summary]) => `  ${name.padEnd(10)}${summary}`)
  .join("\n")}

Options:
  -h, --help     This text; allot <command> --help has a command's options
  -V, --version  The version

Exit codes: 0 done, 1 a check failed, 2 bad input or usage.

Example:
  allot run && allot report results
`;

const [first, ...rest] = process.argv.slice(2);
const [name, args] = first === "help" && rest.length > 0 ? [rest[0], ["--help"]] : [first, rest];

if (name === undefined) {
  process.stderr.write(OVERVIEW);
  process.exitCode = 2;
} else if (["-h", "--help", "help"].includes(name)) process.stdout.write(OVERVIEW);
else {
  const { launch } = await import("./launch.js");
  await launch(
    name,
    args,
    COMMANDS,
    () => import(`./commands/${name}.js`) as Promise<{ define(command: Command): void }>,
  );
}

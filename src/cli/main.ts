#!/usr/bin/env node
// Only the command that is asked for is loaded, and the overview needs nothing at all.
import type { Command } from "commander";
import type * as Launch from "./launch.js";

const GROUPS: Record<string, Record<string, string>> = {
  "Try an idea": { play: "Write the playground: one offline page in which to edit and run a policy" },
  "Run a study": {
    run: "Run a study, or what is new in it, and print its summary",
    merge: "Finish a study whose shards have run",
  },
  "Use its results": {
    table: "Make a table for a paper",
    plot: "Make a figure for a paper, as PDF, SVG, PNG or pgfplots",
    report: "Write an HTML report with tables and figures",
    compare: "Compare two studies as a regression gate, or the policies of one",
  },
  "Work on one instance": {
    inspect: "Show what was read from a file",
    solve: "Schedule it with one policy",
    view: "Explore several policies' schedules in one offline page",
    draw: "Draw its graph, or its speedup curves",
    bound: "Compute the LP lower bound, with its certificate",
    check: "Validate and score a schedule that was made elsewhere",
    generate: "Write a seeded instance, or the one behind a row of a study",
  },
  "Speed up a pipeline": { advise: "Say how many threads each rule of a Snakemake or Nextflow pipeline should get" },
  "Study the policies": {
    policies: "List the policies with their options and guarantees",
    tables: "Compute the guarantees: the paper's tables, and those of stretch",
    search: "Look for an instance on which a policy does badly",
  },
};

const COMMANDS = Object.fromEntries(Object.values(GROUPS).flatMap((group) => Object.entries(group)));

const listing = ([job, commands]: [string, Record<string, string>]): string =>
  [`${job}:`, ...Object.entries(commands).map(([name, summary]) => `  ${name.padEnd(10)}${summary}`)].join("\n");

const OVERVIEW = `Usage: allot <command> [options]

Simulate scheduling policies for DAGs of malleable tasks against a certified LP bound.

${Object.entries(GROUPS).map(listing).join("\n\n")}

Options:
  -h, --help     This text; allot <command> --help has a command's options
  -V, --version  The version

Exit codes: 0 done, 1 a check failed, 2 bad input or usage.

Example:
  allot run && allot report results
`;

type Loader = <Module>(part: string) => Promise<Module>;

const fromFiles: Loader = (part) => import(`../${part}.js`);

/** Loads from the bundle, unless the command may load a user's module, or a stack trace is wanted. */
async function loaderFor(name: string, args: readonly string[]): Promise<Loader> {
  const mayLoadModule = args.some((word) => /\.[cm]?[jt]s\b|^--(row|instance)/i.test(word));
  if (mayLoadModule || process.env.ALLOT_DEBUG) return fromFiles;
  const bundle = (await import("../launcher/bundle.js")).openBundle();
  if (bundle) return bundle.has(`cli/commands/${name}`) ? bundle.load : fromFiles;
  process.stderr.write(
    "warning: Allot's bundle is stale or damaged, so the separate files run, which start more slowly. To mend it, use npm run build, or install Allot again\n",
  );
  return fromFiles;
}

const [first, ...rest] = process.argv.slice(2);
const [name, args] = first === "help" && rest.length > 0 ? [rest[0], ["--help"]] : [first, rest];

if (name === undefined) {
  process.stderr.write(OVERVIEW);
  process.exitCode = 2;
} else if (["-h", "--help", "--help-all", "help"].includes(name)) process.stdout.write(OVERVIEW);
else {
  const load = await loaderFor(name, args);
  const { launch } = await load<typeof Launch>("cli/launch");
  await launch(name, args, COMMANDS, () => load<{ define(command: Command): void }>(`cli/commands/${name}`));
}

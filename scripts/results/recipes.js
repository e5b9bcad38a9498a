// How each published table and figure is made. A recipe returns its files by name.
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { galleryFiles } from "./gallery.js";
import { playgroundPicture } from "./playground.js";
import { rangeFiles } from "./range.js";
import { tiesFiles } from "./ties.js";

export const PUBLISHED = "results/published";

const MACHINES = Array.from({ length: 32 }, (_, index) => index + 2);
const SEARCH_STEPS = { "jansen-zhang": 200_000, stretch: 100_000 };
const worstCase = (policy, m) => `worst-cases/${policy}-m${m}.json`;

async function allot(...args) {
  return (await promisify(execFile)(process.execPath, ["dist/cli/main.js", ...args.map(String)])).stdout;
}

/** Flags as the keys of an output. */
function keysOf(flags) {
  const keys = {};
  for (const [, flag, value] of flags.matchAll(/--(\S+)(?: (?!--)(\S+))?/g)) {
    keys[flag] = value ? [...(keys[flag] ?? []), value] : true;
  }
  return keys;
}

/** Runs scenarios/NAME.json, and keeps a figure and some tables, each given by its options. */
function study(figure, tables, isSlow = false) {
  async function build(dir, name) {
    const outputs = tables.map((flags, index) => ({ out: `${index}.md`, ...keysOf(flags) }));
    if (figure) outputs.push({ out: "figure.svg", width: "15cm", ...keysOf(figure) });
    // A copy has the outputs, so that nobody who runs a shipped scenario writes beside it.
    writeFileSync(join(dir, `${name}.json`), JSON.stringify({ ...JSON.parse(readFileSync(`scenarios/${name}.json`, "utf8")), outputs }));
    await allot("run", join(dir, `${name}.json`), "--out", join(dir, "study"));
    const parts = [`# ${name}\n\nRebuild with \`npm run results -- ${name}\`, or after \`allot run scenarios/${name}.json\` with the command above each table.\n`];
    for (const [index, options] of tables.entries()) {
      parts.push(`\`allot table results/${name} ${options}\`\n`, readFileSync(join(dir, `${index}.md`), "utf8"));
    }
    if (!figure) return { [`${name}.md`]: parts.join("\n") };
    parts.push(`\`allot plot results/${name} ${figure} --width 15cm --out ${name}.svg\`\n`, `![${name}](${name}.svg)\n`);
    return { [`${name}.md`]: parts.join("\n"), [`${name}.svg`]: readFileSync(join(dir, "figure.svg"), "utf8") };
  }
  return { build, isSlow };
}

const WIDE = ["--rows m", "--rows m --value ratio_to_tight", "--rows workload", "--rows workload --value ratio_to_tight"];
const byPolicy = ["--rows policy --columns m --guarantee", "--rows policy --columns workload"];

export const RECIPES = {
  "worst-cases": {
    isSlow: true,
    async build(dir) {
      const waiting = Object.keys(SEARCH_STEPS).flatMap((policy) => MACHINES.map((m) => [policy, m]));
      const files = {};
      const work = async () => {
        while (waiting.length > 0) {
          const [policy, m] = waiting.pop();
          const [name, steps] = [worstCase(policy, m), SEARCH_STEPS[policy]];
          await allot("search", "--policy", policy, "-m", m, "--steps", steps, "--restarts", 64, "--out", join(dir, name));
          files[name] = readFileSync(join(dir, name), "utf8");
        }
      };
      await Promise.all([work(), work()]);
      return files;
    },
  },
  machines: { build: (dir) => rangeFiles(dir, (policy, m) => join(PUBLISHED, worstCase(policy, m))) },
  overview: study("--x m", ["--rows m"]),
  families: study("--x workload --policy jansen-zhang --policy greedy --policy mcpa --policy stretch --policy refined", ["--rows policy --columns m", "--rows workload"], true),
  speedup: study("--x d", ["--rows d"]),
  rho: study("--x rho", byPolicy),
  mu: study("--x mu", byPolicy),
  optimum: study("--kind box", ["--rows m", "--rows m --value ratio_to_optimum", "--rows m --statistic max"]),
  bounds: study(null, ["bound_to_simple", "ratio_to_simple", "ratio"].map((value) => `--rows workload --columns m --value ${value}`)),
  noise: study("--x noise", ["--rows noise"]),
  ties: { build: tiesFiles },
  "online-study": study(null, ["--rows workload --value ratio_to_simple", "--rows workload"], true),
  "wide-small": study(null, WIDE, true),
  "wide-large": study(null, WIDE, true),
  "wide-noise": study(null, ["--rows noise"], true),
  "lp-optima": study(null, ["--rows policy --columns m", "--rows policy --columns law"], true),
  resizing: study("--x resize_cost --facet noise", ["--rows noise,resize_cost", "--rows noise,resize_cost --value resizes --digits 0"], true),
  limits: study(null, ["--rows policy --columns workload", "--rows policy --columns workload --value makespan --digits 1 --show none"], true),
  "limits-optimum": study(null, ["--rows workload --value ratio_to_optimum"], true),
  failures: study(null, ["--rows policy --columns workload", "--rows policy --columns workload --statistic max", "--rows workload --policy lpa --value failures --digits 0"], true),
  "failure-rates": study("--x failure_rate --facet workload --colour adaptive-blind=#009e73", ["--rows workload,failure_rate", "--rows failure_rate --policy lpa --value failures --digits 1"], true),
  "failure-graphs": study("--x failure_rate --facet workload --colour adaptive-blind=#009e73 --policy adaptive --policy adaptive-blind --policy lp-filling", [...["failure_rate", "workload", "law", "m", "law,failure_rate"].map((rows) => `--rows ${rows}`), "--rows failure_rate --policy lpa --value failures --digits 1"], true),
  // One of its pictures shows run times, so it cannot be checked for drift.
  gallery: { build: galleryFiles, isSlow: true },
  playground: { build: playgroundPicture, isSlow: true },
  gantt: {
    async build(dir) {
      await allot("generate", "layered", "--tasks", 24, "-m", 16, "--seed", 3, "--out", join(dir, "graph.json"));
      await allot("solve", join(dir, "graph.json"), "--explain", "--gantt", join(dir, "gantt.svg"));
      return { "gantt.svg": readFileSync(join(dir, "gantt.svg"), "utf8") };
    },
  },
};

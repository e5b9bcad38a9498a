// How each published table and figure is made. A recipe returns its files by name.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { rangeFiles } from "./range.js";

export const PUBLISHED = "results/published";

const MACHINES = Array.from({ length: 32 }, (_, index) => index + 2);
const worstCase = (m) => `worst-cases/m${m}.json`;

async function allot(...args) {
  return (await promisify(execFile)(process.execPath, ["dist/cli/main.js", ...args.map(String)])).stdout;
}

/** Runs scenarios/NAME.json, and keeps one figure of its report and a table for each line of options. */
function study(figure, tables, isSlow = false) {
  async function build(dir, name) {
    await allot("run", `scenarios/${name}.json`, "--out", dir);
    const parts = [`# ${name}\n\nRebuild with \`npm run results -- ${name}\`, or after \`allot run scenarios/${name}.json\` with the command above each table.\n`];
    for (const options of tables) {
      parts.push(`\`allot table results/${name} ${options}\`\n`, await allot("table", dir, ...options.split(" "), "--format", "markdown"));
    }
    if (!figure) return { [`${name}.md`]: parts.join("\n") };
    await allot("report", dir);
    return { [`${name}.md`]: [...parts, `![${figure}](${name}.svg)\n`].join("\n"), [`${name}.svg`]: readFileSync(join(dir, `figures/${figure}.svg`), "utf8") };
  }
  return { build, isSlow };
}

const byPolicy = ["--rows policy --columns m --guarantee", "--rows policy --columns workload"];

export const RECIPES = {
  "worst-cases": {
    isSlow: true,
    async build(dir) {
      const [files, waiting] = [{}, [...MACHINES]];
      const work = async () => {
        for (let m = waiting.pop(); m; m = waiting.pop()) {
          await allot("search", "--policy", "jansen-zhang", "-m", m, "--steps", 200_000, "--restarts", 64, "--out", join(dir, worstCase(m)));
          files[worstCase(m)] = readFileSync(join(dir, worstCase(m)), "utf8");
        }
      };
      await Promise.all([work(), work()]);
      return files;
    },
  },
  machines: { build: (dir) => rangeFiles(dir, (m) => join(PUBLISHED, worstCase(m))) },
  families: study("distribution", ["--rows policy --columns m", "--rows workload"], true),
  speedup: study("ratio-by-law.d", ["--rows law.d"]),
  rho: study("distribution", byPolicy),
  mu: study("distribution", byPolicy),
  optimum: study("distribution", ["--rows m", "--rows m --value ratio_to_optimum", "--rows m --statistic max"]),
  bounds: study(null, ["bound_to_simple", "ratio_to_simple", "ratio"].map((value) => `--rows workload --columns m --value ${value}`)),
  noise: study("ratio-by-noise", ["--rows noise"]),
  gantt: {
    async build(dir) {
      await allot("generate", "layered", "--tasks", 24, "-m", 16, "--seed", 3, "--out", join(dir, "graph.json"));
      await allot("solve", join(dir, "graph.json"), "--explain", "--gantt", join(dir, "gantt.svg"));
      return { "gantt.svg": readFileSync(join(dir, "gantt.svg"), "utf8") };
    },
  },
};

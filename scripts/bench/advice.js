// allot advise on 10,000 jobs of 50 rules.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { allot, inScratch, milliseconds, printTable } from "./common.js";

const RULES = 50;
const SAMPLES = 200;

/** Each job waits for two of its own sample, or with `isDense` for all the jobs of every tenth rule too. */
function graphText(isDense) {
  const lines = ["digraph {"];
  for (let rule = 0; rule < RULES; rule++) {
    for (let sample = 0; sample < SAMPLES; sample++) {
      const job = `j${rule}_${sample}`;
      lines.push(`${job} [kind=r${rule}]`);
      if (rule === 0) continue;
      for (const before of new Set([rule - 1, rule >> 1])) lines.push(`j${before}_${sample} -> ${job}`);
      if (!isDense || rule % 10 > 0) continue;
      for (let other = 0; other < SAMPLES; other++) lines.push(`j${rule - 1}_${other} -> ${job}`);
    }
  }
  return `${lines.join("\n")}\n}`;
}

/** `countsOf` gives the counts that a rule was measured on. One run needs its CPU time. */
function timesText(countsOf) {
  const lines = ["kind,threads,time,cpu_time,max_rss"];
  for (let rule = 0; rule < RULES; rule++) {
    const time = 20 + ((rule * 137) % 600);
    const serial = ((rule * 7) % 40) / 100;
    const peak = 500 + ((rule * 977) % 9000);
    for (const threads of countsOf(rule)) {
      lines.push(`r${rule},${threads},${time * (serial + (1 - serial) / threads)},${time},${peak}`);
    }
  }
  return lines.join("\n");
}

const CASES = [
  ["three counts", "sparse.dot", "curves.csv"],
  ["one run", "sparse.dot", "run.csv"],
  ["one run, with memory", "sparse.dot", "run.csv", "--memory", "256G"],
  ["one run, 180,000 edges", "dense.dot", "run.csv"],
];

export default () =>
  inScratch(async (dir) => {
    const files = {
      "sparse.dot": graphText(false),
      "dense.dot": graphText(true),
      "curves.csv": timesText(() => [1, 4, 16]),
      "run.csv": timesText((rule) => [[2, 6, 12][rule % 3]]),
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
    const rows = [];
    for (const [name, graph, times, ...flags] of CASES) {
      for (const engine of ["snakemake", "nextflow"]) {
        const args = [join(dir, graph), "--scaling", join(dir, times), "-m", 128, "--for", engine, ...flags];
        let advice;
        const time = await milliseconds(() => (advice = JSON.parse(allot("advise", ...args, "--json").stdout)));
        rows.push([name, engine, time / 1000, advice.makespan / advice.lowerBound]);
      }
    }
    printTable(["measured", "for", "s", "predicted / bound"], rows);
  });

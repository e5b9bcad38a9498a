// allot advise on 10,000 jobs of 50 rules.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { allot, inScratch, milliseconds, printTable } from "./common.js";

export default () =>
  inScratch(async (dir) => {
    const [graph, times] = [["digraph {"], ["kind,threads,time"]];
    for (let rule = 0; rule < 50; rule++) {
      const [time, serial] = [20 + ((rule * 137) % 600), ((rule * 7) % 40) / 100];
      for (const threads of [1, 4, 16]) times.push(`r${rule},${threads},${time * (serial + (1 - serial) / threads)}`);
      for (let sample = 0; sample < 200; sample++) {
        graph.push(`j${rule}_${sample} [kind=r${rule}]`);
        for (const before of new Set([rule - 1, rule >> 1])) {
          if (rule > 0) graph.push(`j${before}_${sample} -> j${rule}_${sample}`);
        }
      }
    }
    writeFileSync(join(dir, "dag.dot"), `${graph.join("\n")}\n}`);
    writeFileSync(join(dir, "times.csv"), times.join("\n"));
    const rows = [];
    for (const engine of ["snakemake", "nextflow"]) {
      let advice;
      const args = [
        "advise",
        join(dir, "dag.dot"),
        "--scaling",
        join(dir, "times.csv"),
        "-m",
        128,
        "--for",
        engine,
        "--json",
      ];
      const time = await milliseconds(() => (advice = JSON.parse(allot(...args).stdout)));
      rows.push([engine, time / 1000, advice.makespan / advice.lowerBound]);
    }
    printTable(["for", "s", "predicted / bound"], rows);
  });

import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { allot, inScratch, interleaved, printTable } from "./common.js";

const RUNS_PER_REPLICATE = 6;

export default () =>
  inScratch(async (dir) => {
    const out = join(dir, "out");
    const peaks = new Map();
    const study = (replicates, jobs) => () => {
      const file = join(dir, "study.json");
      writeFileSync(
        file,
        JSON.stringify({ replicates, processors: [8, 32], workloads: [{ graph: { type: "layered", tasks: 50 } }] }),
      );
      peaks.set(`${replicates} ${jobs}`, allot("run", file, "--out", out, "--force", "--jobs", jobs).peak);
    };
    const cases = [
      [2000, 2],
      [20_000, 1],
      [20_000, 2],
    ];
    const times = await interleaved(
      3,
      cases.map((settings) => study(...settings)),
    );
    const rows = cases.map(([replicates, jobs], index) => {
      const [runs, seconds] = [replicates * RUNS_PER_REPLICATE, times[index] / 1000];
      return [runs, jobs, seconds, Math.round(runs / seconds), peaks.get(`${replicates} ${jobs}`)];
    });
    printTable(["runs", "threads", "seconds", "runs a second", "peak MB"], rows);
    const bytes = ["runs.csv", "timings.csv"].map((name) => Math.round(statSync(join(out, name)).size / rows[2][0]));
    console.log(`Two threads are ${(times[1] / times[2]).toFixed(2)} times as fast as one.`);
    console.log(`A run takes ${bytes[0]} bytes of runs.csv and ${bytes[1]} of timings.csv.`);
  });

import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { allot, inScratch, interleaved, printTable } from "./common.js";

const RUNS_PER_REPLICATE = 6;

const SIZES = [
  { replicates: 2000, rounds: 3 },
  { replicates: 20_000, rounds: 1 },
];

export default () =>
  inScratch(async (dir) => {
    const [file, out] = [join(dir, "study.json"), join(dir, "out")];
    const rows = [];
    for (const { replicates, rounds } of SIZES) {
      const workloads = [{ graph: { type: "layered", tasks: 50 } }];
      writeFileSync(file, JSON.stringify({ replicates, processors: [8, 32], workloads }));
      let peak;
      const [one, two] = await interleaved(
        rounds,
        [1, 2].map((jobs) => () => ({ peak } = allot("run", file, "--out", out, "--force", "--jobs", jobs))),
      );
      rows.push([replicates * RUNS_PER_REPLICATE, one / 1000, two / 1000, one / two, peak]);
    }
    printTable(["runs", "one thread, s", "two threads, s", "times as fast", "peak MB on two"], rows);
    const [runs] = rows.at(-1);
    const bytes = ["runs.csv", "timings.csv"].map((name) => Math.round(statSync(join(out, name)).size / runs));
    console.log(`A run takes ${bytes[0]} bytes of runs.csv and ${bytes[1]} of timings.csv.`);
  });

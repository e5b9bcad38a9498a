// The exact bound of a million tasks: the whole command, once.
import { join } from "node:path";
import { allot, inScratch, milliseconds, printTable } from "./common.js";

export default () =>
  inScratch(async (dir) => {
    const file = join(dir, "graph.json");
    allot("generate", "layered:density=1,maxParents=4", "--tasks", 1e6, "-m", 1024, "--out", file);
    const rows = [];
    for (const gap of [0.01, 0]) {
      let peak;
      const time = await milliseconds(() => ({ peak } = allot("bound", file, "--gap", gap)));
      rows.push([gap > 0 ? `--gap ${gap}` : "exact", time / 1000, peak]);
    }
    printTable(["1,000,000 tasks", "s", "peak MB"], rows);
  });

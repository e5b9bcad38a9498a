import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { allot, inScratch, milliseconds, printTable } from "./common.js";

/** One more replicate is next to no work, so what is timed is reopening and writing out the stored rows. */
export default () =>
  inScratch(async (dir) => {
    const [file, stored, out] = ["study.json", "stored", "out"].map((name) => join(dir, name));
    const write = (replicates) =>
      writeFileSync(
        file,
        JSON.stringify({ replicates, processors: [4, 8], workloads: [{ graph: { type: "chain", tasks: 3 } }] }),
      );
    const rows = [];
    for (const replicates of [2000, 20_000, 200_000]) {
      write(replicates);
      const afresh = await milliseconds(() => allot("run", file, "--out", stored, "--force"));
      write(replicates + 1);
      rmSync(out, { recursive: true, force: true });
      cpSync(stored, out, { recursive: true });
      let peak;
      const time = await milliseconds(() => ({ peak } = allot("run", file, "--out", out)));
      rows.push([6 * replicates, time / 1000, peak, afresh / 1000]);
    }
    printTable(["stored rows", "to grow by one replicate, s", "peak MB", "to run all rows, s"], rows);
  });

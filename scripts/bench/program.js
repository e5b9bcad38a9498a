import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { allot, inScratch, interleaved, printTable } from "./common.js";

const POLICIES = [{ module: "./modes.mjs" }, { command: ["python3", "modes.py"] }];

export default () =>
  inScratch(async (dir) => {
    cpSync(new URL("../../examples", import.meta.url), dir, { recursive: true });
    const rows = [];
    for (const replicates of [500, 10_000]) {
      const studies = POLICIES.map((policy, index) => {
        const file = join(dir, `${index}.json`);
        writeFileSync(
          file,
          JSON.stringify({
            replicates,
            processors: 32,
            policies: [policy],
            workloads: [{ graph: { type: "layered", tasks: 100 } }],
          }),
        );
        return () => allot("run", file, "--out", join(dir, `out-${index}`), "--force");
      });
      const [module, program] = await interleaved(3, studies);
      rows.push([replicates, module / 1000, program / 1000, program / module]);
    }
    printTable(["instances", "JavaScript, s", "Python, s", "times as long"], rows);
  });

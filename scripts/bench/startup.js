import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, inScratch, interleaved, printTable } from "./common.js";

export default () =>
  inScratch(async (dir) => {
    const empty = join(dir, "empty.js");
    writeFileSync(empty, "");
    // An empty environment, since variables such as NODE_EXTRA_CA_CERTS would slow both sides and flatter the ratio.
    const [bare, help] = await interleaved(
      41,
      [[empty], [CLI, "--help"]].map((args) => () => spawnSync(process.execPath, args, { env: {} })),
    );
    printTable(["empty program, ms", "allot --help, ms", "ratio"], [[bare, help, help / bare]]);
  });

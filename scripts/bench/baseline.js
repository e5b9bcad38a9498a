// Whole commands beside those of an earlier commit, which is built from this clone's history.
import { execSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "#dist/system/atomic";
import { writeInstanceJson } from "#dist/formats/write";
import { CLI, FAMILIES, inScratch, instanceOf, interleaved, printTable } from "./common.js";

const COMMIT = process.env.ALLOT_BASELINE ?? "187ba4f";
/** Seconds after which a command is stopped. */
const PATIENCE = 60;

export default () =>
  inScratch(async (dir) => {
    mkdirSync(join(dir, "old"));
    execSync("tar -x", { cwd: join(dir, "old"), input: execSync(`git archive ${COMMIT}`, { maxBuffer: 1 << 28 }) });
    execSync("npm run build", { cwd: join(dir, "old"), stdio: "ignore" });
    cpSync(new URL("../../examples", import.meta.url), dir, { recursive: true });

    let files = 0;
    const save = (text) => (writeAtomically(join(dir, `${++files}.json`), text), `${files}.json`);
    const instance = (graph, tasks, m) => save(writeInstanceJson(instanceOf(graph, tasks, m, 0), m));
    const study = (tasks, scenario) => [
      "run",
      save(JSON.stringify({ ...scenario, workloads: [{ graph: { type: "layered", tasks } }] })),
      "--force",
    ];
    // Variables such as NODE_EXTRA_CA_CERTS slow every start of Node alike, and would flatter the ratios.
    const env = { PATH: process.env.PATH };
    const node = (args) => () => {
      const { status, stderr, error } = spawnSync(process.execPath, args.map(String), {
        cwd: dir,
        env,
        timeout: 1000 * PATIENCE,
        stdio: ["ignore", "ignore", "pipe"],
      });
      if (status !== 0 && error?.code !== "ETIMEDOUT") throw new Error(stderr);
    };
    const rows = [];
    async function race(name, rounds, args) {
      const builds = [join(dir, "old/dist/cli/main.js"), CLI];
      const own = (index) => (args[0] === "run" ? ["--out", `out-${files}-${index}`] : []);
      const [before, now] = await interleaved(
        rounds,
        builds.map((cli, index) => node([cli, ...args, ...own(index)])),
      );
      const isOver = (time) => time >= 1000 * PATIENCE;
      const shown = [before, now].map((time) => (isOver(time) ? `over ${PATIENCE}` : time / 1000));
      rows.push([name, ...shown, [before, now].some(isOver) ? "" : before / now]);
    }

    writeFileSync(join(dir, "empty.js"), "");
    const [empty] = await interleaved(21, [node(["empty.js"])]);
    rows.push(["An empty program", empty / 1000, empty / 1000, ""]);
    await race("solve, ten tasks", 21, ["solve", instance(FAMILIES.layered, 10, 8)]);
    for (const [replicates, rounds] of [
      [2000, 3],
      [20_000, 1],
    ]) {
      const args = study(50, { replicates, processors: [8, 32] });
      for (const jobs of [1, 2]) {
        await race(`${(6 * replicates).toLocaleString("en-US")} runs, --jobs ${jobs}`, rounds, [
          ...args,
          "--jobs",
          jobs,
        ]);
      }
    }
    await race("bound, 100,000 layered tasks", 3, ["bound", instance(FAMILIES.layered, 100_000, 1024)]);
    const [chain, single] = [instance({ type: "chain" }, 2000, 256), instance({ type: "chain" }, 1, 65_536)];
    for (const policy of ["cpa", "mcpa"]) {
      await race(`${policy}, a chain of 2,000, m = 256`, 1, ["solve", chain, "--policy", policy]);
    }
    for (const policy of ["bicpa", "cpr"]) {
      await race(`${policy}, one task, m = 65,536`, 1, ["solve", single, "--policy", policy]);
    }
    for (const [name, policy] of [
      ["JavaScript", { module: "./modes.mjs" }],
      ["Python", { command: ["python3", "modes.py"] }],
    ]) {
      await race(
        `A policy in ${name}, 10,000 instances`,
        1,
        study(100, { replicates: 10_000, processors: 32, policies: [policy] }),
      );
    }
    printTable(["work", `${COMMIT}, s`, "now, s", "times as fast"], rows);
  });

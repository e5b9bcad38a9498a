import { join } from "node:path";
import { writeAtomically } from "#dist/system/atomic";
import { writeInstanceJson } from "#dist/formats/write";
import { allot, FAMILIES, inScratch, instanceOf, interleaved, printTable } from "./common.js";

export default () =>
  inScratch(async (dir) => {
    const rows = [];
    for (const [name, graph] of Object.entries(FAMILIES)) {
      const [small, large] = [10_000, 100_000].map((tasks) => {
        const file = join(dir, `${tasks}.json`);
        writeAtomically(file, writeInstanceJson(instanceOf(graph, tasks, 1024, 0), 1024));
        return file;
      });
      let last;
      const [a, b] = await interleaved(
        3,
        [small, large].map((file) => () => (last = allot("solve", file, "--gap", 0.01))),
      );
      const [exact] = await interleaved(1, [() => allot("solve", large)]);
      rows.push([
        name,
        a / 1000,
        b / 1000,
        b / a,
        last.peak,
        /gap ([\d.]+%)/.exec(last.stdout)?.[1] ?? "0",
        exact / 1000,
      ]);
    }
    printTable(
      ["family", "10,000 tasks, s", "100,000 tasks, s", "growth", "peak MB", "gap reached", "100,000 exact, s"],
      rows,
    );
  });

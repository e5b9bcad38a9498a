import { readdirSync, readFileSync } from "node:fs";
import { createInstance, simulate } from "allot-sim";
import { FAMILIES, instanceOf, median, milliseconds, printTable } from "./common.js";

const REFERENCE = new URL("../../test/fixtures/reference/instances/", import.meta.url);

export default async function () {
  const reference = readdirSync(REFERENCE)
    .map((name) => createInstance(JSON.parse(readFileSync(new URL(name, REFERENCE), "utf8"))))
    .filter(({ size }) => size >= 50);
  const graphs = [FAMILIES.layered, { type: "erdos-renyi", edgesPerTask: 2 }, FAMILIES["in-tree"]];
  const fresh = reference.map(({ size, processors }, seed) =>
    instanceOf(graphs[seed % 3], size, processors, `fresh/${seed}`),
  );
  const rows = [];
  for (const [name, instances] of Object.entries({ reference, fresh })) {
    const [means, seconds] = [[0, 0], []];
    for (const instance of instances) {
      means[0] += (await simulate(instance, "jansen-zhang")).ratio / instances.length;
      const time = await milliseconds(
        async () => (means[1] += (await simulate(instance, "refined")).ratio / instances.length),
      );
      if (instance.size === 200) seconds.push(time / 1000);
    }
    rows.push([name, instances.length, ...means.map((mean) => mean.toFixed(3)), median(seconds)]);
  }
  printTable(["instances", "count", "mean ratio of jansen-zhang", "of refined", "seconds for 200 tasks"], rows);
}

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, read, readCsv, ROOT, scratch } from "../support/helpers.js";

test("the shipped study of four factors makes a figure for each, with the others at the published point", () => {
  const scenario = JSON.parse(read(ROOT, "scenarios/online-factors.json"));
  const dir = scratch({ "scenarios/online-factors.json": { ...scenario, replicates: 2 } });
  const { status, stderr } = allot(dir, "run", "scenarios/online-factors.json");
  assert.is(status, 0, stderr);
  const folder = join(dir, "results/online-factors");
  assert.equal(
    readdirSync(folder).filter((name) => name.endsWith(".pdf")),
    ["density.pdf", "processors.pdf", "serial-fraction.pdf", "tasks.pdf"],
  );
  const heldIn = (figure) => new RegExp(`${figure}\\.pdf: .*Held at (.*?)\\.(?: |$)`, "m").exec(stderr)[1];
  assert.match(heldIn("processors"), /^n = 2500, density = 0\.3, s = log-uniform/);
  assert.match(heldIn("tasks"), /^m = 512, density = 0\.3, s = /);
  assert.match(heldIn("density"), /^m = 512, n = 2500, s = /);
  assert.is(heldIn("serial-fraction"), "m = 512, n = 2500, density = 0.3");

  // Of the 15 cells, the machines and the laws share the point's graphs.
  const rows = readCsv(folder, "runs.csv");
  assert.is(rows.length, 15 * 2 * 3);
  assert.is(new Set(rows.map(({ seed }) => seed)).size, (1 + 3 + 4) * 2);
});

test.run();

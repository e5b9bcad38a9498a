// npm run results [-- NAME…] rebuilds results/published from scenarios/. With --check it rebuilds only the quick
// ones, writes nothing, and fails if they differ from what is stored.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeAtomically } from "#dist/system/atomic";
import { PUBLISHED, RECIPES } from "./recipes.js";

const isCheck = process.argv.includes("--check");
const named = process.argv.slice(2).filter((word) => word !== "--check");
const unknown = named.find((name) => !Object.hasOwn(RECIPES, name));
if (unknown) {
  console.error(`unknown result ${unknown}; choose from ${Object.keys(RECIPES).join(", ")}`);
  process.exit(2);
}

for (const [name, { isSlow, build }] of Object.entries(RECIPES)) {
  if (named.length > 0 ? !named.includes(name) : isCheck && isSlow) continue;
  const scratch = mkdtempSync(join(tmpdir(), "allot-results-"));
  try {
    for (const [file, content] of Object.entries(await build(scratch, name))) {
      const path = join(PUBLISHED, file);
      if (!isCheck) writeAtomically(path, content);
      else if (!existsSync(path) || readFileSync(path, "utf8") !== content) {
        console.error(`${path} has drifted; rebuild it with: npm run results -- ${name}`);
        process.exitCode = 1;
      }
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }
  console.log(`${name}: ${isCheck ? "checked" : "rebuilt"}`);
}

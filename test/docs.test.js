// In the manual, a block marked `file=NAME` is a file and a block marked `sh` is run. `sh python` needs Python,
// and `sh skip` more than a folder. A block marked `text output` is what the block before it prints.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allotOk, findProgram, read, ROOT, scratch, shell } from "./support/helpers.js";

const RUNNABLE = findProgram("python3") ? ["sh", "sh python"] : ["sh"];

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/\(.*?\)|[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-"),
  );

for (const page of [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
]) {
  test(`the examples of ${page} run, and its links lead somewhere`, () => {
    const text = read(ROOT, page);
    const blocks = [...text.matchAll(/^```(.*)\n([^]*?)^```/gm)];
    const dir = scratch(
      Object.fromEntries(
        blocks.flatMap(([, info, body]) => (info.includes("file=") ? [[info.split("file=")[1], body]] : [])),
      ),
    );
    mkdirSync(join(dir, "node_modules"));
    symlinkSync(ROOT, join(dir, "node_modules/allot-sim"));
    for (const [index, [, info, body]] of blocks.entries()) {
      if (!RUNNABLE.includes(info)) continue;
      const { status, stdout, stderr } = shell(dir, body);
      assert.is(status, 0, `${body}${stderr}`);
      if (blocks[index + 1]?.[1] === "text output") assert.is(stdout, blocks[index + 1][2]);
    }
    for (const [, link, anchor] of text.matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)) {
      const target = link ? join(ROOT, dirname(page), link) : join(ROOT, page);
      assert.ok(existsSync(target), link);
      if (anchor) assert.ok(anchorsOf(read(target)).includes(anchor), `${link}#${anchor}`);
    }
  });
}

test("the README shows how the output of npm start begins", () => {
  const [, shown] = /^```text\n([^]*?)^```/m.exec(read(ROOT, "README.md"));
  assert.is(allotOk(scratch(), "run").slice(0, shown.length), shown);
});

test("every ratio that the findings quote stands in a published table", () => {
  const folder = join(ROOT, "results/published");
  const tables = readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => read(folder, name))
    .join();
  const quoted = read(ROOT, "docs/findings.md").match(/\b\d+\.\d{3}\b/g);
  assert.equal(
    quoted.filter((figure) => !tables.includes(figure)),
    [],
  );
});

test("the page on performance names every benchmark", () => {
  // The runner answers an unknown name with those that it has.
  const { stderr } = spawnSync(process.execPath, [join(ROOT, "scripts/bench/main.js"), "?"], { encoding: "utf8" });
  const benchmarks = /choose from (.*)/.exec(stderr)[1].split(", ");
  const [overview] = read(ROOT, "docs/performance.md").split("\n## ");
  assert.equal(
    benchmarks.filter((name) => !overview.includes(`\`${name}\``)),
    [],
  );
});

test.run();

import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { copyCommand } from "#dist/advice/settings/copy-command";
import { read, scratch, shell } from "../../support/helpers.js";

/** Pastes the command for some files that lie among `others`. */
function copied(files, others = {}) {
  const dir = scratch({ ...Object.fromEntries(files.map((file) => [file, "s\n1\n"])), ...others });
  const command = copyCommand([files], ".kept", dir);
  assert.is(shell(dir, command).status, 0, command);
  const kept = join(dir, ".kept");
  const copies = readdirSync(kept, { recursive: true }).filter((path) => statSync(join(kept, path)).isFile());
  assert.equal(copies.sort(), files.toSorted());
  return command;
}

test("files that look alike take one pattern", () => {
  assert.match(copied(["b/A.bench.txt", "b/B.bench.txt"], { "b/notes.txt": "" }), " b/*.bench.txt |");
});

test("hidden names, and those that tar or the shell would read, are copied too", () => {
  copied(["out/A b/t", "out/.h/t", "out/it's/t"]);
  copied(["--exclude=x.tsv", "x.tsv", "$(a).tsv"]);
});

test("the results among which the benchmarks lie are not copied", () => {
  copied(["out/A.txt", "out/B.txt"], { "out/counts.txt": "x".repeat(200_000) });
  copied(["out/A", "out/B"], { "out/reads/a.fq": "" });
});

test("a second paste leaves the copies as they are", () => {
  const dir = scratch({ "a.tsv": "old" });
  const command = copyCommand([["a.tsv"]], "kept", dir);
  shell(dir, command);
  writeFileSync(join(dir, "a.tsv"), "new");
  const { status, stderr } = shell(dir, command);
  assert.equal([status, stderr, read(dir, "kept/a.tsv")], [0, "", "old"]);
});

test.run();

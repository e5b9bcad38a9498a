import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { shellCommand } from "#dist/formats/text/shell";
import { printable } from "#dist/report/text/escape";
import { allotOk, findProgram, read, scratch, shell } from "../support/helpers.js";

const WORDS = [
  ...["plain", "", "two  blanks", "it's", "$(touch MARK)", "a=b", "é"],
  ...["a\nb", "a\n", "\n", "a\n\n", "\ta'\\n%s\r", "-v\nx", "\x1b[2J1", "a\u2028b\u202e", "\n$(touch MARK)`id`"],
];

test("a printed command gives every shell its words back", () => {
  const line = shellCommand(["printf", "%s\\0", ...WORDS]);
  assert.is(printable(line), line);
  for (const program of ["sh", "bash", "zsh"].map((name) => findProgram(name)).filter(Boolean)) {
    assert.equal(spawnSync(program, ["-c", line], { encoding: "utf8" }).stdout.split("\0"), [...WORDS, ""], program);
  }
});

test("the report's commands name a policy whose name has a line break, and start no program", () => {
  const names = ["touch\nMARK", "touch MARK\n", "touch MARK \ud800"];
  const policies = names.map((name) => ({ type: "greedy", name }));
  const dir = scratch({
    "s.json": { replicates: 2, processors: 4, policies, workloads: [{ graph: { type: "layered", tasks: 8 } }] },
  });
  allotOk(dir, "run", "s.json", "--out", "out");
  allotOk(dir, "report", "out");
  const commands = Array.from(read(dir, "out/report.html").matchAll(/>(allot view [^<]*)</g), ([, text]) =>
    text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  );
  assert.is(commands.length, names.length);
  for (const command of commands) assert.is(shell(dir, command).status, 0, command);
  assert.not(existsSync(join(dir, "MARK")));
});

test.run();

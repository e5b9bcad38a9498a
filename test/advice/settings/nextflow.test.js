import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { measureNextflow } from "#dist/advice/settings/measure-nextflow";
import { nextflowCommand } from "#dist/advice/settings/nextflow-command";
import { nextflowConfig, rewriteConfig } from "#dist/advice/settings/nextflow-config";
import { advised } from "../../support/advised.js";
import { read, scratch, shell } from "../../support/helpers.js";

const ALIGN = { name: "ALIGN", fullName: "RNA:MAP:ALIGN", threads: 8 };
const KEPT = { name: "RNA:QC", threads: 4 };
const WIDE = { name: "RNA:INDEX", present: 24, threads: 16 };
const forNextflow = (rules, more) => advised(rules, { for: "nextflow", ...more });
const linesOf = (...args) => nextflowConfig(forNextflow(...args)).lines;

test("only a changed process is set, by its full name, and never its memory", () => {
  assert.equal(linesOf([{ ...ALIGN, memory: 2 }, KEPT], { memory: 32768 }), [
    "executor.cpus = 16",
    "executor.memory = '32768 MB'",
    "process {",
    "  withName: 'RNA:MAP:ALIGN' { cpus = 8 }",
    "}",
  ]);
  assert.equal(linesOf([KEPT], { gains: false }), ["executor.cpus = 16"]);
});

test("a process that is too wide is set even if it has no advice, and a cap holds those that did not run", () => {
  const { pipeline, advice } = forNextflow([KEPT, WIDE], { gains: false });
  assert.equal(
    nextflowConfig({ pipeline, advice: { ...advice, rules: advice.rules.slice(0, 1) } }).lines.slice(2, -1),
    ["  resourceLimits = [cpus: 16]", "  withName: 'RNA:INDEX' { cpus = 16 }"],
  );
});

test("a likely alias of a process without a longer name keeps its count", () => {
  const lines = linesOf([
    { name: "QC", threads: 8 },
    { name: "QC_TRIMMED", threads: 4 },
    { name: "SORT", threads: 4 },
  ]);
  assert.equal(lines.slice(2, -1), ["  withName: 'QC' { cpus = 8 }", "  withName: 'QC_TRIMMED' { cpus = 4 }"]);
});

test("a name stays text in a selector", () => {
  assert.is(
    linesOf([{ name: "it's $(a.b)", threads: 8 }])[2],
    String.raw`  withName: 'it\'s \\$\\(a\\.b\\)' { cpus = 8 }`,
  );
});

test("a raised count comes with a word on the user's caps", () => {
  assert.match(nextflowConfig(forNextflow([ALIGN])).notes.join(" "), /below 8 cpus.*max_cpus/);
  assert.not.match(nextflowConfig(forNextflow([{ ...ALIGN, threads: 2 }])).notes.join(" "), "max_cpus");
});

test("a file keeps its own resourceLimits, and the counts that earlier advice gave the run", () => {
  const own = "process.resourceLimits = [memory: 30.GB]\n";
  const path = join(scratch({ "my.config": own }), "my.config");
  writeFileSync(path, rewriteConfig(path, forNextflow([ALIGN, WIDE])).content);
  assert.ok(read(path).startsWith(own));
  assert.is(read(path).match(/resourceLimits/g).length, 1);
  writeFileSync(path, rewriteConfig(path, forNextflow([{ ...ALIGN, present: 8 }, KEPT], { gains: false })).content);
  assert.equal(read(path).match(/withName.*/g), ["withName: 'RNA:MAP:ALIGN' { cpus = 8 }"]);
});

test("the command is the run's own, without the flags of that one run", () => {
  const commandOf = (command) => nextflowCommand({ run: { command } }, "t.config");
  assert.is(
    commandOf(
      "nextflow run -resume nf-core/x -c t.config -c a.config --in 'a b' --glob *.fq -name n -with-dag -with-trace t",
    ),
    "nextflow run nf-core/x -c a.config --in 'a b' --glob '*.fq' -c t.config",
  );
  assert.is(commandOf("nextflow run x -resume sad_curie"), "nextflow run x -c t.config");
});

test("the next measurement turns the cache off for its process, and writes a report beside the old ones", () => {
  const dir = scratch({ "execution_report_measure-1.html": "" });
  const run = { file: join(dir, "execution_report.html"), command: "nextflow run x" };
  const trial = forNextflow([ALIGN, WIDE], { next: { rule: "ALIGN", threads: 8 }, pipeline: { run } });
  const { lines } = measureNextflow(trial, { path: dir, flags: [["-m", "16"]] });
  assert.is(shell(dir, lines[0]).status, 0);
  assert.equal(read(dir, "measure.config").match(/withName.*/g), [
    "withName: 'RNA:INDEX' { cpus = 16 }",
    "withName: 'RNA:MAP:ALIGN' { cpus = 8; cache = false }",
  ]);
  assert.match(lines[1], `-c measure.config -resume -with-report ${join(dir, "execution_report_measure-2.html")}`);
  assert.is(lines[2], `allot advise ${dir} -m 16`);
});

test.run();

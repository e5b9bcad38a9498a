import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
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
  assert.equal(linesOf([KEPT], { gains: false }), []);
});

test("a process that is too wide is set even if it has no advice, and the user's resourceLimits are left alone", () => {
  const { pipeline, advice } = forNextflow([KEPT, WIDE], { gains: false });
  assert.equal(
    nextflowConfig({ pipeline, advice: { ...advice, rules: advice.rules.slice(0, 1) } }).lines.slice(2, -1),
    ["  withName: 'RNA:INDEX' { cpus = 16 }"],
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
  assert.is(linesOf([{ name: "a\n\x1b", threads: 8 }])[2], String.raw`  withName: 'a\\x{a}\\x{1b}' { cpus = 8 }`);
});

test("a raised count comes with a word on the user's caps", () => {
  assert.match(nextflowConfig(forNextflow([ALIGN])).notes.join(" "), /max_cpus.*below 8/);
  assert.not.match(nextflowConfig(forNextflow([{ ...ALIGN, threads: 2 }])).notes.join(" "), "max_cpus");
});

test("a file keeps its own lines, and the counts that earlier advice gave the run", () => {
  const own = "process.resourceLimits = [memory: 30.GB]\n";
  const path = join(scratch({ "my.config": own }), "my.config");
  writeFileSync(path, rewriteConfig(path, forNextflow([ALIGN, WIDE])).content);
  assert.ok(read(path).startsWith(own));
  writeFileSync(path, rewriteConfig(path, forNextflow([{ ...ALIGN, present: 8 }, KEPT], { gains: false })).content);
  assert.equal(read(path).match(/withName.*/g), ["withName: 'RNA:MAP:ALIGN' { cpus = 8 }"]);
});

const pastedOf = (command) => nextflowCommand({ run: { command: command.split(" ") } }, "t.config", []);
const commandOf = (command) => pastedOf(command).lines[0];

test("the command is the run's own, without the flags of that one run", () => {
  assert.is(
    commandOf("nextflow run -resume -bg x -c measure.config -c a.config --in it's --glob *.fq -name n -with-trace t"),
    String.raw`nextflow run x -c a.config --in 'it'\''s' --glob '*.fq' -c t.config`,
  );
  assert.is(commandOf("nextflow run x -resume sad_curie"), "nextflow run x -c t.config");
  assert.is(commandOf("nextflow run -resume nf-core/x"), "nextflow run nf-core/x -c t.config");
  assert.is(commandOf("nextflow -C a.config run x"), "nextflow -C a.config -C t.config run x");
});

test("whatever a report records, the command is `nextflow run`", () => {
  assert.is(commandOf("../launch.sh -log l clean run x ; echo"), "nextflow run x ';' echo -c t.config");
  assert.is(commandOf("echo hello"), "nextflow run main.nf -c t.config");
});

test("a secret is not printed, and the command does not start until it is set", () => {
  const { lines, notes } = pastedOf("nextflow run x --api_key k1 --db-password=k2 --in https://u:k3@h/a --key gene");
  assert.not.match(lines[0], /k\d/);
  assert.match(notes[0], '"RUN_API_KEY", "RUN_DB_PASSWORD", "RUN_IN"');
  const pasted = (settings) => shell(scratch(), `nextflow() { echo "$@"; }; ${settings}\n${lines[0]}`).stdout;
  assert.is(pasted(""), "");
  assert.is(
    pasted("RUN_API_KEY=a RUN_DB_PASSWORD=b RUN_IN=c"),
    "run x --api_key a --db-password=b --in c --key gene -c t.config\n",
  );
});

test("the next measurement turns the cache off for its process, and writes a report beside the old ones", () => {
  const dir = scratch({ "execution_report_measure-1.html": "" });
  const run = { file: join(dir, "execution_report.html"), command: ["nextflow", "run", "x"] };
  const trial = forNextflow([ALIGN, WIDE], { next: { rule: "ALIGN", threads: 8 }, pipeline: { run } });
  const { lines } = measureNextflow(trial, { path: relative(".", dir), flags: [["-m", "16"]] });
  assert.is(shell(dir, lines[0]).status, 0);
  assert.equal(read(dir, "measure.config").match(/withName.*/g), [
    "withName: 'RNA:INDEX' { cpus = 16 }",
    "withName: 'RNA:MAP:ALIGN' { cpus = 8; cache = false }",
  ]);
  assert.match(lines[1], `-c measure.config -resume -with-report ${join(dir, "execution_report_measure-2.html")}`);
  assert.is(lines[2], `allot advise ${dir} -m 16`);
});

test.run();

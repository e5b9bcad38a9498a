// The threads of measurements that do not state theirs.
import { Command } from "commander";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { addFileOptions } from "#dist/cli/file-input";
import { filesOf, readWorkloadFile } from "#dist/scenario/disk-sources";
import { parseWorkload } from "#dist/scenario/workload-spec";
import { benchmark, dag, joined, lines, written } from "../support/joining.js";

/** The value that a command gets for these flags. */
function measuredOnOf(flags, only) {
  const command = new Command();
  let found;
  addFileOptions(command, only);
  command.action((options) => (found = options.measuredOn));
  command.parse(flags.split(" "), { from: "user" });
  return found;
}

test("each --measured-on goes with the --scaling before it", () => {
  const twoRuns = "--scaling a --measured-on 4 --scaling b --measured-on align=8,2";
  const expected = [{ "": 4 }, { align: 8, "": 2 }];
  assert.equal(measuredOnOf(twoRuns), expected);
  assert.equal(measuredOnOf(twoRuns, ["scaling", "measuredOn"]), expected);
  assert.equal(measuredOnOf(`--scaling first ${twoRuns} --scaling last`), [{ "": 4 }, ...expected, null]);
});

test("one --measured-on holds for all, wherever it stands", () => {
  assert.is(measuredOnOf("--measured-on 4 --scaling a --scaling b"), "4");
  assert.is(measuredOnOf("--scaling a --measured-on 4 --scaling b"), "4");
  assert.equal(measuredOnOf("--measured-on align=8 --measured-on 2 --scaling a --scaling b"), { align: 8, "": 2 });
});

test("several that may stand before their --scaling are refused", () => {
  assert.throws(() => measuredOnOf("--measured-on 4 --scaling a --measured-on 8 --scaling b"), /put each one after/);
});

test("two runs of the same jobs give a curve, in folders of any shape", () => {
  for (const graph of [dag("align sample=A", "align sample=B"), dag("align")]) {
    for (const path of ["align/#.tsv", "align.#.tsv", "align_#.tsv"]) {
      const file = (run, sample, time) => [`${run}/${path.replace("#", sample)}`, benchmark(time)];
      const files = Object.fromEntries([file("few", "A", 90), file("few", "B", 30), file("many", "A", 60)]);
      const options = { scaling: ["few", "many"], measuredOn: [4, "align=8"], isPipeline: true };
      assert.equal(
        joined({ "dag.dot": graph, ...files }, options).times,
        [
          { 4: 90, 8: 60 },
          { 4: 30, 8: 20 },
        ],
        path,
      );
    }
  }
});

test("a list needs an entry for each source", () => {
  const files = { "dag.dot": dag("align"), "b/align.tsv": benchmark(9) };
  assert.throws(() => joined(files, { scaling: "b", measuredOn: [4, 8] }), /2 values for 1 source/);
  const workload = { file: "dag.dot", scaling: ["a", "b"], measuredOn: [4, null] };
  assert.equal(parseWorkload(workload, "w").measuredOn, [4, null]);
  assert.throws(() => parseWorkload({ ...workload, measuredOn: [4] }, "w"), /w.measuredOn: it lists 1 value for 2/);
  assert.throws(() => parseWorkload({ ...workload, measuredOn: [4, 0] }, "w"), /w.measuredOn\[1\]/);
});

const TRACE = lines("task_id\thash\tname\trealtime", "1\ta\tRNA:PREP:TRIM (A)\t10s", "2\tb\tRNA:ALIGN (A)\t20s");
const PROCESSES = 'digraph { p0 [label="TRIM"]; p1 [label="ALIGN"]; p0 -> p1 }';

test("a rule is named with any of its scopes, in any letter case", () => {
  for (const rule of ["TRIM", "trim", "PREP:TRIM", "RNA:PREP:TRIM"]) {
    const { times } = joined(
      { "dag.dot": PROCESSES, "t.txt": TRACE },
      { scaling: "t.txt", measuredOn: `${rule}=12,2` },
    );
    assert.equal(times, [{ 12: 10 }, { 2: 20 }], rule);
  }
});

test("a rule's count reaches the rows that name its tasks by id", () => {
  const files = { "i.json": { tasks: [{ id: "a", kind: "align" }] }, "m.csv": lines("id,time", "a,9") };
  assert.equal(joined(files, { scaling: "m.csv", measuredOn: "align=4" }).times, [{ 4: 9 }]);
});

test("a misspelt rule is an error that lists the rules", () => {
  const measuredOn = "ALGIN=12,2";
  const message = /there is no rule "ALGIN"; the rules are .*ALIGN/;
  assert.throws(() => joined({ "dag.dot": PROCESSES, "t.txt": TRACE }, { scaling: "t.txt", measuredOn }), message);
  assert.throws(() => joined({ "t.txt": TRACE }, { measuredOn }), message);
});

test("in a scenario, whose files may be of several pipelines, it is a warning", () => {
  const { dir, warnings, args } = written({ "dag.dot": dag("align"), "b/align.tsv": benchmark(9) });
  const spec = parseWorkload({ file: "dag.dot", scaling: "b", measuredOn: { align: 4, assemble: 2 } }, "w");
  const read = readWorkloadFile(spec, { processors: [8] }, dir, args[2]);
  assert.equal([read.workflow.cores[0], filesOf(spec, read, dir)], [4, ["dag.dot", "b/align.tsv"]]);
  assert.match(warnings.join(), 'dag.dot: measuredOn: there is no rule "assemble"');
});

test.run();

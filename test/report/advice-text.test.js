import { test } from "uvu";
import * as assert from "uvu/assert";
import { adviceText } from "#dist/report/text/advice";
import { advised } from "../support/advised.js";

const ALIGN = { name: "align", threads: 8 };
const textOf = (...all) => adviceText(all, { path: ".", flags: [] });
const REPLAYED = {
  measuredMakespan: 600,
  replayedMakespan: 300,
  run: { file: "run.log", jobs: 3, cores: 4, coresAreStated: true, doubt: "The model lacks something." },
};

test("the replay and its doubt come before any advice", () => {
  const [real, replay, doubt, file] = textOf(advised([ALIGN], REPLAYED)).split("\n");
  assert.match(real, "took 10 min 0 s, for 3 jobs on 4 cores");
  assert.match(replay, "5 min 0 s (50% less)");
  assert.equal([doubt, file], ["The model lacks something.", "Read from run.log"]);
  assert.match(textOf(advised([ALIGN])), /^These files do not record the run's wall time/);
});

test("each machine has a column beside the present count, a row of times, and a command", () => {
  const text = textOf(
    advised([{ ...ALIGN, threads: 4 }], { processors: 4, gains: false, presentMakespan: 100 }),
    advised([ALIGN], { makespanRange: [60, 100], presentMakespan: 100 }),
  );
  assert.match(text, /^align +1 +4 +4 +8 {2}estimated from one run on 4$/m);
  assert.match(text, /^16 +1 min 40 s +60 s to 1 min 40 s /m);
  assert.match(text, "Nothing can safely be gained on 4 cores");
  assert.equal(text.match(/^ {2}snakemake.*/gm), [
    "  snakemake --cores 4",
    "  snakemake --cores 16 --set-threads align=8",
  ]);
});

test("a range is put down to unmeasured counts only where there are some", () => {
  const on = (threads) => textOf(advised([{ ...ALIGN, threads }], { makespanRange: [60, 100] }));
  assert.match(on(8), "counts were not measured");
  assert.not.match(on(4), "counts were not measured");
});

test("without a gain, a count that must change is explained", () => {
  assert.match(textOf(advised([{ ...ALIGN, threads: 2 }], { gains: false })), "only to fit");
  assert.not.match(textOf(advised([{ ...ALIGN, threads: 4 }], { gains: false })), "only to fit");
});

test("no text from a file begins a line as a command does", () => {
  const run = { ...REPLAYED.run, remark: `${"x".repeat(110)}   snakemake --touch` };
  const text = textOf(advised([{ name: "  snakemake --touch", threads: 4 }], { ...REPLAYED, run, gains: false }));
  assert.equal(text.match(/^ {2}snakemake.*/gm), ["  snakemake --cores 16"]);
});

test("sixty long names fit the page, with the changed and the heavy ones first", () => {
  const rules = Array.from({ length: 60 }, (_, index) => ({
    name: `NFCORE_RNASEQ:RNASEQ:FASTQ_FASTQC_UMITOOLS_TRIMGALORE:BAM_SORT_STATS_SAMTOOLS:STEP_${index}`,
    threads: index === 0 ? 8 : 4,
    coreSeconds: index,
    leftBecause: index === 0 ? undefined : "a long reason ".repeat(12).trim(),
  }));
  rules[59].name = "NFCORE_RNASEQ:RNASEQ:STEP_59";
  const text = textOf(advised(rules, { for: "nextflow", caveats: ["A word. ".repeat(30)] }));
  const prose = text.split("\n").filter((line) => !line.includes("withName"));
  assert.equal(
    prose.filter((line) => line.length > 110),
    [],
  );
  assert.equal(text.match(/STEP_\d+/g).slice(0, 3), ["STEP_0", "STEP_59", "STEP_58"]);
  assert.match(text, "Not shown: 40 lighter ones");
  assert.match(text, /^All names begin with NFCORE_RNASEQ:RNASEQ:$/m);
});

test.run();

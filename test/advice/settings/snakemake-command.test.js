import { test } from "uvu";
import * as assert from "uvu/assert";
import { snakemakeCommands } from "#dist/advice/settings/snakemake-command";
import { advised, PROFILE } from "../../support/advised.js";
import { scratch } from "../../support/helpers.js";

const ALIGN = { name: "align", threads: 8 };
const commandOf = (...args) => snakemakeCommands([advised(...args)]).lines[0];
const notesOf = (...args) => snakemakeCommands([advised(...args)]).notes.join("\n");
const withProfile = (text, setup) => ({ folder: scratch({ [PROFILE.file]: text }), profile: PROFILE, ...setup });

test("each flag repeats the profile's own entries, from lists or mappings", () => {
  const texts = [
    "resources: [gpu=1]\nset-threads: [align=2, qc=3]\nset-resources: ['qc:disk_mb=5']\n",
    "resources: {gpu: 1}\nset-threads: {align: 2, qc: 3}\nset-resources: {qc: {disk_mb: 5}}\n",
  ];
  for (const text of texts) {
    // 1 GiB is 1073.7 MB, and 100 MiB are 104.9 MB.
    assert.is(
      commandOf([{ ...ALIGN, memory: 100 }], { memory: 1024, setup: withProfile(text) }),
      "snakemake --cores 16 --profile profile --set-threads align=8 qc=3 --resources gpu=1 mem_mb=1073 " +
        "--set-resources qc:disk_mb=5 align:mem_mb=104",
    );
  }
});

test("a limit is passed only if the profile does not give it", () => {
  const under = (gpu) => ({
    resources: { gpu },
    pipeline: { limits: { gpu } },
    setup: withProfile("resources: [gpu=1]\n", { resources: [`gpu=${gpu}`] }),
  });
  assert.is(commandOf([ALIGN], under(1)), "snakemake --cores 16 --profile profile --set-threads align=8");
  assert.match(commandOf([ALIGN], under(2)), / --resources gpu=2$/);
  assert.match(commandOf([ALIGN], { ...under(1), resources: { gpu: 3 } }), / --resources gpu=3$/);
});

test("where no profile is known, the answer says what a flag replaces", () => {
  assert.match(notesOf([ALIGN], { memory: 1024 }), /--resources would replace all its entries.*gpu=1/);
  assert.not.match(notesOf([ALIGN], { memory: 1024, setup: withProfile("cores: 2\n") }), "replace all");
});

test("reservations that fill the memory exactly still fit, and a declared one stays where it is enough", () => {
  const [, limit, each] = /mem_mb=(\d+).*mem_mb=(\d+)/.exec(commandOf([{ ...ALIGN, memory: 8192 }], { memory: 32768 }));
  assert.is(Math.floor(limit / each), 4);
  const declaring = { ...ALIGN, memory: 8192, job: { demands: { memory: 8192 } } };
  assert.not.match(commandOf([declaring], { memory: 32768 }), "--set-resources");
});

test("without a gain, only what the run needs is set", () => {
  const kept = { name: "kept", threads: 4 };
  const wide = { name: "wide", present: 32, threads: 16 };
  assert.is(commandOf([kept, wide], { gains: false }), "snakemake --cores 16");
  const piped = { name: "piped", present: 12, threads: 8, job: { pipe: 0 } };
  assert.is(commandOf([kept, piped], { gains: false }), "snakemake --cores 16 --set-threads piped=8");
  // It may declare more than the 4 cores that it was measured on.
  assert.match(commandOf([kept], { gains: false, pipeline: { run: { cores: 4 } } }), / kept=4$/);
});

test("a recorded command keeps its targets and flags, but not those of that one run", () => {
  const command = "-c 4 out.txt -F --use-conda --set-threads a=1 b=2 --config x=1 -R a -- last".split(" ");
  assert.is(
    commandOf([ALIGN], { setup: { command, setThreads: ["a=1"] } }),
    "snakemake out.txt last --use-conda --config x=1 --cores 16 --set-threads a=1 align=8",
  );
});

const recorded = (command) => ({ setup: { command: command.split(" ") } });

test("a target stays a target, and --jobs goes only where it stood for the cores", () => {
  const startOf = (command) => commandOf([ALIGN], recorded(command)).split(" --cores")[0];
  assert.is(startOf("--config x=1 -F out.txt -j 4"), "snakemake out.txt --config x=1");
  assert.is(startOf("-j2 out.txt --cores=4"), "snakemake out.txt -j2");
});

test("a recorded profile is named once, also where it is not in the folder", () => {
  const { setup } = recorded("--profile site");
  assert.match(commandOf([ALIGN], { setup }), "snakemake --profile site --cores 16 --set");
  assert.match(commandOf([ALIGN], { setup: withProfile("", setup) }), "snakemake --cores 16 --profile profile --set");
});

test("a recorded command is repeated only up to a flag that is not known", () => {
  for (const [rest, flag] of [
    ["--apptainer-args -p -B /data", "--apptainer-args"],
    ["--delete-all-output", "--delete-all-output"],
  ]) {
    assert.is(commandOf([ALIGN], recorded(`-k ${rest}`)), "snakemake -k --cores 16 --set-threads align=8");
    assert.match(notesOf([ALIGN], recorded(`-k ${rest}`)), `from ${flag} on`);
  }
});

test("a limit that the user's --memory raises is named", () => {
  const under = (limit) => notesOf([ALIGN], { memory: 1024, setup: { resources: [`mem_mb=${limit}`] } });
  assert.match(under(500), "raises your limit mem_mb=500 to the 1073");
  assert.not.match(under(5000), "raises");
});

test("a profile is not named if Snakemake finds it alone, or if it is for a cluster that the run did not use", () => {
  const run = { file: "log" };
  for (const facts of [{ isDefault: true }, { isForCluster: true }]) {
    const setup = withProfile("keep-going: true\n", { profile: { ...PROFILE, ...facts } });
    assert.not.match(commandOf([ALIGN], { setup, pipeline: { run } }), "--profile");
  }
});

test("the caveat on threads: is only for version 7, and for a rule that never had several", () => {
  const single = { ...ALIGN, present: 1 };
  assert.match(notesOf([single], { setup: { version: 7 } }), /Snakemake 7 ignores.*"align"/);
  assert.not.match(notesOf([single], { setup: { version: 8 } }), "ignores");
  assert.not.match(notesOf([ALIGN], { setup: { version: 7 } }), "ignores");
});

test("a name stays text", () => {
  assert.match(commandOf([{ ...ALIGN, name: "it's $(a.b)" }]), String.raw`'it'\''s $(a.b)=8'`);
  assert.throws(() => commandOf([{ ...ALIGN, name: "--config" }]), /would take "--config=8" for a flag/);
});

test.run();

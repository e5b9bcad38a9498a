import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { load } from "js-yaml";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readProfileFile, rewriteProfile, underLimitsOf } from "#dist/advice/settings/snakemake-profile";
import { advised, PROFILE } from "../../support/advised.js";
import { close, read, refuses, scratch } from "../../support/helpers.js";

const ALIGN = { name: "align", threads: 8 };
const BEGIN = "# Begin of allot advise, which replaces these lines";
const END = "# End of allot advise";
const profileWith = (text, others) => join(scratch({ "config.yaml": text, ...others }), "config.yaml");

function write(path, ...args) {
  const rewritten = rewriteProfile(readProfileFile(path), advised(...args));
  writeFileSync(path, rewritten.content);
  return { ...rewritten, values: load(read(path)) };
}

test("the user's cores are changed, and that is said", () => {
  const { values, changes } = write(profileWith("cores: 2\n"), [ALIGN], { processors: 32 });
  assert.equal(values, { cores: 32, "set-threads": ["align=8"] });
  assert.equal(changes, ["cores from 2 to 32"]);
});

test("lists stay lists and mappings stay mappings, with all the user's entries", () => {
  const advice = [[{ ...ALIGN, memory: 1000 }], { memory: 2000 }];
  const lists = "set-threads:\n- align=2\n- qc=3\n'resources': gpu=1\nset-resources: ['align:disk_mb=5']\n";
  assert.equal(write(profileWith(lists), ...advice).values, {
    cores: 16,
    "set-threads": ["align=8", "qc=3"],
    resources: ["gpu=1", "mem_mb=2097"],
    "set-resources": ["align:disk_mb=5", "align:mem_mb=1048"],
  });
  const mappings = 'set-threads:\n  qc: 3\nresources: {gpu: 1}\nset-resources:\n  align:\n    account: "007"\n';
  assert.equal(write(profileWith(mappings), ...advice).values, {
    cores: 16,
    "set-threads": { qc: 3, align: 8 },
    resources: { gpu: 1, mem_mb: 2097 },
    "set-resources": { align: { account: "007", mem_mb: 1048 } },
  });
});

test("a second advice replaces the first, and gives the user's lines back byte for byte", () => {
  const own = "\ufeffcores: 2 # für mich\r\n# mine\r\nset-threads:\r\n  # slow\r\n  - align=3\r\nkeep-going: true\r\n";
  const path = profileWith(own);
  write(path, [{ ...ALIGN, memory: 100 }], { memory: 1000 });
  assert.not.match(read(path), /[^\r]\n/);
  const first = read(path);
  write(path, [{ ...ALIGN, memory: 100 }], { memory: 1000 });
  assert.is(read(path), first);
  write(path, [{ name: "align", present: 3, threads: 3 }], { processors: 2, gains: false });
  assert.is(read(path), `${own}${BEGIN}\r\n${END}\r\n`);
});

test("bytes that are not UTF-8 stay", () => {
  const own = Buffer.from("# f\xfcr\nkeep-going: true\n", "latin1");
  const path = profileWith(own);
  write(path, [ALIGN]);
  assert.ok(readFileSync(path).subarray(0, own.length).equals(own));
});

test("a key that the user writes anew wins over the one that was set aside", () => {
  const path = profileWith("set-threads: [old=2]\n");
  write(path, [ALIGN]);
  writeFileSync(path, `${read(path)}set-threads: [fresh=5]\n`);
  assert.equal(write(path, [ALIGN]).values["set-threads"], ["fresh=5", "align=8"]);
});

test("advice that an earlier release wrote is replaced, but for a limit that the user added to it", () => {
  const earlier =
    'cores: 4\nset-threads: ["align=2"]\nresources: ["mem_mb=9","gpu=1"]\nset-resources: ["align:mem_mb=2"]';
  const { values } = write(profileWith(`keep-going: true\n${BEGIN}\n${earlier}\n${END}\n`), [ALIGN]);
  assert.equal(values, { "keep-going": true, cores: 16, "set-threads": ["align=8"], resources: ["gpu=1"] });
});

test("a count that came from the earlier advice stays when nothing more can be gained", () => {
  const path = profileWith("");
  write(path, [ALIGN]);
  assert.equal(write(path, [{ ...ALIGN, present: 8 }], { gains: false }).values["set-threads"], ["align=8"]);
});

test("a count that the run had from its command line goes into its profile", () => {
  const path = profileWith("set-threads: [align=2, qc=3]\n");
  const profile = { ...PROFILE, file: "config.yaml" };
  const setup = { folder: dirname(path), profile, setThreads: ["align=8", "qc=3"] };
  const { values } = write(path, [{ ...ALIGN, present: 8 }], { gains: false, setup });
  assert.equal(values["set-threads"], ["align=8", "qc=3"]);
});

test("a new profile carries the limits of the run, and an old one puts its own in the model", () => {
  const setup = { resources: ["gpu=1"], setResources: ["align:gpu=1"] };
  const { values } = write(join(scratch(), "config.yaml"), [ALIGN], { setup });
  assert.equal([values.resources, values["set-resources"]], [["gpu=1"], ["align:gpu=1"]]);

  const profile = readProfileFile(profileWith("resources: {gpu: 2, mem_mb: 1048576}\n"));
  const { limits } = underLimitsOf(profile, { limits: { gpu: 1, licence: 3 } });
  assert.equal([limits.gpu, limits.licence], [2, 3]);
  close(limits.memory, 1e6);
});

test("a file that would win, or a cap that would cut the advice, gets a warning", () => {
  const warningsOf = (text, others) => write(profileWith(text, others), [ALIGN]).warnings.join("\n");
  assert.match(warningsOf("", { "profile.yaml": "" }), '"profile.yaml" beside it');
  assert.match(warningsOf("", { "config.v8+.yaml": "" }), '"config.v8+.yaml" beside it');
  assert.match(warningsOf("max-threads: 4\n"), "--max-threads 4");
  assert.is(warningsOf("max-threads: 8\n", { "cluster.yaml": "" }), "");
});

test("a file that cannot take the advice is refused", async () => {
  const cases = [
    ["{cores: 2}\n", /YAML of this style/],
    ["cores: &n 2\njobs: *n\n", /YAML of this style/],
    ["samples: [a]\nthreads: 4\n", /none of its keys/],
    ["- a\n", /expected a profile/],
    [`${BEGIN}\ncores: 2\n`, /only one of the two lines/],
  ];
  for (const [text, message] of cases) await refuses(() => write(profileWith(text), [ALIGN]), message);
});

test("the workflow's own configfile is refused, whatever its keys", async () => {
  const path = profileWith("cores: 4\n", { Snakefile: 'configfile: "config.yaml"\n' });
  await refuses(() => write(path, [ALIGN], { setup: { folder: dirname(path) } }), /Snakefile's configfile/);
});

test.run();

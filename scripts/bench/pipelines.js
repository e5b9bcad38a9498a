// Snakemake workflows whose jobs sleep for a known time. A rule is [name, rules before it, jobs, p(1), law, MiB].
// A law is the serial share of Amdahl's law, or else the share of p(1) that a job takes, in Python.

const PLATEAU = "1 / min({threads}, 4)";
const POWER = "{threads} ** -0.6";
const CONTENTION = "1 / {threads} + 0.02 * ({threads} - 1)";

export const PIPELINES = {
  "scatter and gather": {
    cores: 32,
    rules: [
      ["index", [], 1, 40, 0.05],
      ["align", ["index"], 6, 60, 0.08],
      ["call", ["align"], 6, 20, 0.4],
      ["merge", ["call"], 1, 50, 0.03],
    ],
  },
  "two branches": {
    cores: 16,
    rules: [
      ["trim", [], 8, 14, 0.5],
      ["count", ["trim"], 8, 24, 0.1],
      ["assemble", [], 1, 130, 0.02],
      ["report", ["count", "assemble"], 1, 8, 0.7],
    ],
  },
  "bound by memory": {
    cores: 16,
    memory: 900,
    rules: [
      ["sort", [], 6, 50, 0.06, 400],
      ["stats", ["sort"], 6, 8, 0.6, 50],
      ["plot", ["stats"], 1, 16, 0.2, 50],
    ],
  },
  "plateau and contention": {
    cores: 32,
    rules: [
      ["trim", [], 3, 40, PLATEAU],
      ["align", ["trim"], 3, 60, POWER],
      ["sort", ["align"], 3, 30, CONTENTION],
      ["merge", ["sort"], 1, 30, PLATEAU],
    ],
  },
  "plateaus alone": {
    cores: 16,
    rules: [
      ["map", [], 4, 50, PLATEAU],
      ["call", ["map"], 1, 60, PLATEAU],
    ],
  },
};

/** What a job declares beyond the MiB that it holds, in MB. */
const INTERPRETER_MEMORY = 40;

/** Samples differ in size. Each job holds its memory, so that Snakemake can measure it. */
export function snakefile({ rules }, { scale = 1, command } = {}) {
  const jobsOf = (name) => rules.find(([other]) => other === name)[2];
  const outputs = (name) => `expand("out/${name}/{sample}", sample=range(${jobsOf(name)}))`;
  const texts = rules.map(([name, before, jobs, time, law, memory = 0]) => {
    const inputs = before.map((other) =>
      jobs > 1 && jobsOf(other) === jobs ? `"out/${other}/{sample}"` : outputs(other),
    );
    const share = typeof law === "number" ? `${law} + ${1 - law} / {threads}` : law;
    const seconds = `${scale * time} * (1 + int({wildcards.sample}) % 3 / 5) * (${share})`;
    const sleep = `python3 -S -c 'import time; end = time.time() + ${seconds}; held = bytes([1]) * (${memory} << 20); time.sleep(max(0, end - time.time()))'`;
    return `rule ${name}:
${inputs.length > 0 ? `    input: ${inputs.join(", ")}\n` : ""}    output: touch("out/${name}/{sample}")
    threads: 1
${memory > 0 ? `    resources: mem_mb=${memory + INTERPRETER_MEMORY}\n` : ""}    benchmark: "benchmarks/${name}/{sample}.%s.tsv" % config.get("run", "last")
    shell: ${JSON.stringify(command?.[name] ?? sleep)}
`;
  });
  return [`rule all:\n    input: ${outputs(rules.at(-1)[0])}\n`, ...texts].join("\n");
}

export const uniformFlags = ({ rules }, threads) => ["--set-threads", ...rules.map(([name]) => `${name}=${threads}`)];

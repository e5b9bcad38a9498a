// Snakemake workflows whose jobs sleep for a known time. A rule is [name, rules before it, jobs, p(1), serial share, MiB].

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
};

/** Samples differ in size. Each job holds its memory, so that Snakemake can measure it. */
export function snakefile({ rules }, { scale = 1, command } = {}) {
  const jobsOf = (name) => rules.find(([other]) => other === name)[2];
  const outputs = (name) => `expand("out/${name}/{sample}", sample=range(${jobsOf(name)}))`;
  const texts = rules.map(([name, before, jobs, time, serial, memory = 0]) => {
    const inputs = before.map((other) =>
      jobs > 1 && jobsOf(other) === jobs ? `"out/${other}/{sample}"` : outputs(other),
    );
    const seconds = `${scale * time} * (1 + int({wildcards.sample}) % 3 / 5) * (${serial} + ${1 - serial} / {threads})`;
    const sleep = `python3 -S -c 'import time; end = time.time() + ${seconds}; held = bytes([1]) * (${memory} << 20); time.sleep(max(0, end - time.time()))'`;
    return `rule ${name}:
${inputs.length > 0 ? `    input: ${inputs.join(", ")}\n` : ""}    output: touch("out/${name}/{sample}")
    threads: 1
    benchmark: "benchmarks/${name}/{sample}.%s.tsv" % config.get("run", "last")
    shell: ${JSON.stringify(command?.[name] ?? sleep)}
`;
  });
  return [`rule all:\n    input: ${outputs(rules.at(-1)[0])}\n`, ...texts].join("\n");
}

export const uniformFlags = ({ rules }, threads) => ["--set-threads", ...rules.map(([name]) => `${name}=${threads}`)];

// Logs and benchmarks in the words of Snakemake.

const START = Date.UTC(2025, 0, 6, 10);

export function stamp(seconds) {
  const [weekday, day, month, year, time] = new Date(START + 1000 * seconds).toUTCString().split(/,? /);
  return `[${weekday} ${month} ${String(Number(day)).padStart(2)} ${time} ${year}]`;
}

/** A job from `at` for `time` seconds. Its other fields are those of its entry, and `ends` may be "error" or "never". */
export function job(rule, at, time, fields = {}) {
  return { rule, at, time, ...fields };
}

function entry({ rule, id, at, keyword = "rule", message, reason, ...fields }) {
  if (message) return [stamp(at), `Job ${id}: ${message}`, ...(reason ? [`Reason: ${reason}`] : [])];
  const all = { ...fields, jobid: id, reason };
  const names = ["input", "output", "jobid", "benchmark", "reason", "wildcards", "threads", "resources"];
  const given = names.filter((name) => all[name] !== undefined);
  return [stamp(at), `${keyword} ${rule}:`, ...given.map((name) => `    ${name}: ${all[name]}`)];
}

function table(planned, version) {
  const counts = [...new Set(planned)].map((rule) => [rule, planned.filter((each) => each === rule).length]);
  if (version === 5) {
    return ["Job counts:", "\tcount\tjobs", ...counts.map(([rule, n]) => `\t${n}\t${rule}`), `\t${planned.length}`];
  }
  const rows = [...counts, ["total", planned.length]].map(([rule, n]) => `${rule}    ${n}`);
  return ["Job stats:", "job    count", "-----  -----", ...rows, "", ...(version > 7 ? ["Execute 1 jobs..."] : [])];
}

/** `unstarted` has the rule of each job that was planned and never started. Jobs with a `group` start together. */
export function log(given, { version = 7, header = ["Provided cores: 8"], unstarted = [], planned } = {}) {
  const jobs = given.map((each, id) => ({ id, ...each }));
  const steps = [...new Map(jobs.map(({ id, rule }) => [id, rule])).values(), ...unstarted];
  const opened = new Set();
  let done = 0;
  const start = (each) => {
    if (each.group === undefined) return ["", ...entry(each), ""];
    const opening = opened.has(each.group)
      ? []
      : [stamp(each.at), "", `group job g${each.group} (jobs in lexicogr. order):`];
    opened.add(each.group);
    return [...opening, "", ...entry(each).map((line) => `    ${line}`)];
  };
  const end = ({ rule, id, at, time, ends }) => {
    if (ends === "never") return [];
    if (ends === "error") return [stamp(at + time), `Error in rule ${rule}:`, `    jobid: ${id}`, ""];
    const finished = version === 9 ? `Finished jobid: ${id} (Rule: ${rule})` : `Finished job ${id}.`;
    return [stamp(at + time), finished, `${++done} of ${steps.length} steps (1%) done`];
  };
  const events = jobs.flatMap((each) => [
    { time: each.at, lines: () => start(each) },
    { time: each.at + each.time, lines: () => end(each) },
  ]);
  const body = events.sort((a, b) => a.time - b.time).flatMap(({ lines }) => lines());
  return ["Building DAG of jobs...", ...header, ...table(planned ?? steps, version), ...body, ""].join("\n");
}

/** Each row is [seconds, CPU seconds]. */
export function benchmark(...rows) {
  const header = "s\th:m:s\tmax_rss\tmax_vms\tmax_uss\tmax_pss\tio_in\tio_out\tmean_load\tcpu_time";
  return [header, ...rows.map(([time, cpu]) => `${time}\t0:00:00\t500\t600\t490\t495\t0\t0\t0\t${cpu}`), ""].join("\n");
}

export const logName = (run) => `.snakemake/log/2025-01-0${run}T100000.000000.snakemake.log`;

/** The files of a folder's logs, oldest first. */
export function logs(...texts) {
  return Object.fromEntries(texts.map((text, at) => [logName(at + 1), text]));
}

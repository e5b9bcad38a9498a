// Small reports and traces in the shape that Nextflow writes.

const EPOCH = 1_700_000_000_000;
export const GIB = 1024 * 1024 * 1024;

/**
 * The fields of a task that was submitted `at` so many seconds into the day, waited `queue`, took `setUp` to start its
 * command, and ran for `time` with a `load`. Any other option is a field.
 */
export function task(name, { at = 0, queue = 0, setUp = 0, time = 10, cpus = 1, load = cpus, ...fields } = {}) {
  const [, process, inBrackets = "-"] = /^(.*?)(?: \((.*)\))?$/.exec(name);
  const moment = (seconds) => EPOCH + Math.round(1000 * seconds);
  return {
    hash: `${at}/${cpus}`,
    native_id: 4321,
    process,
    tag: /^\d+$/.test(inBrackets) ? "-" : inBrackets,
    name,
    status: "COMPLETED",
    submit: moment(at),
    start: moment(at + queue),
    complete: moment(at + queue + setUp + time),
    realtime: 1000 * time,
    "%cpu": 100 * load,
    peak_rss: GIB / 4,
    rchar: GIB,
    attempt: 1,
    script: `tool --threads ${cpus}`,
    cpus,
    memory: "-",
    time: "-",
    ...fields,
    ...(fields.limit && { time: 1000 * fields.limit }),
  };
}

/** With `tasks` null, it is the report of a run that had too many. */
export function report(tasks, { endedWell = true, command = "nextflow run main.nf", summary = [] } = {}) {
  const asScript = (each, index) => {
    const texts = Object.entries({ task_id: index + 1, ...each }).map(([key, value]) => [key, String(value)]);
    return JSON.stringify(Object.fromEntries(texts)).replace(/['/]/g, "\\$&");
  };
  const list = tasks ? `[\n${tasks.map(asScript).join(",")}]` : "null";
  return `<!DOCTYPE html>
<html><head><title>[calm_turing] Nextflow Workflow Report</title></head><body>
<h4>Workflow execution completed ${endedWell ? "" : "un"}successfully!</h4>
<pre class="nfcommand"><code>${command}</code></pre>
<script>
  window.data = { "trace":${list}, "summary":${JSON.stringify(summary)} };
</script></body></html>`;
}

/** A raw trace with these columns. */
export function trace(tasks, columns = "name status submit complete realtime %cpu rchar") {
  const names = columns.split(" ");
  const rows = tasks.map((each) => names.map((name) => each[name]));
  return [names, ...rows].map((cells) => `${cells.join("\t")}\n`).join("");
}

/** Each edge is such as "A>B", with a channel between the two. */
export function dag(...edges) {
  const names = [...new Set(edges.flatMap((edge) => edge.split(">")))];
  const nodes = names.map((name, index) => `p${index} [label="${name}"];`);
  const links = edges.flatMap((edge, index) => {
    const [from, to] = edge.split(">").map((name) => names.indexOf(name));
    if (to === undefined) return [];
    return `c${index} [shape=point,label="",fixedsize=true,width=0.1]; p${from} -> c${index}; c${index} -> p${to};`;
  });
  return `digraph "dag" {\n${[...nodes, ...links].join("\n")}\n}\n`;
}

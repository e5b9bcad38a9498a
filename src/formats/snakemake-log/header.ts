// The lines of a log that speak of the whole run.
import { pairsIn } from "./fields.js";
import type { LogHeader, PlannedRule } from "./log.js";

/** Lines that came with a version. */
const SIGNS: readonly (readonly [version: number, sign: RegExp])[] = [
  [5, /^Job counts:$/],
  [7, /^Job stats:$/],
  [8, /^(Execute \d+ jobs\.\.\.$|Assuming unrestricted shared filesystem|Provided remote nodes)/],
  [9, /^(Finished jobid: |Complete log\(s\): )/],
];

const CLUSTER = /^(Provided (cluster|cloud|remote) nodes: |Submitted (group |DRMAA )?job \S+ with external jobid)/;

export class HeaderReader {
  readonly header: LogHeader = { resources: new Map(), planned: new Map() };
  private isInTable = false;

  read(line: string): void {
    if (this.isInTable) this.isInTable = this.readRow(line);
    else this.isInTable = /^Job (counts|stats):$/.test(line) && this.header.planned.size === 0;
    if (CLUSTER.test(line)) this.header.isOnCluster = true;
    for (const [version, sign] of SIGNS) {
      if (version > (this.header.version ?? 0) && sign.test(line)) this.header.version = version;
    }
    const stated = /^(?: {2})?(Provided cores|Provided resources|Snakemake version|Command|[Hh]ost): (.*)/.exec(line);
    if (stated) this.state(stated[1].toLowerCase(), stated[2]);
  }

  /** The first statement counts, since a job that runs in a process of its own may print a header too. */
  private state(name: string, value: string): void {
    const { header } = this;
    const number = Number.parseInt(value) || undefined;
    if (name === "provided cores") header.cores ??= number;
    else if (name === "snakemake version") header.version ??= number;
    else if (name === "host") header.host ??= value;
    else if (name === "command" && header.planned.size === 0) header.command ??= value;
    else if (name === "provided resources" && header.planned.size === 0) header.resources = pairsIn(value);
  }

  /** Whether the table of jobs goes on after this line. */
  private readRow(line: string): boolean {
    if (/^(\s+count\s+jobs|job\s+count\b.*|-[- ]*)$/.test(line)) return true;
    const row = plannedIn(line);
    if (!row) return false;
    // A rule may be named "total" too, so the row of totals is known by its sum.
    const [rule, planned] = row;
    if (rule === "total" && planned.jobs === this.plannedJobs()) return false;
    this.header.planned.set(rule, planned);
    return true;
  }

  private plannedJobs(): number {
    return [...this.header.planned.values()].reduce((total, { jobs }) => total + jobs, 0);
  }
}

function plannedIn(line: string): [rule: string, planned: PlannedRule] | undefined {
  const old = /^\s+(\d+)\s+(\S+)$/.exec(line);
  if (old) return [old[2], { jobs: Number(old[1]) }];
  const row = /^(\S+) {2,}(\d+)(?: +(\d+) +(\d+))?$/.exec(line);
  if (!row) return undefined;
  const [, rule, jobs, least, most] = row;
  return [rule, { jobs: Number(jobs), threads: least !== undefined && least === most ? Number(least) : undefined }];
}

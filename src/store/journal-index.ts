import { openSync } from "node:fs";
import { basename, join } from "node:path";
import { onFile } from "../formats/text/files.js";
import { countRuns, type Plan, type Setting } from "../scenario/plan.js";
import { checkedBody, JOURNAL_NAME, journalPaths, linesOf } from "./journal.js";
import { JOURNAL } from "./layout.js";
import { ReadAhead } from "./read-ahead.js";
import type { CaseRecord, RunRecord } from "./records.js";

/** A run without a record has the state 0. */
const [FAILED, DONE] = [1, 2];

/** A study can have more shards than a process may have open files. */
const MOST_OPEN = 200;

/** Knows where the record of each run of a plan is, and holds none of them in memory. */
export class JournalIndex {
  /** Of the last run that was a shard. */
  shardCount: number | undefined;
  private readonly width: number;
  private readonly state: Uint8Array;
  private readonly lineOf: Uint32Array;
  /** The file, the offset and the length of each line in use. */
  private readonly lines: number[] = [];
  private readonly files: { path: string; scanned: number }[] = [];
  private readonly settings: Map<string, Setting>;
  private readonly policies: Map<string, number>;

  constructor(
    private readonly dir: string,
    private readonly plan: Plan,
  ) {
    this.width = plan.signatures.length;
    this.state = new Uint8Array(countRuns(plan));
    this.lineOf = new Uint32Array(countRuns(plan));
    this.settings = new Map(plan.settings.map((setting) => [setting.signature, setting]));
    this.policies = new Map(plan.signatures.map((policy, index) => [policy, index]));
    this.refresh();
  }

  /** Takes in what has been written since the last look. */
  refresh(): void {
    const known = new Set(this.files.map(({ path }) => path));
    for (const path of journalPaths(join(this.dir, JOURNAL)).filter((each) => !known.has(each))) {
      this.files.push({ path, scanned: 0 });
      this.shardCount = Number(JOURNAL_NAME.exec(basename(path))![1]) || this.shardCount;
    }
    this.files.forEach((entry, file) => {
      for (const [line, offset] of linesOf(entry.path, entry.scanned)) {
        entry.scanned = offset + line.length + 1;
        const body = checkedBody(line);
        if (body) this.note(body, file, offset + line.length - body.length);
      }
    });
  }

  /** The policies of a unit that have no record, or that failed: the cause may have passed. */
  policiesToRun(unit: number): number[] {
    return [...this.plan.signatures.keys()].filter((policy) => this.state[unit * this.width + policy] < DONE);
  }

  unitsToRun(): number[] {
    return this.below(DONE).units;
  }

  /** What has no record at all. */
  missing(): { units: number[]; runs: number } {
    return this.below(FAILED);
  }

  /** Every unit's runs, in order. None may be missing. */
  *records(): Generator<{ facts: CaseRecord; runs: RunRecord[] }> {
    const open = new Map<number, ReadAhead>();
    const closeAll = (): void => {
      for (const reader of open.values()) reader.close();
      open.clear();
    };
    const read = (line: number): string => {
      const [file, offset, length] = this.lines.slice(3 * line, 3 * line + 3);
      if (!open.has(file)) {
        if (open.size >= MOST_OPEN) closeAll();
        const { path } = this.files[file];
        open.set(file, new ReadAhead(onFile(path, () => openSync(path, "r"))));
      }
      return open.get(file)!.text(offset, length);
    };
    try {
      for (let first = 0; first < this.state.length; first += this.width) {
        const runs: RunRecord[] = [];
        let facts: CaseRecord | undefined;
        for (const line of new Set(this.lineOf.subarray(first, first + this.width))) {
          const text = read(line);
          const json = text.indexOf("[");
          const [own, ...found] = JSON.parse(text.slice(json)) as [CaseRecord, ...RunRecord[]];
          facts = own;
          this.eachPolicy(text.slice(0, json).split(" ")[3], (policy, place) => {
            if (this.lineOf[first + policy] === line) runs[policy] = found[place];
          });
        }
        yield { facts: facts!, runs };
      }
    } finally {
      closeAll();
    }
  }

  private below(state: number): { units: number[]; runs: number } {
    const found = { units: [] as number[], runs: 0 };
    for (let run = 0; run < this.state.length; run++) {
      if (this.state[run] >= state) continue;
      const unit = Math.floor(run / this.width);
      if (found.units.at(-1) !== unit) found.units.push(unit);
      found.runs++;
    }
    return found;
  }

  private eachPolicy(list: string, visit: (policy: number, place: number, state: number) => void): void {
    list.split(",").forEach((entry, place) => {
      const policy = this.policies.get(entry.replace("!", ""));
      if (policy !== undefined) visit(policy, place, entry.startsWith("!") ? FAILED : DONE);
    });
  }

  private note(body: Buffer, file: number, offset: number): void {
    const [key, processors, replicate, policies] = body.toString("latin1", 0, body.indexOf("[")).split(" ");
    const [setting, machine] = [this.settings.get(key), this.plan.scenario.processors.indexOf(+processors)];
    if (!setting || machine < 0 || +replicate > setting.replicates) return;
    const first = (setting.firstUnit + machine * setting.replicates + +replicate - 1) * this.width;
    const line = this.lines.push(file, offset, body.length) / 3 - 1;
    this.eachPolicy(policies, (policy, _, state) => {
      if (state < this.state[first + policy]) return;
      this.state[first + policy] = state;
      this.lineOf[first + policy] = line;
    });
  }
}

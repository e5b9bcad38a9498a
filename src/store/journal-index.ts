import { openSync } from "node:fs";
import { basename, join } from "node:path";
import { onFile } from "../system/files.js";
import { hasRun, unitFinder, type Plan } from "../scenario/plan.js";
import { discardPaths, readDiscards, type DiscardTest } from "./discards.js";
import { checkedBody, decodeRecord, JOURNAL_NAME, journalPaths, linesOf } from "./journal.js";
import { JOURNAL } from "./layout.js";
import { ReadAhead } from "./read-ahead.js";
import type { CaseRecord, RunRecord } from "./records.js";

const [MISSING, FAILED, DONE, NOT_PLANNED] = [0, 1, 2, 3];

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
  private files: { path: string; scanned: number }[] = [];
  private readonly findUnit: ReturnType<typeof unitFinder>;
  private readonly policies: Map<string, number>;
  private discards = { paths: "?", tests: new Map<string, DiscardTest[]>() };

  constructor(
    private readonly dir: string,
    private readonly plan: Plan,
  ) {
    this.width = plan.signatures.length;
    this.state = new Uint8Array(plan.units * this.width);
    this.lineOf = new Uint32Array(this.state.length);
    this.findUnit = unitFinder(plan);
    this.policies = new Map(plan.signatures.map((policy, index) => [policy, index]));
    this.refresh();
  }

  /** Takes in what has been written since the last look. */
  refresh(): void {
    const discards = discardPaths(this.dir);
    if (discards.join() !== this.discards.paths) {
      this.discards = { paths: discards.join(), tests: readDiscards(discards) };
      this.forget();
    }
    const known = new Set(this.files.map(({ path }) => path));
    for (const path of journalPaths(join(this.dir, JOURNAL)).filter((each) => !known.has(each))) {
      this.files.push({ path, scanned: 0 });
      this.shardCount = Number(JOURNAL_NAME.exec(basename(path))![1]) || this.shardCount;
    }
    this.files.forEach((entry, file) => {
      const tests = this.discards.tests.get(basename(entry.path));
      for (const [line, offset] of linesOf(entry.path, entry.scanned)) {
        entry.scanned = offset + line.length + 1;
        const body = checkedBody(line);
        if (body) this.note(body, file, offset + line.length - body.length, tests);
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

  /** Every unit's runs, in order, with a hole for each that has no record. */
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
        const decoded = new Map<number, ReturnType<typeof decodeRecord>>();
        for (let policy = 0; policy < this.width; policy++) {
          if (this.state[first + policy] === MISSING || this.state[first + policy] === NOT_PLANNED) continue;
          const line = this.lineOf[first + policy];
          const record = decoded.get(line) ?? decoded.set(line, decodeRecord(read(line))).get(line)!;
          facts = record.facts;
          runs[policy] = record.runs.get(this.plan.signatures[policy])!;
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

  private forget(): void {
    const { plan, state, width } = this;
    [this.files, this.lines.length] = [[], 0];
    state.fill(MISSING);
    for (const setting of plan.settings.filter(({ fixedSeed }) => fixedSeed)) {
      for (let offset = 0; offset < setting.replicates * plan.scenario.processors.length; offset++) {
        const unit = { setting, replicate: (offset % setting.replicates) + 1 };
        for (let policy = 0; policy < width; policy++) {
          if (!hasRun(plan, unit, policy)) state[(setting.firstUnit + offset) * width + policy] = NOT_PLANNED;
        }
      }
    }
  }

  private note(body: Buffer, file: number, offset: number, discards?: readonly DiscardTest[]): void {
    const [key, processors, replicate, policies] = body.toString("latin1", 0, body.indexOf("[")).split(" ");
    const unit = this.findUnit(key, +processors, +replicate);
    if (unit === undefined) return;
    const line = this.lines.push(file, offset, body.length) / 3 - 1;
    for (const entry of policies.split(",")) {
      const [name, state] = entry.startsWith("!") ? [entry.slice(1), FAILED] : [entry, DONE];
      const policy = this.policies.get(name);
      if (policy === undefined || state < this.state[unit * this.width + policy]) continue;
      if (discards?.some((test) => test(`${key} ${processors} ${replicate}`, name))) continue;
      this.state[unit * this.width + policy] = state;
      this.lineOf[unit * this.width + policy] = line;
    }
  }
}

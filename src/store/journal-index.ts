import { basename, join } from "node:path";
import { hasRun, unitAt, unitFinder, type Plan } from "../scenario/plan.js";
import { discardPaths, readDiscards, type DiscardTest } from "./discards.js";
import { checkedBody, decodeHead, decodeRecords, unitKey, type LineRecords } from "./journal-line.js";
import { JOURNAL_NAME, journalPaths } from "./journal.js";
import { JOURNAL } from "./layout.js";
import { linesOf } from "./lines.js";
import { Readers } from "./read-ahead.js";
import type { CaseRecord, RunRecord } from "./records.js";

const [MISSING, FAILED, DONE, NOT_PLANNED] = [0, 1, 2, 3];

const noLines = (): Record<"files" | "offsets" | "lengths", number[]> => ({ files: [], offsets: [], lengths: [] });

/** Knows where the record of each run of a plan is, and holds none of them itself. */
export class JournalIndex {
  /** Of the last run that was a shard. */
  shardCount: number | undefined;
  private readonly width: number;
  /** By run: what is known of it, the line that holds it, and its place among that line's runs. */
  private readonly state: Uint8Array;
  private readonly lineOf: Uint32Array;
  private readonly placeOf: Uint32Array;
  /** By line in use: its file, and where it lies in that. */
  private lines = noLines();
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
    this.placeOf = new Uint32Array(this.state.length);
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
      for (const line of linesOf(entry.path, entry.scanned)) {
        const end = entry.scanned + line.length;
        const body = checkedBody(line);
        if (body) this.note(body, file, end - body.length, tests);
        entry.scanned = end + 1;
      }
    });
  }

  /** The policies of a unit that have no record, or that failed: the cause may have passed. */
  policiesToRun(unit: number): number[] {
    const policies: number[] = [];
    for (let policy = 0; policy < this.width; policy++) {
      if (this.state[unit * this.width + policy] < DONE) policies.push(policy);
    }
    return policies;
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
    const readers = new Readers();
    try {
      for (let unit = 0; unit < this.plan.units; unit++) yield this.recordOf(unit, readers);
    } finally {
      readers.close();
    }
  }

  /** A unit's runs are mostly in one line, but a policy that was added or run again has another. */
  private recordOf(unit: number, readers: Readers): { facts: CaseRecord; runs: RunRecord[] } {
    const runs: RunRecord[] = [];
    let line = -1;
    let found: LineRecords | undefined;
    for (let policy = 0; policy < this.width; policy++) {
      const run = unit * this.width + policy;
      if (this.state[run] === MISSING || this.state[run] === NOT_PLANNED) continue;
      if (this.lineOf[run] !== line) {
        line = this.lineOf[run];
        found = this.read(line, readers);
      }
      runs[policy] = found!.runs[this.placeOf[run]];
    }
    return { facts: found?.facts as CaseRecord, runs };
  }

  private read(line: number, readers: Readers): LineRecords {
    const { files, offsets, lengths } = this.lines;
    return decodeRecords(readers.of(this.files[files[line]].path).text(offsets[line], lengths[line]));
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
    this.files = [];
    this.lines = noLines();
    state.fill(MISSING);
    for (const setting of plan.settings.filter(({ fixedSeed }) => fixedSeed)) {
      for (let offset = 0; offset < setting.replicates * setting.processors.length; offset++) {
        const unit = { setting, replicate: (offset % setting.replicates) + 1 };
        for (let policy = 0; policy < width; policy++) {
          if (!hasRun(plan, unit, policy)) state[(setting.firstUnit + offset) * width + policy] = NOT_PLANNED;
        }
      }
    }
  }

  private note(body: Buffer, file: number, offset: number, discards?: readonly DiscardTest[]): void {
    const { setting, processors, replicate, policies } = decodeHead(body);
    const unit = this.findUnit(setting, processors, replicate);
    if (unit === undefined) return;
    const { files, offsets, lengths } = this.lines;
    const line = files.length;
    files.push(file);
    offsets.push(offset);
    lengths.push(body.length);
    for (const [place, { signature, hasFailed }] of policies.entries()) {
      const policy = this.policies.get(signature);
      if (policy === undefined) continue;
      const run = unit * this.width + policy;
      const state = hasFailed ? FAILED : DONE;
      if (state < this.state[run]) continue;
      if (discards?.some((test) => test(unitKey(unitAt(this.plan, unit)), signature))) continue;
      this.state[run] = state;
      this.lineOf[run] = line;
      this.placeOf[run] = place;
    }
  }
}

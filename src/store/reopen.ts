// Turns finished rows back into a journal, from which a grown study takes what still fits.
import { createReadStream } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parse } from "csv-parse";
import { parse as parseText } from "csv-parse/sync";
import { AtomicFile } from "../formats/text/atomic.js";
import { unitAt, type Plan } from "../scenario/plan.js";
import { checkedBody, encodeRecord, journalPaths, linesOf, newJournalPath } from "./journal.js";
import { JOURNAL, namesIn, RUNS, TIMINGS } from "./layout.js";
import { parseRecords, type UnitRecord } from "./records.js";
import { runColumns, TIMING_COLUMNS } from "./rows.js";

type Row = Record<string, string>;

async function writeJournal(dir: string, fill: (file: AtomicFile) => Promise<void> | void): Promise<void> {
  const file = new AtomicFile(newJournalPath(dir, "kept"));
  try {
    await fill(file);
    file.commit();
  } finally {
    file.discard();
  }
}

function toRecord(rows: readonly Row[], timings: readonly (Row | undefined)[]): UnitRecord {
  const parsed = rows.map((row, index) => parseRecords(row, timings[index]));
  return { facts: parsed[0][0], runs: parsed.map(([, run]) => run) };
}

/** The files must be as we wrote them for `plan`, so that a row's place tells which run it is. */
export function reopenResults(dir: string, plan: Plan, hasTimings: boolean): Promise<void> {
  const open = (name: string): AsyncIterableIterator<Row> => {
    const rows = createReadStream(join(dir, name)).pipe(parse({ columns: true }));
    return rows[Symbol.asyncIterator]();
  };
  return writeJournal(dir, async (file) => {
    const timingRows = hasTimings ? open(TIMINGS) : undefined;
    let [unit, rows, timings] = [0, [] as Row[], [] as (Row | undefined)[]];
    for await (const row of open(RUNS)) {
      timings.push((await timingRows?.next())?.value);
      if (rows.push(row) < plan.signatures.length) continue;
      file.write(encodeRecord(plan, unitAt(plan, unit++), toRecord(rows, timings)));
      [rows, timings] = [[], []];
    }
    await timingRows?.return?.();
  });
}

/** Format version 1 kept a journal in a folder named by the study's fingerprint. */
export function format1Journals(dir: string): string[] {
  const folders = namesIn(join(dir, JOURNAL)).filter((name) => /^[0-9a-f]{16}$/.test(name));
  return folders.flatMap((name) => journalPaths(join(dir, JOURNAL, name)));
}

/** Its lines are `<checksum> <ok|no> <unit> <JSON>`, with the rows as CSV. They stay until the results are in place. */
export function reopenFormat1Journals(dir: string, plan: Plan): Promise<void> {
  return writeJournal(dir, (file) => {
    for (const path of format1Journals(dir)) {
      for (const [line] of linesOf(path)) {
        const body = checkedBody(line, basename(dirname(path)))?.toString();
        if (!body) continue;
        const { unit, runs, timings } = JSON.parse(body.slice(body.indexOf("{"))) as {
          unit: number;
          runs: string;
          timings: string;
        };
        const record = toRecord(
          parseText(runs, { columns: runColumns(plan) }),
          parseText(timings, { columns: TIMING_COLUMNS }),
        );
        file.write(encodeRecord(plan, unitAt(plan, unit), record));
      }
    }
  });
}

// A file beside the scenario that says, for each output, what it was made from and what was written.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { writeAtomically } from "../../system/atomic.js";

const LEDGER = ".allot-outputs.json";

export interface Entry {
  /** A hash of all that the output was made from. */
  readonly from: string;
  /** Of its content. */
  readonly hash: string;
}

export class Ledger {
  private readonly path: string;
  private readonly entries: Record<string, Entry | undefined>;

  constructor(private readonly baseDir: string) {
    this.path = join(baseDir, LEDGER);
    this.entries = readEntries(this.path);
  }

  entryOf(output: string): Entry | undefined {
    return this.entries[this.keyOf(output)];
  }

  record(output: string, entry: Entry): void {
    this.entries[this.keyOf(output)] = entry;
    writeAtomically(this.path, `${JSON.stringify(this.entries, null, 2)}\n`);
  }

  private keyOf(output: string): string {
    return relative(this.baseDir, output).replaceAll("\\", "/");
  }
}

/** Without a ledger nothing is replaced, so one that cannot be read is as good as none. */
function readEntries(path: string): Record<string, Entry | undefined> {
  try {
    return { ...JSON.parse(readFileSync(path, "utf8")) };
  } catch {
    return {};
  }
}

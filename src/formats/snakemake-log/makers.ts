// Which job made a file.
import { SEPARATOR } from "./fields.js";
import type { LoggedJob } from "./log.js";

/** A path with more commas than this is matched by its parts. */
const MOST_PARTS = 4;

/** Marks a name that several jobs have among their outputs. */
const SHARED = -1;

export interface Source {
  /** The maker's place in the list of jobs. */
  readonly maker: number;
  /** It hands the file over as a pipe or a service, while both jobs run. */
  readonly isStream: boolean;
}

/**
 * The log does not tell a comma in a path from one between two paths. But no two jobs make the same file, so a part
 * that several jobs have is a piece of a longer path, and runs of parts are compared too.
 */
export class Makers {
  private readonly byName = new Map<string, number>();
  private readonly longestRun: number;

  constructor(private readonly jobs: readonly LoggedJob[]) {
    this.enterRunsOf(1);
    this.longestRun = new Set(this.byName.values()).has(SHARED) ? MOST_PARTS : 1;
    for (let length = 2; length <= this.longestRun; length++) this.enterRunsOf(length);
  }

  /** Where the inputs come from, and whether all of them are accounted for. */
  sourcesOf(inputs: readonly string[]): { sources: Source[]; areAllKnown: boolean } {
    const sources: Source[] = [];
    let areAllKnown = true;
    for (let at = 0; at < inputs.length;) {
      const found = this.sourceAt(inputs, at);
      if (found) sources.push(found.source);
      else areAllKnown = false;
      at += found?.length ?? 1;
    }
    return { sources, areAllKnown };
  }

  private sourceAt(parts: readonly string[], at: number): { source: Source; length: number } | undefined {
    for (let length = 1; length <= this.longestRun && at + length <= parts.length; length++) {
      const maker = this.makerOf(parts.slice(at, at + length).join(SEPARATOR));
      if (maker === undefined) continue;
      return { source: { maker, isStream: this.jobs[maker].streams.includes(parts[at + length - 1]) }, length };
    }
    return undefined;
  }

  /** A job whose output is a folder also makes all that is in it. */
  private makerOf(path: string): number | undefined {
    for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
      const maker = this.byName.get(path.slice(0, end));
      if (maker !== undefined) return maker === SHARED ? undefined : maker;
    }
    return undefined;
  }

  private enterRunsOf(length: number): void {
    for (const [job, { outputs = [] }] of this.jobs.entries()) {
      for (let at = 0; at + length <= outputs.length; at++) {
        const name = outputs.slice(at, at + length).join(SEPARATOR);
        this.byName.set(name, (this.byName.get(name) ?? job) === job ? job : SHARED);
      }
    }
  }
}

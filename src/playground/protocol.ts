// What the page asks of the sandbox, and what comes back. All of it is plain data. Tasks are numbered from 0.
import type { ViewedSchedule, ViewerData } from "../report/viewer/browser/data.js";
import type { GraphPicture, Step } from "./pictures.js";
import type { InstanceFile, Setup } from "./setup.js";

/** A validated run on the case that the page shows. */
export interface Result {
  readonly policy: string;
  /** These five are as in runs.csv. A search for the optimum that has given up is "not proven". */
  readonly status: "ok" | "not proven";
  readonly makespan: number;
  readonly ratio: number;
  readonly guarantee: number | null;
  readonly utilization: number;
  readonly schedule: ViewedSchedule;
  readonly steps: readonly Step[];
  /** What the user's code has written to its console. */
  readonly logs?: readonly string[];
}

/** Why a policy has no result. */
export interface Fault {
  readonly kind: "syntax" | "exception" | "illegal" | "declined" | "stopped";
  /** In plain words, without the place. */
  readonly message: string;
  /** The place in the user's code, from 1. */
  readonly line?: number;
  readonly column?: number;
  /** The run so far, if it had begun. The last is the event at which it went wrong. */
  readonly steps?: readonly Step[];
  readonly logs?: readonly string[];
}

/** The case that a setup chooses, with all that does not depend on a policy. */
export interface OpenedCase {
  /** Its name in runs.csv. */
  readonly instance: string;
  readonly tasks: number;
  readonly edges: number;
  /** As in runs.csv. */
  readonly lowerBound: number;
  /** It has no schedules. */
  readonly viewer: ViewerData;
  readonly graph: GraphPicture;
  readonly warnings: readonly string[];
}

/** The rows of a study. */
export interface StudyRows {
  /** The name of the user's policy in them. */
  readonly policy: string;
  /** What `allot run` writes as runs.csv. */
  readonly csv: string;
  readonly warnings: readonly string[];
}

export interface TextTable {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** What a study's rows say. */
export interface StudyAnswer {
  /** What `allot plot` writes, and its caption. */
  readonly svg: string;
  readonly caption: string;
  /** For each rival, what `allot compare` says of the user's policy against it. */
  readonly verdicts: readonly { readonly rival: string; readonly verdict: string; readonly sentence: string }[];
  readonly comparison: TextTable;
  readonly notes: readonly string[];
}

/** The end of a search for the worst case. */
export interface Find {
  /** What `allot search` writes. */
  readonly file: InstanceFile;
  /** Its ratio. Absent if the search has ended at an instance on which the policy fails. */
  readonly ratio?: number;
}

/** Only a job with `code` runs any of the user's. */
export interface Jobs {
  /** Checks a file that the user has given, and says what machine it states. A setup takes the file that comes back. */
  read: { input: { file: InstanceFile }; output: { file: InstanceFile; processors?: number } };
  open: { input: { setup: Setup }; output: OpenedCase };
  rival: { input: { setup: Setup; policy: string }; output: Result | Fault };
  own: { input: { setup: Setup; code: string }; output: Result | Fault };
  study: { input: { setup: Setup; code: string }; output: StudyRows | Fault };
  judge: { input: { setup: Setup; rows: StudyRows }; output: StudyAnswer };
  search: { input: { setup: Setup; code: string }; output: Find | Fault };
}

export type Progress = (done: number, total: number) => void;

export function isFault(outcome: object): outcome is Fault {
  return "kind" in outcome;
}

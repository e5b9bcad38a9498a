import type { Warn } from "../../base/errors.js";
import type { StoredStudy } from "../../store/stored-study.js";

export interface Rendered {
  readonly content: string | Uint8Array;
  /** What the caption of a figure has to say. A table holds its own notes. */
  readonly caption?: string;
}

/** A figure or a table that a scenario asks for. */
export interface Output {
  /** All that it depends on, apart from the study and Allot. */
  readonly options: object;
  /** Throws if it could not be made of a study with these columns, values and policies. */
  check(blank: StoredStudy): void;
  render(dir: string, warn: Warn): Promise<Rendered> | Rendered;
}

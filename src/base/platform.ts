// All that the core needs from where it runs. Under Node, package.json resolves "#platform" to system/node-platform.ts,
// and anywhere else to portable-platform.ts.
import type { Highs } from "highs";
import type * as Jsonc from "jsonc-parser";
import type * as MathJs from "mathjs";
import type { Warn } from "./errors.js";

export type HashPart = string | Uint8Array | Int32Array | Float64Array;

export interface Platform {
  /** In hexadecimal, of the parts joined. Text counts as UTF-8. */
  sha256(parts: Iterable<HashPart>): string;
  /** Undefined if the bytes are not valid UTF-8. */
  utf8Text(bytes: Uint8Array): string | undefined;
  readonly warn: Warn;
  /** The last part of a path. Only Windows takes a backslash for a separator. */
  fileName(path: string): string;
  /** Absent from a bundle that has not asked for it. */
  loadJsonc?: () => Pick<typeof Jsonc, "visit" | "printParseErrorCode">;
  /** Absent from a bundle that has not asked for it. */
  loadMathJs?: () => typeof MathJs;
  /** Absent from a bundle that has not asked for it. */
  loadHighs?: () => Promise<Highs>;
}

import { platform } from "#platform";
import type { HashPart } from "./platform.js";

export function sha256(data: HashPart): string {
  return platform.sha256([data]);
}

/** Of the parts joined. */
export function sha256OfAll(parts: Iterable<HashPart>): string {
  return platform.sha256(parts);
}

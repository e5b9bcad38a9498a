import { readFileSync } from "node:fs";

/** A page's script or style, as the build has bundled it. */
export function bundled(name: string): string {
  // A browser reads CR LF as LF, and the script would then not match its hash.
  return readFileSync(new URL(`../../pages/${name}`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
}

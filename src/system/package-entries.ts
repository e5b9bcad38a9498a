import { fileURLToPath } from "node:url";

const pathOf = (file: string): string => fileURLToPath(new URL(`../${file}`, import.meta.url));

/** All that a user's code can import, as the `exports` of package.json have it, with the files of this very copy. */
export function packageEntries(): Record<string, string> {
  return {
    "allot-sim": pathOf("index.js"),
    "allot-sim/core": pathOf("core.js"),
    "allot-sim/core/formulas": pathOf("library/formulas.js"),
    "allot-sim/core/highs": pathOf("library/highs.js"),
  };
}

// allot-sim/core/formulas. Importing it is what brings mathjs into a bundle.
import * as mathjs from "mathjs/number";
import { platform } from "#platform";

/** Lets laws be formulas outside Node. Under Node they always can be, and this changes nothing. */
export function enableFormulas(): void {
  platform.loadMathJs ??= () => mathjs;
}

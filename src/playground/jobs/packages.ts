// The packages that Node loads at their first use. Outside Node that can only be done ahead of it.
import { platform } from "#platform";

/** mathjs takes longer to start than most cases take to run, so it waits for JSON that may hold a formula. */
export async function loadFormulasFor(json: unknown): Promise<void> {
  if (platform.loadMathJs || !JSON.stringify(json ?? null).includes('"formula"')) return;
  const { enableFormulas } = await import("../../library/formulas.js");
  enableFormulas();
}

/** It says where broken JSON is broken. */
export async function loadJsonc(): Promise<void> {
  if (platform.loadJsonc) return;
  const { visit, printParseErrorCode } = await import("jsonc-parser");
  platform.loadJsonc = () => ({ visit, printParseErrorCode });
}

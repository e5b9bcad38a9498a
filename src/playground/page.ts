// The playground: one HTML file that holds its script, its sandbox and what it first shows.
import { sha256 } from "../base/hash.js";
import { bundled } from "../report/page/bundled.js";
import { dataScript, offlinePage } from "../report/page/html.js";
import { catalogue } from "./catalogue.js";
import { DEFAULT_CHOICES, type Choices } from "./choices.js";
import { EXAMPLES } from "./examples.js";
import type { PageData } from "./page-data.js";
import { sandboxParts } from "./worker/html.js";

export function playgroundPage(given: Partial<Choices> = {}, code = EXAMPLES[0].code): string {
  const opening = { ...DEFAULT_CHOICES, ...given };
  const data: PageData = {
    catalogue: catalogue(),
    opening,
    openingId: sha256(JSON.stringify(opening)),
    code,
    codeId: sha256(code),
  };
  const sandbox = sandboxParts();
  const body = `<noscript><p>The playground runs its simulations in your browser, so it needs JavaScript.</p></noscript>
${dataScript("page-data", data)}
${sandbox.html}`;
  return offlinePage("Allot playground", bundled("playground.css"), body, bundled("playground.mjs"), sandbox.csp);
}

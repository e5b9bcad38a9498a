// What a page is told when it is written.
import type { Choices } from "./choices.js";
import type { Catalogue } from "./offers.js";

export interface PageData {
  readonly catalogue: Catalogue;
  /** What the page first shows. */
  readonly opening: Choices;
  /** A hash of that. It tells a page that was written anew from the one whose choices the browser has kept. */
  readonly openingId: string;
  /** What the editor first holds, and its hash, which does the same for the code that the browser has kept. */
  readonly code: string;
  readonly codeId: string;
}

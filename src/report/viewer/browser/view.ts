import type { State } from "./state.js";

/** What the parts of a viewer know of it. They outlive each state, and so their listeners keep none. */
export interface View {
  readonly isCompact: boolean;
  /** Acts on the present state, if there is one, and shows the result. */
  change(act: (state: State) => void): void;
}

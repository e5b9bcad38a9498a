/** The page's search is that of `allot search` with these as --steps and --restarts. It takes a few seconds. */
export const SEARCH_EFFORT = { steps: 10_000, restarts: 16 };

// The library: all of allot-sim/core, and what needs Node. Everything exported here keeps working in later releases.
export * from "./core.js";
export { advise, type Advice, type AdviceOptions, type RuleAdvice } from "./advice/advise.js";
export type { SearchOptions } from "./analysis/search/search.js";
export type { ReadOptions } from "./formats/read-instance.js";
export { readInstance } from "./library/node/read.js";
export { search, type Find } from "./library/node/search.js";
export { compare, table, type CompareOptions, type ComparisonRow } from "./report/library.js";
export type { TableOptions } from "./report/tables/study-table.js";
export { runStudy, type StudyOptions, type StudyResult } from "./study/run-study.js";
export type { SummaryRow } from "./store/summary.js";

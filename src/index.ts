// The library. Everything exported here keeps working in later releases.
export { advise, type Advice, type AdviceOptions, type RuleAdvice } from "./advice/advise.js";
export type { LowerBound } from "./allotment/bound.js";
export type { TightBound } from "./allotment/tight/bound.js";
export type { Certificate } from "./allotment/certificate.js";
export type { SolveOptions, SolverName } from "./allotment/solve.js";
export type { CheckResult } from "./analysis/check/check.js";
export type { SearchOptions } from "./analysis/search/search.js";
export type { Start } from "./engine/scheduler.js";
export type { ReadOptions } from "./formats/read-instance.js";
export { CheckError, InputError, NotApplicable } from "./base/errors.js";
export {
  check,
  createInstance,
  generate,
  listSchedule,
  lowerBound,
  readInstance,
  search,
  simulate,
  tightBound,
  type Find,
} from "./library/instances.js";
export type { CreateOptions, InstanceJson } from "./model/json/instance.js";
export type { LimitsJson, SizesJson } from "./model/json/limits.js";
export type { InstanceView as Instance } from "./model/view/instance-view.js";
export type { LawJson } from "./model/speedup/laws.js";
export type { SchedulingEvent, UsersScheduler as Scheduler } from "./scheduling/boundary.js";
export type { Priority } from "./scheduling/list.js";
export type { PlanningTools, Policy } from "./scheduling/policy.js";
export { createPolicy } from "./policies/registry.js";
export type { ScheduledTask, SimulationResult } from "./policies/simulate.js";
export { compare, table, type CompareOptions, type ComparisonRow } from "./report/library.js";
export type { TableOptions } from "./report/tables/study-table.js";
export type { GenerateOptions } from "./workloads/generate.js";
export { runStudy, type StudyOptions, type StudyResult } from "./study/run-study.js";
export type { SummaryRow } from "./store/summary.js";

// The library. Everything exported here keeps working in later releases.
export { lowerBound, type LowerBound } from "./allotment/bound.js";
export type { Certificate } from "./allotment/certificate.js";
export type { SolveOptions, SolverName } from "./allotment/solve.js";
export type { Scheduler, SchedulingEvent, Start } from "./engine/policy.js";
export { readInstance, type ReadOptions } from "./formats/read-instance.js";
export { CheckError, InputError } from "./model/errors.js";
export { createInstance, type CreateOptions, type InstanceJson } from "./model/instance-json.js";
export type { Instance } from "./model/instance.js";
export type { LawJson } from "./model/laws.js";
export { listSchedule, type Priority } from "./scheduling/list.js";
export type { PlanningTools, Policy } from "./scheduling/policy.js";
export { createPolicy } from "./policies/registry.js";
export { simulate, type ScheduledTask, type SimulationResult } from "./policies/simulate.js";
export { generate, type GenerateOptions } from "./scenario/generate.js";
export { runStudy, type StudyOptions, type StudyResult } from "./study/run-study.js";
export type { SummaryRow } from "./store/summary.js";

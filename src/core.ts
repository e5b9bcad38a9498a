// allot-sim/core: the part of the library that runs without Node. Everything exported here keeps working in later releases.
export type { LowerBound } from "./allotment/bound.js";
export type { Certificate } from "./allotment/certificate.js";
export type { SolveOptions, SolverName } from "./allotment/solve.js";
export type { TightBound } from "./allotment/tight/bound.js";
export type { CheckResult } from "./analysis/check/check.js";
export { CheckError, InputError, NotApplicable, type Warn } from "./base/errors.js";
export type { Start } from "./engine/scheduler.js";
export {
  check,
  createInstance,
  generate,
  listSchedule,
  lowerBound,
  simulate,
  tightBound,
  type BoundOptions,
  type SimulateOptions,
} from "./library/instances.js";
export type { NoiseOptions } from "./library/real-times.js";
export { startSimulation, type Simulation, type SimulationOptions } from "./library/simulation.js";
export type { Allotment } from "./model/instance.js";
export type { CreateOptions, InstanceJson } from "./model/json/instance.js";
export type { LimitsJson, SizesJson } from "./model/json/limits.js";
export type { LawJson } from "./model/speedup/laws.js";
export type { InstanceView as Instance } from "./model/view/instance-view.js";
export { createPolicy } from "./policies/registry.js";
export type { ScheduledTask, SimulationResult } from "./policies/simulate.js";
export type { OurScheduler, PassedEvent, SchedulingEvent, UsersScheduler as Scheduler } from "./scheduling/boundary.js";
export type { Knowledge } from "./scheduling/knowledge.js";
export type { OurPolicy, PlanningTools, Policy } from "./scheduling/policy.js";
export type { Priority } from "./scheduling/priority.js";
export type { GivenAttempt, GivenRetriedTask, GivenTask, GivenTasks } from "./scheduling/timetable/given.js";
export type { Distribution } from "./workloads/distribution.js";
export type { GenerateOptions } from "./workloads/generate.js";
export type { LawDraw } from "./workloads/law-spec.js";

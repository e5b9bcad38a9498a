// allot-sim/core: the part of the library that runs without Node. Everything exported here keeps working in later releases.
export type { LowerBound } from "./allotment/bound.js";
export type { Certificate, FlowCertificate } from "./allotment/certificate.js";
export type { ProgramShape } from "./allotment/program.js";
export type { SolveOptions, SolverName } from "./allotment/solve.js";
export type { TightBound } from "./allotment/tight/bound.js";
export type { AreaFlow, TightCertificate } from "./allotment/tight/certificate.js";
export type { CheckResult } from "./analysis/check/check.js";
export { CheckError, InputError, NotApplicable, type Warn } from "./base/errors.js";
export type { Fields } from "./base/fields.js";
export type { Random } from "./base/random.js";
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
  type CreateOptions,
  type GivenResult,
  type SimulateOptions,
} from "./library/instances.js";
export type { MachineLimits } from "./library/machine-limits.js";
export { createPolicy } from "./library/policies.js";
export type { NoiseOptions } from "./library/real-times.js";
export { startSimulation, type Simulation, type SimulationOptions } from "./library/simulation.js";
export type * from "./library/types/checked.js";
export type * from "./library/types/generate.js";
export type * from "./library/types/graphs.js";
export type * from "./library/types/instance.js";
export type * from "./library/types/laws.js";
export type * from "./library/types/policies.js";
export type * from "./library/types/tasks.js";
export type * from "./library/types/values.js";
export type { Allotment } from "./model/instance.js";
export type { JsonObject, JsonValue } from "./model/json/data.js";
export type { InstanceJson, TaskJson } from "./model/json/instance.js";
export type { DemandJson, LimitsJson, MemoryAmount, SizesJson } from "./model/json/limits.js";
export type { ByResource } from "./model/json/stated-limits.js";
export type { SizeRule } from "./model/size-rule.js";
export type { LawJson } from "./model/speedup/laws.js";
export type { Between } from "./model/speedup/measured.js";
export type { AdjacencyView, GraphView } from "./model/view/graph-view.js";
export type { InstanceView as Instance } from "./model/view/instance-view.js";
export type { NumberList } from "./model/view/number-list.js";
export type { ScheduledTask, Segment, SimulationResult } from "./policies/simulate.js";
export type { OurScheduler, PassedEvent, SchedulingEvent, UsersScheduler as Scheduler } from "./scheduling/boundary.js";
export type { Knowledge } from "./scheduling/knowledge.js";
export type { OurPolicy, PlanningTools, Policy } from "./scheduling/policy.js";
export type { Priority } from "./scheduling/priority.js";
export type { GivenAttempt, GivenRetriedTask, GivenTask, GivenTasks } from "./scheduling/timetable/given.js";
export type { Distribution } from "./workloads/distribution.js";
export type { GenerateOptions, KindOptions } from "./workloads/generate.js";
export type { LawDraw } from "./workloads/law-spec.js";

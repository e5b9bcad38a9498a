// Whether a report has the shape that the page counts on. The user's code shares its worker with our own, and may have
// changed what that builds its reports with.
import { isObject, type Fields } from "../../base/fields.js";
import type { ViewedResource, ViewedSchedule } from "../../report/viewer/browser/data.js";
import type { Stretch } from "../policy/watch.js";
import type { Fault, Find, Result } from "../protocol.js";
import { MOST, type InstanceFile } from "../setup.js";
import type { Reports, WorkerJobs } from "./messages.js";

type Shape = (value: unknown) => boolean;

const MOST_ITEMS = 500_000;
const LONGEST_TEXT = 5000;

const number: Shape = (value) => typeof value === "number" && Number.isFinite(value);
const nothing: Shape = (value) => value === undefined || value === null;
const flag: Shape = (value) => typeof value === "boolean";
const isFilled: Shape = (value) => Array.isArray(value) && value.length > 0;
const longText: Shape = (value) => typeof value === "string";
const text: Shape = (value) => typeof value === "string" && value.length <= LONGEST_TEXT;
const count = countUpTo(Number.MAX_SAFE_INTEGER);

function countUpTo(most: number): Shape {
  return (value) => typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= most;
}

function matching(pattern: RegExp): Shape {
  return (value) => text(value) && pattern.test(value as string);
}

function either(...shapes: Shape[]): Shape {
  return (value) => shapes.some((shape) => shape(value));
}

function optional(shape: Shape): Shape {
  return (value) => value === undefined || shape(value);
}

function listOf(item: Shape, most = MOST_ITEMS): Shape {
  return (value) => Array.isArray(value) && value.length <= most && value.every(item);
}

/** The compiler asks for a shape for each key of the type. No other key passes. */
function record<Type>(shapes: Record<keyof Type, Shape>): Shape {
  const entries = Object.entries<Shape>(shapes);
  return (value) =>
    isObject(value) &&
    Object.keys(value).every((key) => Object.hasOwn(shapes, key)) &&
    entries.every(([key, shape]) => shape(value[key]));
}

/** The stepper mends the rest of a step, by checkedSteps(). */
const step: Shape = (value) => isObject(value) && number(value.time);
const steps = listOf(step);

const profile = listOf((value) => listOf(number)(value) && (value as number[]).length === 3);

/** Each four numbers are two times and two processors. */
const boxes: Shape = (value) =>
  listOf(number)(value) &&
  (value as number[]).length % 4 === 0 &&
  (value as number[]).every((each, index) => index % 4 < 2 || countUpTo(MOST.processors)(each));

const resource = record<ViewedResource>({ name: text, isLimited: flag, most: number, mostText: text, use: profile });

const scheduleFields = record<ViewedSchedule>({
  policy: text,
  colour: matching(/^#[0-9a-f]{6}$/i),
  remark: optional(text),
  makespan: number,
  start: listOf(number),
  finish: listOf(number),
  sizes: listOf(count),
  pieces: (value) => isObject(value) && Object.values(value).every((list) => profile(list) && isFilled(list)),
  boxes: listOf(boxes),
  chain: listOf(count),
  load: profile,
  resources: optional(listOf(resource, 20)),
});

function schedule(value: unknown): boolean {
  if (!scheduleFields(value)) return false;
  const { start, finish, sizes, boxes, chain } = value as ViewedSchedule;
  const attempts = start.length;
  return [finish, sizes, boxes].every(({ length }) => length === attempts) && chain.every((each) => each < attempts);
}

/** The page gathers the logs itself. */
type Sent<Output> = Omit<Output, "logs">;

const result = record<Sent<Result>>({
  policy: text,
  status: matching(/^(ok|not proven)$/),
  makespan: number,
  ratio: number,
  guarantee: either(number, nothing),
  utilization: number,
  schedule,
  steps,
});

const fault = record<Sent<Fault>>({
  kind: matching(/^(syntax|exception|illegal|declined|stopped)$/),
  message: text,
  line: optional(count),
  column: optional(count),
  steps: optional(steps),
});

const file = record<Pick<InstanceFile, "name" | "text">>({ name: matching(/^[\w-]+\.json$/), text: longText });
const find = record<Sent<Find>>({ file, ratio: optional(number) });

const figure = either(number, nothing);

/** These two are as in store/records.ts. The page runs no metrics. */
const moreFigures = record<Fields>({
  hasDrawn: optional(flag),
  meanFlowTime: figure,
  maxFlowTime: figure,
  resizes: figure,
  failures: figure,
  optimum: figure,
});

const run = record<Fields>({
  status: matching(/^(ok|not proven|not applicable)$/),
  makespan: figure,
  ratio: figure,
  guarantee: figure,
  work: figure,
  utilization: figure,
  note: text,
  seconds: figure,
  lpSeconds: figure,
  more: either(moreFigures, nothing),
});

const ownRuns = record<Fields>({ policy: text, runs: listOf(run), warnings: listOf(text, 1000) });

/** Of the jobs that run the user's code. */
const OUTPUTS: Partial<Record<keyof WorkerJobs, Shape>> = { own: result, ownRuns, search: find };

const REPORTS: Record<Exclude<keyof Reports, "answer" | "interim">, Shape> = {
  progress: record<Reports["progress"]>({ done: number, total: number }),
  enter: record<Stretch>({ tasks: countUpTo(MOST.tasks), place: optional(text) }),
  leave: nothing,
  beat: nothing,
  steps: record<Reports["steps"]>({ from: count, steps: listOf(step, 2) }),
  log: text,
  error: text,
};

export function isWellFormed(job: keyof WorkerJobs, kind: keyof Reports, content: unknown): boolean {
  if (kind !== "answer" && kind !== "interim") return REPORTS[kind](content);
  return OUTPUTS[job]!(content) || (kind === "answer" && fault(content));
}

// Says in plain words what there was to decide at an event, and what was decided.
import { countText, plural } from "../base/errors.js";
import { instantText } from "../report/text/instants.js";
import { momentAt, type Moment } from "./moment.js";
import type { Choice, Step, TaskStatus } from "./pictures.js";

/** A run that can be stepped through. Its places are its steps, and then its end if it has a makespan. */
export interface SteppedRun {
  readonly policy: string;
  readonly steps: readonly Step[];
  /** On the user's clock. Absent if the run went wrong. */
  readonly makespan?: number;
}

/** A task's name, if there is a task, and the text that follows it. */
export interface Item {
  readonly task?: number;
  readonly text?: string;
}

/** The lead, the items with commas between them, and the tail. */
export interface Sentence {
  readonly lead?: string;
  readonly items?: readonly Item[];
  readonly tail?: string;
}

export interface Fact {
  readonly heading: string;
  readonly sentences: readonly Sentence[];
  readonly isWrong?: boolean;
}

export interface Told {
  /** Such as "Event 7 of 29, time 12.4". */
  readonly title: string;
  readonly time: number;
  readonly facts: readonly Fact[];
  /** Absent where steps are missing. */
  readonly states?: readonly TaskStatus[];
}

interface Machine {
  readonly tasks: number;
  readonly processors: number;
}

const TIME_DIGITS = 4;
const UNKNOWN: readonly Sentence[] = [{ lead: "Not known, since earlier events were not kept." }];

export function countPlaces({ steps, makespan }: SteppedRun): number {
  return steps.length + (makespan === undefined ? 0 : 1);
}

export function countEvents({ steps }: SteppedRun): number {
  return steps.length + (steps.at(-1)?.omitted ?? 0);
}

export function tell(run: SteppedRun, place: number, machine: Machine): Told {
  if (place === run.steps.length) return tellEnd(run, machine);
  const step = run.steps[place];
  const moment = momentAt(run.steps, place, machine.tasks);
  const number = place + 1 + (step.omitted ?? 0);
  return {
    title: `Event ${number} of ${countEvents(run)}, time ${timeText(run, place, step.time)}`,
    time: step.time,
    states: moment?.states,
    facts: [
      { heading: "Just now", sentences: news(step, place) },
      { heading: "Running", sentences: moment ? running(moment) : UNKNOWN },
      { heading: "Ready", sentences: moment ? ready(moment, step) : UNKNOWN },
      { heading: "Free", sentences: [free(step, machine)] },
      {
        heading: "Chosen",
        sentences: [...decision(step, moment, machine), ...alarm(run, place)],
        isWrong: !step.isCarriedOut,
      },
    ],
  };
}

/** The policy is not asked at the end, so there is no step for it. */
function tellEnd(run: SteppedRun, { tasks, processors }: Machine): Told {
  const place = run.steps.length;
  const time = run.makespan!;
  const before = place > 0 ? momentAt(run.steps, place - 1, tasks)?.states : new Array<TaskStatus>(tasks).fill("ready");
  const last = before?.flatMap((status, task) => (status === "done" ? [] : [task])) ?? [];
  return {
    title: `The end, time ${timeText(run, place, time)}`,
    time,
    states: new Array<TaskStatus>(tasks).fill("done"),
    facts: [
      { heading: "Just now", sentences: [...naming(last, " finished."), { lead: "The run is over." }] },
      { heading: "Running", sentences: [{ lead: "Nothing." }] },
      { heading: "Ready", sentences: [{ lead: "Nothing." }] },
      { heading: "Free", sentences: [{ lead: `${countText(processors)} of ${plural(processors, "processor")}.` }] },
      { heading: "Chosen", sentences: [{ lead: "Nothing is left to choose." }] },
    ],
  };
}

/** It has the digits that tell the time from those of the places nearby. */
function timeText({ steps, makespan }: SteppedRun, place: number, time: number): string {
  const nearby = [place - 1, place, place + 1].map((each) => (each === steps.length ? makespan : steps[each]?.time));
  const gaps = nearby.map((other) => Math.abs((other ?? time) - time)).filter((gap) => gap > 0 && gap < Infinity);
  const text = instantText(time, gaps.length > 0 ? Math.min(...gaps) : 0, TIME_DIGITS);
  // Whole units are never rounded away.
  return Math.abs(Number(text) - time) > 0.5 ? String(Math.round(time)) : text;
}

function naming(tasks: readonly number[], tail: string): Sentence[] {
  return tasks.length > 0 ? [{ items: tasks.map((task) => ({ task })), tail }] : [];
}

function news({ finished, failed, ready, omitted }: Step, place: number): Sentence[] {
  const again = new Set(failed);
  const fresh = ready.filter((task) => !again.has(task));
  const sentences = [
    ...(place === 0 ? [{ lead: "The run begins." }] : []),
    ...naming(finished, " finished."),
    ...naming(failed, " failed, and must run again."),
    ...(place > 0 ? naming(fresh, " became ready.") : []),
  ];
  if (sentences.length === 0) sentences.push({ lead: "Nothing finished. The policy asked to be woken now." });
  if (omitted) sentences.push({ lead: `The ${plural(omitted, "event")} before this one could not be kept.` });
  return sentences;
}

function running({ holding }: Moment): Sentence[] {
  const busy = holding.filter(({ processors }) => processors > 0);
  const paused = holding.filter(({ processors }) => processors === 0).map(({ task }) => task);
  const items = busy.map(({ task, processors }) => ({ task, text: ` on ${processors}` }));
  return [
    items.length > 0 ? { items, tail: "." } : { lead: "Nothing." },
    ...naming(paused, paused.length === 1 ? " is paused." : " are paused."),
  ];
}

function ready(moment: Moment, step: Step): Sentence[] {
  if (moment.ready.length === 0) return [{ lead: "Nothing." }];
  const all = naming(moment.ready, ".");
  if (step.ready.length === moment.ready.length) return all;
  const lead =
    step.ready.length > 0 ? "Only what is new is in event.ready." : "Nothing is new, so event.ready is empty.";
  return [...all, { lead }];
}

function free(step: Step, { processors }: Machine): Sentence {
  const idle = { text: `${countText(step.free)} of ${plural(processors, "processor")}` };
  return { items: [idle, ...step.freeResources.map(({ name, text }) => ({ text: `${name} ${text}` }))], tail: "." };
}

function decision(step: Step, moment: Moment | undefined, { tasks }: Machine): Sentence[] {
  if (step.malformed !== undefined) {
    return [{ lead: `It returned ${step.malformed}, which is not a list of { task, processors }.` }];
  }
  if (!step.chosen) return [{ lead: "It gave no answer. The run went wrong here." }];
  const held = new Map(moment?.holding.map(({ task, processors }) => [task, processors]));
  const changes = step.chosen.filter(({ task, processors }) => {
    return !step.isCarriedOut || processors !== (held.get(task as number) ?? (moment && 0));
  });
  const firstSized = changes.findIndex(({ processors }) => processors !== 0);
  const items = changes.map((choice, index) => choiceItem(choice, held, tasks, index <= firstSized));
  const chosen = items.length > 0 ? { items, tail: "." } : { lead: "Nothing." };
  return step.isCarriedOut ? [chosen] : [chosen, { lead: "The run went wrong here." }];
}

/** Only the first size of a list says what its number counts. */
function choiceItem({ task, processors }: Choice, held: Map<number, number>, tasks: number, isFirst: boolean): Item {
  const unit = processors === 1 ? " processor" : " processors";
  const size = `${processors}${isFirst ? unit : ""}`;
  const isTask = typeof task === "number" && Number.isInteger(task) && task >= 0 && task < tasks;
  if (!isTask) return { text: `task ${task} on ${size}` };
  const before = held.get(task);
  if (before === undefined || before === processors) return { task, text: ` on ${size}` };
  if (processors === 0) return { task, text: " pauses" };
  return { task, text: before === 0 ? ` resumes on ${size}` : ` from ${before} to ${size}` };
}

function alarm(run: SteppedRun, place: number): Sentence[] {
  const { wakeAt } = run.steps[place];
  return wakeAt === undefined ? [] : [{ lead: `It asks to be woken at ${timeText(run, place, wakeAt)}.` }];
}

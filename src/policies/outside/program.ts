// A policy in any language, over lines of JSON. docs/writing-policies.md has the protocol.
import {
  asBoolean,
  asChoice,
  asList,
  asNumber,
  asObject,
  expected,
  fail,
  optional,
  type Fields,
  type Range,
} from "../../base/fields.js";
import type { Start } from "../../engine/scheduler.js";
import type { Instance } from "../../model/instance.js";
import { ANY_NUMBER } from "../../model/json/law.js";
import { sinceOrigin } from "../../model/origin.js";
import { instanceToPlanOn, type InstanceView } from "../../model/view/instance-view.js";
import { veilOf } from "../../model/view/veiled-view.js";
import { forUser, type UsersScheduler } from "../../scheduling/boundary.js";
import type { Knowledge } from "../../scheduling/knowledge.js";
import { listSchedule } from "../../scheduling/list.js";
import type { Policy } from "../../scheduling/policy.js";
import { PRIORITIES } from "../../scheduling/priority.js";
import { TimetableScheduler } from "../../scheduling/timetable/scheduler.js";
import { toTimetable } from "../../scheduling/timetable/timetable.js";
import { refuseViolations } from "../../scheduling/timetable/violations.js";
import { Conversation, type ProgramSetup } from "./conversation.js";
import { Messages } from "./messages.js";
import { Interview, refuseAsBlind } from "./questions.js";

/** A question is no answer, but is named with them to whoever gives neither. */
const ANSWERS = ["allotment", "schedule", "online", "ask"];

/** The program's answer to a plan. */
interface Plan {
  /** Absent if it wants events. */
  readonly scheduler?: UsersScheduler;
  readonly resizes: boolean;
  readonly guarantee: number | null;
}

export function programPolicy(name: string, setup: ProgramSetup, options: Fields): Policy {
  // A program states its guarantee with its plan, and the runner asks for it after the run.
  let last: { view: InstanceView; guarantee: number | null } | undefined;
  return {
    name,
    async plan(view, tools) {
      const veil = veilOf(view);
      const instance = veil?.instance ?? instanceToPlanOn(view);
      const knowledge = veil ? "ready" : "all";
      const messages = new Messages(instance, knowledge, setup);
      const message = messages.plan(options, tools);
      const conversation = new Conversation(setup, (1 << 20) + 400 * instance.size);
      const interview = new Interview(conversation, tools, knowledge);
      const plan = await interview.ask(message, (json) => readPlan(json, instance, knowledge));
      last = { view, guarantee: plan.guarantee };
      if (!plan.scheduler) return onlineScheduler(interview, messages, plan.resizes);
      conversation.end(true);
      return plan.scheduler;
    },
    guarantee: (view) => (last?.view === view ? last.guarantee : null),
  };
}

function readPlan(json: unknown, instance: Instance, knowledge: Knowledge): Plan {
  const fields = asObject(json, "", [...ANSWERS, "priority", "resizes", "guarantee"]);
  const resizes = asBoolean(fields.resizes ?? false, "resizes");
  const guarantee = (fields.guarantee ?? null) === null ? null : asNumber(fields.guarantee, "guarantee", { min: 1 });
  if (resizes && !("online" in fields)) fail("resizes", 'it goes with "online": true');
  const given = ANSWERS.filter((key) => key in fields);
  if (given.length !== 1) fail("", `give exactly one of ${ANSWERS.join(", ")}`);
  if ("online" in fields) {
    return fields.online === true ? { resizes, guarantee } : expected("online", "true", fields.online);
  }
  if (knowledge === "ready") refuseAsBlind(given[0]);
  const scheduler = "schedule" in fields ? readSchedule(fields, instance) : readAllotment(fields, instance);
  return { scheduler, resizes, guarantee };
}

function readSchedule(fields: Fields, instance: Instance): UsersScheduler {
  const entries = entriesOf(fields.schedule, "schedule").map((entry) => ({
    ...readStart(entry, instance),
    start: asNumber(entry.fields.start, `${entry.place}.start`, { min: 0 }),
  }));
  const moved = sinceOrigin(instance);
  const timetable = toTimetable(moved, entries);
  refuseViolations(moved, timetable);
  return forUser(new TimetableScheduler(moved, timetable), instance, moved.clock);
}

function readAllotment(fields: Fields, instance: Instance): UsersScheduler {
  const perTask = (key: string, range: Range): number[] => {
    const list = asList(fields[key], key);
    if (list.length !== instance.size) expected(key, `a number for each of the ${instance.size} tasks`, list);
    return list.map((value, task) => asNumber(value, `${key}[${task}]`, range));
  };
  const allotment = perTask("allotment", { min: 1, max: instance.processors, integer: true });
  const priority = optional(fields.priority ?? undefined, "priority", (value, place) =>
    typeof value === "string" ? asChoice(value, place, "priority", PRIORITIES) : perTask(place, ANY_NUMBER),
  );
  return forUser(listSchedule(instance, allotment, priority), instance);
}

function readStart({ fields, place }: { fields: Fields; place: string }, instance: Instance, least = 1): Start {
  return {
    task: asNumber(fields.task, `${place}.task`, { min: 0, max: instance.size - 1, integer: true }),
    processors: asNumber(fields.processors, `${place}.processors`, { min: least, integer: true }),
  };
}

function entriesOf(list: unknown, place: string): { fields: Fields; place: string }[] {
  return asList(list, place).map((entry, index) => ({
    fields: asObject(entry, `${place}[${index}]`),
    place: `${place}[${index}]`,
  }));
}

function onlineScheduler(interview: Interview, messages: Messages, resizes: boolean): UsersScheduler {
  const { instance } = messages;
  let wakeAt: number | undefined;
  const read = (json: unknown): Start[] => {
    const fields = asObject(json, "", ["start", "wakeAt"]);
    wakeAt = (fields.wakeAt ?? null) === null ? undefined : asNumber(fields.wakeAt, "wakeAt", { min: 0 });
    return entriesOf(fields.start, "start").map((entry) => readStart(entry, instance, resizes ? 0 : 1));
  };
  let starts: Start[] = [];
  return {
    resizes,
    wakeAt: () => wakeAt,
    async consult(event) {
      starts = await interview.ask(messages.event(event), read);
    },
    decide: () => starts,
    end: (isDone) => interview.conversation.end(isDone),
  };
}

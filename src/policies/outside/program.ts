// A policy in any language, over lines of JSON. docs/writing-policies.md has the protocol.
import { CheckError } from "../../base/errors.js";
import {
  asBoolean,
  asChoice,
  asList,
  asNumber,
  asObject,
  expected,
  fail,
  type Fields,
  type Range,
} from "../../base/fields.js";
import type { Start } from "../../engine/scheduler.js";
import type { Instance } from "../../model/instance.js";
import { ANY_NUMBER } from "../../model/json/law.js";
import { sinceOrigin } from "../../model/origin.js";
import { instanceToPlanOn } from "../../model/view/instance-view.js";
import { veilOf } from "../../model/view/veiled-view.js";
import { forUser, type UsersScheduler } from "../../scheduling/boundary.js";
import type { Knowledge } from "../../scheduling/knowledge.js";
import { listSchedule } from "../../scheduling/list.js";
import type { Policy } from "../../scheduling/policy.js";
import { TimetableScheduler } from "../../scheduling/timetable/scheduler.js";
import { toTimetable } from "../../scheduling/timetable/timetable.js";
import { refuseViolations } from "../../scheduling/timetable/violations.js";
import { Conversation, type ProgramSetup } from "./conversation.js";
import { Messages } from "./messages.js";

const MOST_QUESTIONS = 1000;
const QUESTIONS = ["fractionalDurations", "lowerBound"] as const;
const ANSWERS = ["allotment", "schedule", "online", "ask"];

export function programPolicy(name: string, setup: ProgramSetup, options: Fields): Policy {
  return {
    name,
    async plan(view, tools) {
      const veil = veilOf(view);
      const instance = veil?.instance ?? instanceToPlanOn(view);
      const messages = new Messages(instance, veil ? "ready" : "all");
      let message = messages.plan(options, tools.seed);
      const conversation = new Conversation(setup, (1 << 20) + 400 * instance.size);
      for (let asked = 0; asked < MOST_QUESTIONS; asked++) {
        const answer = await conversation.ask(message, (json) => readAnswer(json, instance, messages.knowledge));
        if (answer === "online" || answer === "resizes") {
          return onlineScheduler(conversation, messages, answer === "resizes");
        }
        if (typeof answer !== "string") {
          conversation.end(true);
          return answer;
        }
        const value =
          answer === "lowerBound" ? await tools.lowerBound() : Array.from(await tools.fractionalDurations());
        message = JSON.stringify({ type: "answer", value });
      }
      conversation.end(false);
      throw new CheckError(`it asked ${MOST_QUESTIONS} times, and never answered`);
    },
  };
}

function readAnswer(
  json: unknown,
  instance: Instance,
  knowledge: Knowledge,
): UsersScheduler | "online" | "resizes" | (typeof QUESTIONS)[number] {
  const fields = asObject(json, "", [...ANSWERS, "priority", "resizes"]);
  const resizes = asBoolean(fields.resizes ?? false, "resizes");
  if (resizes && !("online" in fields)) fail("resizes", 'it goes with "online": true');
  if (ANSWERS.filter((key) => key in fields).length !== 1) fail("", `give exactly one of ${ANSWERS.join(", ")}`);
  if (knowledge === "ready" && !("online" in fields)) {
    const given = ANSWERS.find((key) => key in fields)!;
    fail(given, 'that needs the whole graph, and the knowledge is "ready"; answer { "online": true }');
  }
  if ("ask" in fields) return asChoice(fields.ask, "ask", "question", QUESTIONS);
  if ("online" in fields) {
    return fields.online === true ? (resizes ? "resizes" : "online") : expected("online", "true", fields.online);
  }
  if ("schedule" in fields) {
    const entries = entriesOf(fields.schedule, "schedule").map((entry) => ({
      ...readStart(entry, instance),
      start: asNumber(entry.fields.start, `${entry.place}.start`, { min: 0 }),
    }));
    const moved = sinceOrigin(instance);
    const timetable = toTimetable(moved, entries);
    refuseViolations(moved, timetable);
    return forUser(new TimetableScheduler(moved, timetable), instance, moved.clock);
  }
  const perTask = (key: string, range: Range): number[] => {
    const list = asList(fields[key], key);
    if (list.length !== instance.size) expected(key, `a number for each of the ${instance.size} tasks`, list);
    return list.map((value, task) => asNumber(value, `${key}[${task}]`, range));
  };
  const allotment = perTask("allotment", { min: 1, max: instance.processors, integer: true });
  const priority = (fields.priority ?? null) === null ? undefined : perTask("priority", ANY_NUMBER);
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

function onlineScheduler(conversation: Conversation, messages: Messages, resizes: boolean): UsersScheduler {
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
      starts = await conversation.ask(messages.event(event), read);
    },
    decide: () => starts,
    end: (isDone) => conversation.end(isDone),
  };
}

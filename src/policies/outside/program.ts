// A policy in any language, over lines of JSON. docs/writing-policies.md has the protocol.
import { CheckError, plural } from "../../base/errors.js";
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
import { demandOn, MEMORY } from "../../model/json/stated-limits.js";
import { instanceToPlanOn } from "../../model/view/instance-view.js";
import { forUser, type UsersScheduler } from "../../scheduling/boundary.js";
import { listSchedule } from "../../scheduling/list.js";
import type { Policy } from "../../scheduling/policy.js";
import { TimetableScheduler } from "../../scheduling/timetable/scheduler.js";
import { toTimetable } from "../../scheduling/timetable/timetable.js";
import { refuseViolations } from "../../scheduling/timetable/violations.js";
import { Conversation, type ProgramSetup } from "./conversation.js";

/** Node cannot hold a line with many more. */
const MOST_TIMES = 20_000_000;
const MOST_QUESTIONS = 1000;
const QUESTIONS = ["fractionalDurations", "lowerBound"] as const;
const ANSWERS = ["allotment", "schedule", "online", "ask"];

export function programPolicy(name: string, setup: ProgramSetup, options: Fields): Policy {
  return {
    name,
    async plan(view, tools) {
      const instance = instanceToPlanOn(view);
      let message = planMessage(instance, options, tools.seed);
      const conversation = new Conversation(setup, (1 << 20) + 400 * instance.size);
      for (let asked = 0; asked < MOST_QUESTIONS; asked++) {
        const answer = await conversation.ask(message, (json) => readAnswer(json, instance));
        if (answer === "online" || answer === "resizes") {
          return onlineScheduler(conversation, instance, answer === "resizes");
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

function planMessage(instance: Instance, options: Fields, seed: string): string {
  const { processors, size, graph, kinds } = instance;
  if (size * processors > MOST_TIMES) {
    throw new CheckError(
      `${plural(size * processors, "time")} (tasks × processors) is past a program's limit of ${plural(MOST_TIMES, "time")}`,
    );
  }
  const tasks = instance.ids.map((id, task) => {
    const times: number[] = [];
    for (let l = 1; l <= processors; l++) times.push(instance.time(task, l));
    const sizes = instance.allowed?.[task]?.toArray();
    const memory =
      instance.limits?.memory?.[task] && times.map((_, index) => demandOn(instance.limits, task, index + 1, MEMORY));
    return {
      id,
      times,
      kind: kinds?.[task],
      label: instance.labels?.[task],
      sizes,
      release: instance.limits?.release?.[task],
      memory,
    };
  });
  return JSON.stringify({
    type: "plan",
    processors,
    ...instance.machine,
    tasks,
    edges: [...graph.edges()],
    options,
    seed,
  });
}

function readAnswer(
  json: unknown,
  instance: Instance,
): UsersScheduler | "online" | "resizes" | (typeof QUESTIONS)[number] {
  const fields = asObject(json, "", [...ANSWERS, "priority", "resizes"]);
  const resizes = asBoolean(fields.resizes ?? false, "resizes");
  if (resizes && !("online" in fields)) fail("resizes", 'it goes with "online": true');
  if (ANSWERS.filter((key) => key in fields).length !== 1) fail("", `give exactly one of ${ANSWERS.join(", ")}`);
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

function onlineScheduler(conversation: Conversation, instance: Instance, resizes: boolean): UsersScheduler {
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
    consult: async (event) =>
      void (starts = await conversation.ask(
        JSON.stringify({
          type: "event",
          ...event,
          freeMemory: event.freeMemory < Infinity ? event.freeMemory : undefined,
        }),
        read,
      )),
    decide: () => starts,
    end: (isDone) => conversation.end(isDone),
  };
}

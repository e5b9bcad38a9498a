// Steps come from a worker that has run the user's code, which may have sent anything in their place.
import { shorten } from "../report/text/escape.js";
import { MOST_ENTRIES, type Choice, type FreeResource, type Step } from "./pictures.js";

const MOST_CHARACTERS = 300;
/** An honest recording stops growing at MOST_ENTRIES. It also has its tasks' news, and one more step. */
const MOST_ITEMS = 4 * MOST_ENTRIES;

type Unknown<Shape> = { readonly [Key in keyof Shape]?: unknown };

/** A copy in which every field has its type, every task exists, and nothing is long. It never throws. */
export function checkedSteps(sent: unknown, tasks: number): Step[] {
  // One allowance for all lists, since many steps could share one long list.
  let allowance = MOST_ITEMS;
  const listOf = (value: unknown): unknown[] => {
    const items = Array.isArray(value) ? Array.from(value.slice(0, allowance)) : [];
    allowance -= items.length;
    return items;
  };
  const isTask = (value: unknown): value is number => isCount(value) && value < tasks;
  const tasksIn = (value: unknown): number[] => [...new Set(listOf(value).filter(isTask))];
  return listOf(sent).map((each) => {
    const step = fieldsOf<Step>(each);
    return {
      time: finite(step.time) ?? 0,
      free: finite(step.free) ?? 0,
      freeResources: listOf(step.freeResources).map(checkedResource),
      ready: tasksIn(step.ready),
      finished: tasksIn(step.finished),
      failed: tasksIn(step.failed),
      chosen: step.chosen === undefined ? undefined : listOf(step.chosen).map(checkedChoice),
      malformed: step.malformed === undefined ? undefined : textOf(step.malformed),
      wakeAt: finite(step.wakeAt),
      isCarriedOut: step.isCarriedOut === true,
      omitted: isCount(step.omitted) ? step.omitted : undefined,
    };
  });
}

function checkedResource(sent: unknown): FreeResource {
  const { name, amount, text } = fieldsOf<FreeResource>(sent);
  return { name: textOf(name), amount: finite(amount) ?? 0, text: textOf(text) };
}

function checkedChoice(sent: unknown): Choice {
  const { task, processors } = fieldsOf<Choice>(sent);
  return { task: finite(task) ?? textOf(task), processors: finite(processors) ?? textOf(processors) };
}

function fieldsOf<Shape>(value: unknown): Unknown<Shape> {
  return typeof value === "object" && value !== null ? value : {};
}

function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isSafeInteger(value) && value >= 0;
}

export function finite(value: unknown): number | undefined {
  return typeof value === "number" && Number.isFinite(value) ? value : undefined;
}

function textOf(value: unknown): string {
  return typeof value === "string" ? shorten(value.slice(0, 2 * MOST_CHARACTERS), MOST_CHARACTERS) : "?";
}

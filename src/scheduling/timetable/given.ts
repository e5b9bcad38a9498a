// A schedule that was made elsewhere, as it is stated and before any check.
import { entriesOf, numberAt, textAt, type Entry } from "../../base/entries.js";
import { asNumber, asObject, asProcessors, optional } from "../../base/fields.js";
import { ANY_NUMBER } from "../../model/json/law.js";
import { parseMachine } from "../../model/json/limits.js";
import type { MachineOptions } from "../../model/json/stated-limits.js";

export interface GivenTask {
  readonly id: string;
  readonly start: number;
  readonly processors: number;
  /** If it is given, it is checked. */
  readonly finish?: number;
  /** For a task that was resized. Several entries with one id mean the same. */
  readonly segments?: readonly { readonly start: number; readonly finish: number; readonly processors: number }[];
}

export interface GivenSchedule {
  readonly tasks: readonly GivenTask[];
  readonly processors?: number;
  readonly machine?: MachineOptions;
  /** The decimals that a file shows of a time, where they tell more than the number does. An exponent can make them negative. */
  readonly decimals?: ReadonlyMap<number, number>;
}

export function parseSchedule(json: unknown): GivenSchedule {
  const fields = Array.isArray(json) ? { tasks: json } : asObject(json, "");
  const read = (entry: Entry, id: string): GivenTask => {
    const figure = (key: string): number => asNumber(numberAt(entry, key), `${entry.place}.${key}`, ANY_NUMBER);
    return {
      id,
      start: figure("start"),
      processors: figure("processors"),
      finish: (entry.fields.finish ?? null) === null ? undefined : figure("finish"),
    };
  };
  const tasks = entriesOf(fields.tasks, "tasks").flatMap((entry) => {
    const { segments } = entry.fields;
    return (segments ? entriesOf(segments, `${entry.place}.segments`) : [entry]).map((each) =>
      read(each, textAt(entry, "id")),
    );
  });
  return { tasks, processors: optional(fields.processors, "processors", asProcessors), machine: parseMachine(fields) };
}

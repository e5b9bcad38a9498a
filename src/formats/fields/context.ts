import type { Warn } from "../../base/errors.js";
import { Account, type Columns } from "./account.js";
import { DemandReader } from "./demands.js";
import { findField, foldCase, type ChosenRole, type Role } from "./names.js";

/** What a reader knows of the user's wishes, and where it reports. One serves one file. */
export class ReadContext {
  readonly account: Account;
  readonly demands: DemandReader = new DemandReader(this);
  /** Flops a second, for formats that record flops. */
  readonly speed: number;
  readonly columns: Columns;
  /** The user gives times another way, so a number of unknown meaning need not be one. */
  readonly hasOtherTimes: boolean;
  /** For TGFF: the number of a graph, and of a table of times. */
  readonly taskGraph?: number;
  readonly timeTable?: number;
  /** The machine that the user gives, or a study's largest. */
  readonly processors?: number;
  /** Nothing will ask when each job ran, so a reader may spare itself the work. */
  readonly ignoresSpans?: boolean;

  /** `matched` gathers the roles of --columns that some file has had a field for. */
  constructor(
    settings: Pick<
      ReadContext,
      "speed" | "columns" | "hasOtherTimes" | "taskGraph" | "timeTable" | "processors" | "ignoresSpans"
    >,
    readonly warn: Warn,
    readonly matched: Set<string>,
  ) {
    this.account = new Account(warn);
    this.speed = settings.speed;
    this.columns = settings.columns;
    this.hasOtherTimes = settings.hasOtherTimes;
    this.taskGraph = settings.taskGraph;
    this.timeTable = settings.timeTable;
    this.processors = settings.processors;
    this.ignoresSpans = settings.ignoresSpans;
  }

  /** The field that the user has named for a role, if it is among these. Of a list, it is the first. */
  chosen<T extends { name: string }>(role: ChosenRole, fields: readonly T[]): T | undefined {
    const [field] = fieldsNamed(role, this.columns[role], fields);
    if (field) this.matched.add(role);
    return field;
  }

  /** The same for a role that several fields may have, as in `repeat=run,host`. */
  allChosen<T extends { name: string }>(role: ChosenRole, fields: readonly T[]): T[] {
    const found = fieldsNamed(role, this.columns[role], fields).filter((field) => field !== undefined);
    if (found.length > 0) this.matched.add(role);
    return found;
  }

  /** For a format with a map of its own: the user's field for a role if the file has it, or else the format's. */
  nameFor(role: Role, present: Iterable<string>, usual: string): string {
    if (this.columns[role] === undefined) return usual;
    return (
      this.chosen(
        role,
        Array.from(present, (name) => ({ name })),
      )?.name ?? usual
    );
  }
}

function fieldsNamed<T extends { name: string }>(
  role: ChosenRole,
  wanted: string | undefined,
  fields: readonly T[],
): (T | undefined)[] {
  if (wanted === undefined) return [];
  const names = role === "id" || role === "repeat" ? namesInList(wanted, fields) : [wanted];
  return names.map((name) => findField(fields, name.trim()));
}

/** A name may hold a comma, so each is as long as a field allows. A comma within brackets belongs to a unit. */
function namesInList(list: string, fields: readonly { name: string }[]): string[] {
  const known = new Set(fields.map(({ name }) => foldCase(name)));
  const parts = list.split(/,(?![^([]*[)\]])/);
  const names: string[] = [];
  while (parts.length > 0) {
    let count = parts.length;
    while (count > 1 && !known.has(foldCase(parts.slice(0, count).join(",").trim()))) count--;
    names.push(parts.splice(0, count).join(","));
  }
  return names;
}

import type { Warn } from "../../base/errors.js";
import { Account, type Columns } from "./account.js";
import { DemandReader } from "./demands.js";
import { findField, type ChosenRole, type Role } from "./names.js";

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

  /** `matched` gathers the roles of --columns that some file has had a field for. */
  constructor(
    settings: Pick<ReadContext, "speed" | "columns" | "hasOtherTimes" | "taskGraph" | "timeTable">,
    readonly warn: Warn,
    readonly matched: Set<string>,
  ) {
    this.account = new Account(warn);
    [this.speed, this.columns, this.hasOtherTimes] = [settings.speed, settings.columns, settings.hasOtherTimes];
    [this.taskGraph, this.timeTable] = [settings.taskGraph, settings.timeTable];
  }

  /** The field that the user has named for a role, if it is among these. */
  chosen<T extends { name: string }>(role: ChosenRole, fields: readonly T[]): T | undefined {
    const field = this.columns[role] === undefined ? undefined : findField(fields, this.columns[role]);
    if (field) this.matched.add(role);
    return field;
  }

  /** For a format with a map of its own: the user's field for a role if the file has it, or else the format's. */
  nameFor(role: Role, present: Iterable<string>, usual: string): string {
    return (
      this.chosen(
        role,
        Array.from(present, (name) => ({ name })),
      )?.name ?? usual
    );
  }
}

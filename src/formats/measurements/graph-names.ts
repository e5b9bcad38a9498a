// The names that a graph has for its tasks and their kinds, and what a measurement's names stand for among them.
import { groupBy } from "../../base/arrays.js";
import type { Workflow } from "../../model/workflow.js";
import { foldCase } from "../fields/names.js";
import type { Measurement } from "./measurement.js";

/** What a measurement is of, in the graph's own words. It has neither if the graph knows none of its names. */
export interface Subject {
  /** The id of the one task that it names. */
  readonly id?: string;
  readonly kind?: string;
}

type Finder = (name: string) => string | undefined;

export class GraphNames {
  readonly kinds: readonly string[];
  readonly findKind: Finder;
  readonly findId: Finder;
  private readonly allValues = new Set<string>();
  /** By kind. */
  private readonly valuesOf = new Map<string, Set<string>>();
  private readonly jobs = new Set<string>();
  private kindOfId?: ReadonlyMap<string, string | undefined>;

  constructor(readonly graph: Workflow) {
    this.kinds = [...new Set(graph.kinds)].filter((kind) => kind !== undefined);
    this.findKind = finder(this.kinds);
    this.findId = finder(graph.ids);
    for (const [task, wildcards] of graph.wildcards?.entries() ?? []) {
      this.addJob(graph.kinds?.[task] ?? graph.ids[task], Object.values(wildcards));
    }
  }

  get hasWildcards(): boolean {
    return this.allValues.size > 0;
  }

  get hasSlashInValue(): boolean {
    return [...this.allValues].some((value) => value.includes("/"));
  }

  /** Snakemake's graph does not show what the only job of a rule inherits, so that may have any value. */
  hasValue(kind: string, value: string): boolean {
    return (this.valuesOf.get(kind) ?? this.allValues).has(value);
  }

  /** Whether a task of that kind has these values of wildcards and no others. */
  hasJob(kind: string, values: readonly string[]): boolean {
    return this.hasWildcards && this.jobs.has(signatureOf(kind, values));
  }

  kindOfTask(id: string): string | undefined {
    const { ids, kinds } = this.graph;
    this.kindOfId ??= new Map(ids.map((each, task) => [each, kinds?.[task]]));
    return this.kindOfId.get(id);
  }

  subjectOf({ naming, key, kind, wildcards }: Measurement): Subject {
    if (naming === "unnamed") return this.subjectAmong(Object.values(wildcards ?? {}));
    const ownKind = kind === undefined ? undefined : this.findKind(kind);
    if (naming !== "own") return ownKind === undefined ? { id: this.findNamedTask(kind) } : { kind: ownKind };
    const keyAsKind = this.findKind(key);
    // Rows that further columns tell apart have their former id as their kind.
    const id = this.findId(key) ?? (wildcards && ownKind === undefined ? this.findNamedTask(kind) : undefined);
    // A kind that is spelt as the key goes before an id that is only spelt much like it.
    return { id: id !== key && keyAsKind === key ? undefined : id, kind: keyAsKind ?? ownKind };
  }

  /** A number in a path or in a tool's file is no task's id, whatever the graph numbers its nodes. */
  findNamedTask(name: string | undefined): string | undefined {
    return name !== undefined && /\D/.test(name) ? this.findId(name) : undefined;
  }

  /** A column such as `tool` tells the rows of a file apart, and may be all that names their tasks. */
  private subjectAmong(values: readonly string[]): Subject {
    const subjects = values.flatMap((value): Subject[] => {
      const kind = this.findKind(value);
      const id = this.findNamedTask(value);
      if (kind !== undefined) return [{ kind }];
      return id === undefined ? [] : [{ id }];
    });
    return subjects.length === 1 ? subjects[0] : {};
  }

  private addJob(kind: string, values: readonly string[]): void {
    this.jobs.add(signatureOf(kind, values));
    for (const value of values) {
      if (!this.valuesOf.has(kind)) this.valuesOf.set(kind, new Set());
      this.valuesOf.get(kind)!.add(value);
      this.allValues.add(value);
    }
  }
}

const signatureOf = (kind: string, values: readonly string[]): string => JSON.stringify([kind, ...values.toSorted()]);
const withoutScope = (name: string): string => foldCase(name.slice(name.lastIndexOf(":") + 1));

/** Finds a name among some, forgiving letter case, accents and Nextflow's scopes unless they tell two apart. */
export function finder(names: readonly string[]): Finder {
  const exact = new Set(names);
  const spellings = [foldCase, withoutScope];
  let tables: Map<string, string[]>[] | undefined;
  return (name) => {
    if (exact.has(name)) return name;
    tables ??= spellings.map((spell) => groupBy([...exact], spell));
    for (const [index, spell] of spellings.entries()) {
      const alike = tables[index].get(spell(name));
      if (alike?.length !== 1) continue;
      const [found] = alike;
      const isInOtherScope = found.includes(":") && name.includes(":") && !foldCase(name).endsWith(foldCase(found));
      return isInOtherScope ? undefined : found;
    }
    return undefined;
  };
}

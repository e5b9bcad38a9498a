// A row never carries the label of a law or a time that was not used. A sweep of one is refused, since its cases would
// be copies under different labels. Any other has an empty cell.
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { GENERATORS } from "../workloads/graphs.js";
import { OVERRIDABLE, type Overridable } from "../workloads/override.js";
import type { Parameters } from "../workloads/sweep.js";
import { differingAxes, type Point } from "./around.js";
import { canonical } from "./canonical.js";
import { defaultName } from "./case-names.js";
import type { Source } from "./workload-spec.js";

/** A workload with its axes fixed. */
interface Labelled {
  readonly source: Source;
  readonly parameters: Parameters;
}

/** A time or a law that reaches no task. */
interface UnusedPart {
  /** Such as `law`, or `kinds.gemm.time`. Its columns begin with this. */
  readonly path: string;
  readonly part: Overridable;
  readonly kind?: string;
}

/** `uses` is what checkCoverage() has found in a file or in a generator's sample. */
function unusedParts(source: Source, uses: readonly string[] | undefined): UnusedPart[] {
  const { kinds = {} } = source;
  if ("graph" in source) {
    const names = GENERATORS[source.graph.type].kinds?.names;
    const isCovered = (part: Overridable): boolean =>
      names?.every((name) => kinds[name]?.[part] !== undefined) ?? false;
    return OVERRIDABLE.filter(isCovered).map((part) => ({ path: part, part }));
  }
  if (!uses) return [];
  const absent = Object.keys(kinds).filter((kind) => !uses.includes(`kinds.${kind}`));
  return [
    ...OVERRIDABLE.filter((part) => !uses.includes(part)).map((part) => ({ path: part, part })),
    ...absent.flatMap((kind) => OVERRIDABLE.map((part) => ({ path: `kinds.${kind}.${part}`, part, kind }))),
  ];
}

function partOf(column: string, unused: readonly UnusedPart[]): UnusedPart | undefined {
  return unused.find(({ path }) => column === path || column.startsWith(`${path}.`));
}

/** The same, with only those parameters that are true of its tasks. */
export function withoutUnusedLabels<Case extends Labelled>(labelled: Case, uses: readonly string[] | undefined): Case {
  const unused = unusedParts(labelled.source, uses);
  if (unused.length === 0) return labelled;
  const cells = Object.entries(labelled.parameters).filter(([column]) => !partOf(column, unused));
  return { ...labelled, parameters: Object.fromEntries(cells) };
}

/** Is shown each case of a study, and refuses one that differs from another, or from the point, in what it does not use. */
export class LabelCheck {
  /** The first case's parameters, by what is true of its tasks. */
  private readonly seen = new Map<string, Parameters>();

  constructor(private readonly point: Point = {}) {}

  add(labelled: Labelled, uses: readonly string[] | undefined, name: string | undefined, place: string): void {
    const { source, parameters } = labelled;
    const unused = unusedParts(source, uses);
    if (unused.length === 0) return;
    const workload = name ?? defaultName(source);
    const truth = canonical([workload, withoutUnusedLabels(labelled, uses).parameters]);
    const first = this.seen.get(truth) ?? parameters;
    this.seen.set(truth, first);
    const subject = "file" in source ? source.file.file : quote(workload);
    const refuseUnused = (columns: readonly string[], differ: string): void => {
      for (const column of columns) {
        const part = partOf(column, unused);
        if (!part) continue;
        const cause = `the rows of ${subject} would ${differ} in ${column}, which none of its tasks uses`;
        fail(place, `${cause}: ${remedy(source, part)}`);
      }
    };
    const columns = Object.keys({ ...first, ...parameters });
    refuseUnused(
      columns.filter((column) => first[column] !== parameters[column]),
      "differ",
    );
    // It would run at the point alone, and yet be pooled with the workloads that run along the other axes.
    refuseUnused(differingAxes(this.point, parameters), 'differ from "around"');
  }
}

function remedy(source: Source, { part, kind }: UnusedPart): string {
  if (kind !== undefined) {
    return `no task is of the kind ${quote(kind)}. Correct the name, or give these tasks a workload without it, and use "${part}" with "override" to reach them all`;
  }
  const kinds = Object.values(source.kinds ?? {}).some((own) => own[part] !== undefined);
  if ("graph" in source) return `"kinds" gives each task its ${part}. Vary it there`;
  const own = kinds ? `its own ${part} or its kind's` : `its own ${part}`;
  return `each has ${own}. Add "override": ["${part}"] to replace the tasks' own, or give them a workload without "${part}"`;
}

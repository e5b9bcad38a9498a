// What a task's fields ask of the machine's named resources. Every reader hands its fields to this, and knows no names.
import { quote, type Warn } from "../../base/errors.js";
import { fail, isObject, type Fields } from "../../base/fields.js";
import { AMOUNT_RANGE } from "../../model/json/limits.js";
import { byResource, type ByResource, type OwnLimits } from "../../model/json/stated-limits.js";
import type { Demand } from "../../model/resources.js";
import { withEitherMark, type ToNumber } from "../text/csv-numbers.js";
import type { Account, Columns } from "./account.js";
import {
  foldCase,
  countsNodes,
  GPU,
  gpuFieldOf,
  NOT_MEASURED,
  resourceNamedBy,
  roleOfResource,
  type ChosenRole,
  type GpuNotation,
} from "./names.js";
import { gpusInList, gpusInOptions } from "./slurm.js";

/** The fields of one task, by their names. */
export type Texts = readonly (readonly [name: string, text: string | undefined])[];

/** It gives undefined for a value that says nothing of its resource, and NaN for one that is no amount. */
type AmountReader = (text: string, toNumber: ToNumber, nodes: number) => number | undefined;

interface DemandField {
  readonly resource: string;
  /** Of several fields for one resource, the lowest rank counts. */
  readonly rank: number;
  readonly read: AmountReader;
  readonly isChosen?: boolean;
}

/** What this needs of a ReadContext. */
interface Context {
  readonly account: Account;
  readonly columns: Columns;
  readonly warn: Warn;
  chosen(role: ChosenRole, fields: readonly { name: string }[]): unknown;
}

const RESOURCES = /^resources$/i;

const RANK_OF_CHOSEN = -2;
const RANK_OF_NAMED = -1;

function amountIn(text: string, toNumber: ToNumber): number {
  const amount = toNumber(text);
  return amount >= 0 && amount <= AMOUNT_RANGE.max! ? amount : NaN;
}

/** A task may share one GPU. Any other fraction is more likely its time on one, or a percentage. */
function gpuCountIn(text: string, toNumber: ToNumber): number {
  if (/^(true|yes)$/i.test(text)) return 1;
  if (/^(false|no|none)$/i.test(text)) return 0;
  const count = amountIn(text, toNumber);
  if (Number.isNaN(count)) return gpusInList(text, 1) ?? NaN;
  return count < 1 || Number.isInteger(count) ? count : NaN;
}

const GPU_READERS: Record<GpuNotation, AmountReader> = {
  count: gpuCountIn,
  "count per node": (text, toNumber, nodes) => nodes * gpuCountIn(text, toNumber),
  list: (text) => gpusInList(text, 1),
  "list per node": (text, _, nodes) => gpusInList(text, nodes),
  options: (text, _, nodes) => gpusInOptions(text, nodes),
};

/** One serves one file. It enters the fields that it takes in the account. */
export class DemandReader {
  private readonly meanings = new Map<string, DemandField | undefined>();
  private readonly fieldsTaken = new Map<string, Set<string>>();
  private readonly remarkedOn = new Set<string>();

  constructor(private readonly context: Context) {}

  /** Whether a field of this name may have a part in a demand. Some count the GPUs of each node. */
  concerns(name: string): boolean {
    return this.meaningOf(name) !== undefined || countsNodes(name);
  }

  /** Whether --columns names this field for a resource. */
  isChosen(name: string): boolean {
    return this.meaningOf(name)?.isChosen === true;
  }

  /** Whether a column is to be taken. Its name alone is not enough: `gpu` may as well hold the names of models. */
  takes(name: string, values: Iterable<string>, readers: readonly ToNumber[]): boolean {
    const meaning = this.meaningOf(name);
    if (!meaning || meaning.isChosen) return meaning !== undefined;
    let saysSomething = false;
    for (const text of new Set(values)) {
      if (NOT_MEASURED.test(text)) continue;
      const amounts = readers.map((toNumber) => meaning.read(text, toNumber, 1));
      if (amounts.every(Number.isNaN)) {
        this.remarkOn(name, text, "");
        return false;
      }
      saysSomething ||= amounts[0] !== undefined;
    }
    return saysSomething;
  }

  /** `limits` with a task's demands. The first of the `sources` that states a resource settles it. */
  addTo(
    limits: OwnLimits | undefined,
    sources: readonly Texts[],
    place: string,
    toNumber: ToNumber = withEitherMark,
  ): OwnLimits | undefined {
    if (sources.every((texts) => texts.length === 0)) return limits;
    const amounts = new Map(sources.toReversed().flatMap((texts) => this.amountsIn(texts, place, toNumber)));
    const resources = demandsOf(amounts);
    return resources ? { ...limits, resources } : limits;
  }

  /** The same for the objects of a document. */
  addFrom(limits: OwnLimits | undefined, objects: readonly Fields[], place: string): OwnLimits | undefined {
    const mayState = (key: string): boolean => this.meaningOf(key) !== undefined || RESOURCES.test(key);
    const sources = objects.filter((fields) => Object.keys(fields).some(mayState)).map((fields) => textsOf(fields));
    return sources.length > 0 ? this.addTo(limits, sources, place) : limits;
  }

  /** Of two amounts for one resource, the one that counts comes later. */
  private amountsIn(texts: Texts, place: string, toNumber: ToNumber): [resource: string, amount: number][] {
    const found: { resource: string; rank: number; amount: number }[] = [];
    for (const [name, text = ""] of texts) {
      const meaning = this.meaningOf(name);
      if (!meaning || NOT_MEASURED.test(text)) continue;
      const amount = meaning.read(text.trim(), toNumber, nodesIn(texts));
      if (amount === undefined) continue;
      if (Number.isNaN(amount)) {
        const wanted = meaning.resource === GPU ? "count of GPUs" : `amount of ${quote(meaning.resource)}`;
        if (meaning.isChosen) fail(place, `${name} is ${quote(text)}, which is no ${wanted}`);
        this.remarkOn(name, text, `${place}: `);
      } else {
        found.push({ resource: meaning.resource, rank: meaning.rank, amount });
        this.enter(meaning.resource, name);
      }
    }
    found.sort((a, b) => b.rank - a.rank || a.amount - b.amount);
    return found.map(({ resource, amount }) => [resource, amount]);
  }

  private meaningOf(name: string): DemandField | undefined {
    if (!this.meanings.has(name)) this.meanings.set(name, this.interpret(name));
    return this.meanings.get(name);
  }

  private interpret(name: string): DemandField | undefined {
    const { context } = this;
    const gpuField = gpuFieldOf(name);
    const isThis = (chosen: string | undefined): boolean => chosen !== undefined && foldCase(chosen) === foldCase(name);
    const roles = (Object.keys(context.columns) as ChosenRole[]).filter((role) => isThis(context.columns[role]));
    for (const role of roles) {
      const resource = role === GPU ? GPU : resourceNamedBy(role);
      if (resource === undefined || !context.chosen(role, [{ name }])) continue;
      const read = resource === GPU ? GPU_READERS[gpuField?.notation ?? "count"] : amountIn;
      return { resource, rank: RANK_OF_CHOSEN, read, isChosen: true };
    }
    // Such as processors=gpus, for times that were measured on several GPUs.
    if (roles.length > 0) return undefined;
    const resource = resourceNamedBy(name);
    if (resource !== undefined) return { resource, rank: RANK_OF_NAMED, read: amountIn };
    return gpuField && { resource: GPU, rank: gpuField.rank, read: GPU_READERS[gpuField.notation] };
  }

  private enter(resource: string, name: string): void {
    const role = roleOfResource(resource);
    const names = this.fieldsTaken.get(role) ?? new Set();
    if (names.has(name)) return;
    this.fieldsTaken.set(role, names.add(name));
    this.context.account.see([name]);
    this.context.account.use({ [role]: [...names] });
  }

  private remarkOn(name: string, text: string, place: string): void {
    if (this.remarkedOn.has(name)) return;
    this.remarkedOn.add(name);
    const cause = text.endsWith("+") ? "is cut short" : "is not an amount that a task could need";
    this.context.warn(`${place}took no demand from ${quote(name)}, since ${quote(text)} ${cause}`);
  }
}

/** One, where the task does not say. */
function nodesIn(texts: Texts): number {
  const counts = texts.flatMap(([name, text]) => (countsNodes(name) ? [Number(text)] : []));
  return Math.max(1, ...counts.filter(Number.isSafeInteger));
}

function demandsOf(amounts: ReadonlyMap<string, number>): ByResource<Demand> | undefined {
  const needed = [...amounts].filter(([, amount]) => amount > 0);
  return byResource(needed.map(([resource, base]) => [resource, { base, perProcessor: 0 }]));
}

/** The plain values of an object in a document, with those of its `resources` as a table would name them. */
export function textsOf(fields: Fields, prefix = ""): Texts {
  return Object.entries(fields).flatMap(([key, value]): Texts => {
    if (typeof value !== "object") return [[prefix + key, String(value)]];
    return prefix === "" && RESOURCES.test(key) && isObject(value) ? textsOf(value, `${key}.`) : [];
  });
}

/** The most that any of them asks of each resource. */
export function largestDemands(all: readonly (OwnLimits | undefined)[]): ByResource<Demand> | undefined {
  const largest = new Map<string, Demand>();
  for (const limits of all) {
    for (const [resource, { base, perProcessor }] of Object.entries(limits?.resources ?? {})) {
      const known = largest.get(resource);
      largest.set(resource, {
        base: Math.max(base, known?.base ?? 0),
        perProcessor: Math.max(perProcessor, known?.perProcessor ?? 0),
      });
    }
  }
  return byResource(largest);
}

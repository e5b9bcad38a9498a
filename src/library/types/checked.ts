// Makes a slip in a literal a compile error, while a value of which the compiler knows less still compiles.
// No plain type can do both, since whatever takes a `string` takes "gredy" too. So a function infers its argument's
// type, and these types look for slips in it.
import type { Policy } from "../../scheduling/policy.js";

/** Any value. Unlike `unknown` it does not swallow the rest of a union, from which an editor takes its completions. */
export type Anything = NonNullable<unknown> | null | undefined;

/**
 * The type of an argument that should be a `Wanted`. A key or a name that `Wanted` does not have is a compile error.
 * Any other `Loose` value compiles, and is checked when it runs.
 */
export type Checked<Given, Wanted, Loose = Anything> = Argument<Given, Wanted, Loose, Found<Given, Wanted>>;

/** The same for a function's options. An object that is held in a variable may have other keys too. */
export type CheckedOptions<Given, Wanted, Loose = Widened<Wanted>> = Argument<
  Given,
  Wanted,
  Loose,
  Found<OptionsIn<Given, Wanted>, Wanted>
>;

/** The condition always holds, and only leaves the result without a name, so that messages show what is wanted. */
type Argument<Given, Wanted, Loose, Paths> = [Loose] extends [unknown]
  ? Inferred<Given> | Verdicts<Given, Wanted, Loose, Paths>[VerdictOn<Paths>]
  : never;

/** Options in which a plain string may stand for a name, and a list for a pair. */
export type Widened<Options> = { readonly [Key in keyof Options]: WidenedValue<Options[Key]> };

type WidenedValue<Value> = Value extends string
  ? string
  : Value extends readonly (infer Entry)[]
    ? readonly WidenedValue<Entry>[]
    : Value;

/** It accepts nothing. It is only the place from which the compiler infers `Given`. */
type Inferred<Given> = [Given] extends [never] ? Given : never;

/** Inside a generic function the verdict stays open. The compiler then takes it for `string`, and so accepts. */
type VerdictOn<Paths> = [Paths] extends [never] ? string : "refused";

type Verdicts<Given, Wanted, Loose, Paths> = Record<string, Wanted | Loose> & {
  refused: Refusal<Given, Wanted, Paths>;
};

/** Against `Wanted` the compiler words the slip itself. It sees no stray key in a variable, and so needs the path. */
type Refusal<Given, Wanted, Paths> = [Given] extends [object] ? MistakeAt<Paths> & Extract<Wanted, object> : Wanted;

/** No value has this type. It shows in a compile error, and names the key that is unknown or has a wrong value. */
export interface MistakeAt<Path> {
  /** Correct the key at this path. */
  readonly mistake: Path;
}

type OptionsIn<Given, Wanted> = Given extends object ? Pick<Given, keyof Given & keyof Wanted> : never;

/**
 * The slips of a known `Given`. While it is generic the key stays open, and so the compiler never looks at `slips`.
 * It would otherwise unroll the whole search for a wrapper of one of our functions, which takes it minutes.
 */
type Found<Given, Wanted> = Findings<Given, Wanted>[[Given] extends [unknown] ? "slips" : string];

/** The search for slips. Its parameters are invariant, so that two searches are compared by those alone. */
export interface Findings<in out Given, in out Wanted> {
  /** All that is known while `Given` is generic. */
  readonly [open: string]: unknown;
  /** The paths of the slips, or `never`. */
  readonly slips: Slips<Given, Wanted>;
}

/** Types can be recursive, so the search ends at this depth. */
type Deepest = 12;

/** The paths within `Given` of all its slips, or `never`. The path of `Given` itself is "". */
type Slips<Given, Wanted, Above extends unknown[] = []> = Above["length"] extends Deepest
  ? never
  : [Wanted] extends [Given]
    ? never
    : unknown extends Wanted
      ? never
      : SlipsOfEach<Given, Wanted, [...Above, unknown]>;

/** A `false` is no slip, since the compiler does not see that `.filter(Boolean)` removes it. */
type SlipsOfEach<Given, Wanted, Above extends unknown[]> = unknown extends Given
  ? never
  : Given extends null | undefined | false
    ? never
    : Given extends string | number | boolean
      ? PrimitiveSlip<Given, Wanted>
      : Given extends readonly unknown[]
        ? ListSlips<Given, Extract<Wanted, readonly unknown[]>, Above>
        : Given extends Policy
          ? SlipUnless<Wanted extends Policy ? true : false>
          : Given extends (...parameters: never) => unknown
            ? SlipUnless<Given extends Wanted ? true : false>
            : ObjectSlips<Given, Exclude<Extract<Wanted, object>, readonly unknown[]>, Above>;

type SlipUnless<IsFine> = true extends IsFine ? never : "";

/** True of `string` and `number`, and false of a literal. */
type IsWide<Value> = Value extends PropertyKey
  ? NonNullable<unknown> extends Record<Value, true>
    ? true
    : false
  : false;

/** A plain string is never a slip, and a plain number is none where some number is wanted. */
type PrimitiveSlip<Given, Wanted> = Given extends Wanted
  ? never
  : Given extends string
    ? SlipUnless<IsWide<Given>>
    : SlipUnless<[Extract<Wanted, Given>] extends [never] ? false : true>;

/** Each entry is judged apart, since in a union a plain string would swallow the names beside it. */
type ListSlips<Given extends readonly unknown[], Lists extends readonly unknown[], Above extends unknown[]> = [
  Lists,
] extends [never]
  ? ""
  : | SlipUnless<number extends Given["length"] ? true : Given["length"] extends Lists["length"] ? true : false>
    | { [Index in keyof Given]: SlipsOfEach<Given[Index], Lists[number], Above> }[number];

/** A missing key is no slip, since an object of unknown keys may have been spread into the literal. */
type ObjectSlips<Given, Shapes, Above extends unknown[]> = string extends keyof Given
  ? never
  : {
      [Key in StatedKey<Given>]: KeySlips<Given, Key, ValueIn<Likeliest<Given, Shapes>, Key>, Above>;
    }[StatedKey<Given>];

/** In a list of unlike objects, the compiler gives each the keys of the others, with the type `undefined`. */
type StatedKey<Given> = { [Key in keyof Given]-?: [Given[Key]] extends [undefined] ? never : Key }[keyof Given] &
  keyof Given &
  (string | number);

type KeySlips<Given, Key extends StatedKey<Given>, Wanted, Above extends unknown[]> = [Wanted] extends [never]
  ? StrayKey<Given, Key>
  : Under<Key, Slips<Given[Key], Wanted, Above>>;

/** A method is no slip. Nor is an optional key of the caller's own type, since the value need not have it. */
type StrayKey<Given, Key extends StatedKey<Given>> =
  Key extends NeededKey<Given> ? (Given[Key] extends (...parameters: never) => unknown ? never : `${Key}`) : never;

type Under<Key extends string | number, Path> = Path extends "" ? `${Key}` : `${Key}.${Path & string}`;

/** What these shapes have under a key, or `never` if none has it. */
type ValueIn<Shapes, Key> = Shapes extends unknown
  ? string extends keyof Shapes
    ? Shapes[string & keyof Shapes]
    : Shapes[Key & keyof Shapes]
  : never;

/** Of several shapes, those that an object was meant to have: by its `type`, or else by the keys that they need. */
type Likeliest<Given, Shapes> = Or<OfType<Given, Shapes>, Or<Complete<Given, Shapes>, Or<Closed<Shapes>, Shapes>>>;

type Or<First, Second> = [First] extends [never] ? Second : First;

type OfType<Given, Shapes> = Given extends { readonly type: infer Type }
  ? Shapes extends unknown
    ? [Type] extends [Shapes["type" & keyof Shapes]]
      ? Shapes
      : never
    : never
  : never;

type Complete<Given, Shapes> = Shapes extends unknown
  ? NeededKey<Shapes> extends StatedKey<Given>
    ? Shapes
    : never
  : never;

type NeededKey<Shape> = keyof {
  [Key in keyof Shape as NonNullable<unknown> extends Pick<Shape, Key> ? never : Key]: true;
};

type Closed<Shapes> = Shapes extends unknown ? (string extends keyof Shapes ? never : Shapes) : never;

// The entries of a scenario's "policies" and "metrics".
import type { Policy } from "../../../scheduling/policy.js";
import type { PolicyName, PolicyOptions } from "../../types/policies.js";
import type { OneOrMore, Word } from "../../types/values.js";

/** A built-in policy's name, the same with options, or your own policy. Only runStudy() can be given an object. */
export type ScenarioPolicy =
  PolicyName | BuiltInPolicyEntry | PlainPolicyEntry | ModulePolicy | CommandPolicy | ObjectPolicy;

/** A built-in policy, with its options beside its `type`. A list of values gives a policy for each. */
export type BuiltInPolicyEntry = {
  [Name in PolicyName]: PolicyEntry<Name> & OptionAxes<PolicyOptions[Name]>;
}[PolicyName];

/**
 * A built-in policy without options. Its `type` may be any `PolicyName`, which has too many names for the compiler to
 * try each entry above. The JSON Schema has no need of it.
 * @hidden
 */
export type PlainPolicyEntry = Pick<PolicyEntry<PolicyName>, "type" | "name">;

/** Options of which each may be a list of values. */
export type OptionAxes<Options> = {
  readonly [Key in keyof Options]?: Options[Key] | readonly Exclude<Options[Key], undefined>[];
};

/** What a built-in policy has apart from its options. */
export interface PolicyEntry<Name extends PolicyName> {
  /** Which built-in policy it is. `allot policies` describes each. */
  readonly type: Name;
  /** What tables and figures call it. Default: its type. */
  readonly name?: Word;
  /** A list of values for each of some options. It is the same as giving that list for the option. */
  readonly sweep?: {
    readonly [Key in keyof PolicyOptions[Name]]?: readonly Exclude<PolicyOptions[Name][Key], undefined>[];
  };
  /** The options whose values came from a sweep. Allot writes this in a study's manifest. */
  readonly swept?: readonly string[];
}

/** What any code of your own may have. */
export interface OwnCode {
  /** What tables and messages call it. */
  readonly name?: Word;
  /** Any JSON that your code should be given. */
  readonly options?: { readonly [option: string]: unknown };
  /** Paths or globs of further files that it reads. Its rows are stale once one of them has changed. */
  readonly files?: OneOrMore<string>;
}

/** Your own code, in JavaScript or TypeScript. */
export interface OwnModule extends OwnCode {
  /** The path of the module, relative to the scenario. Allot uses its default export. */
  readonly module: string;
}

/** Your own program, in any language. It is spoken to in lines of JSON. */
export interface OwnCommand extends OwnCode {
  /**
   * The program and its arguments, such as `["python3", "mine.py"]`.
   * @minItems 1
   */
  readonly command: readonly Word[];
  /** Sends a task that has a law as its `time` and `law`, without the list of its `times`. */
  readonly compact?: boolean;
}

/** What a policy of your own may have. */
export interface OwnPolicy {
  /** A list of values for each of some `options`. Each combination is a policy. */
  readonly sweep?: { readonly [option: string]: readonly unknown[] };
  /** The options whose values came from a sweep. Allot writes this in a study's manifest. */
  readonly swept?: readonly string[];
  /** Says that it draws at random, so that it runs for each replicate even on a fixed file. */
  readonly random?: boolean;
}

/** Your own policy, as a module. */
export interface ModulePolicy extends OwnModule, OwnPolicy {}

/** Your own policy, as a program. */
export interface CommandPolicy extends OwnCommand, OwnPolicy {}

/**
 * A policy as an object, such as one from createPolicy(). A file cannot hold one, so the JSON Schema leaves it out.
 * @hidden
 */
export interface ObjectPolicy extends Policy {
  /** Says that it draws at random, so that it runs for each replicate even on a fixed file. */
  readonly random?: boolean;
}

/** Your own measure of a run: a module whose default export is a `Metric`, or a program. */
export type ScenarioMetric = ModuleMetric | CommandMetric;

/** What a metric of your own may have. */
export interface OwnMetric {
  /** The names of its numbers of which more is better. Of any other, less is. */
  readonly higherIsBetter?: OneOrMore<string>;
}

/** Your own metric, as a module. */
export interface ModuleMetric extends OwnModule, OwnMetric {}

/** Your own metric, as a program. */
export interface CommandMetric extends OwnCommand, OwnMetric {}

import * as searching from "../../analysis/search/search.js";
import { viewOf, type InstanceView } from "../../model/view/instance-view.js";
import type { Policy } from "../../scheduling/policy.js";
import { optionsOf } from "../options.js";
import { refuseShorthand } from "../policies.js";
import type { CheckedOptions } from "../types/checked.js";
import type { PolicyName } from "../types/policies.js";

/** What a search has found: an instance, with its score or with the policy's failure on it. */
export type Find = {
  /** The worst instance, made as small as keeps its score. */
  readonly instance: InstanceView;
} & searching.Outcome;

/** The options of search(), with the policies' names spelt out. `SearchOptions` takes any name. */
export interface SearchInput extends searching.SearchOptions {
  /** The policy whose worst case is sought: a built-in policy's name, or an object. */
  readonly policy: PolicyName | Policy;
  /** Maximises the makespan against this policy's, and not against the bound. */
  readonly against?: PolicyName | Policy;
}

const KEYS = [
  "policy",
  "against",
  "processors",
  "knowledge",
  "seed",
  "steps",
  "restarts",
  "maxTasks",
  "onProgress",
  "onWarning",
];

/** The worst instance found, made small; or the first on which a policy fails or breaks its guarantee. */
export async function search<const Given>(
  options: CheckedOptions<Given, SearchInput, searching.SearchOptions>,
): Promise<Find> {
  const known = optionsOf("search", options as searching.SearchOptions, KEYS);
  refuseShorthand(known.policy);
  refuseShorthand(known.against);
  const find = await searching.search(known);
  return { ...find, instance: viewOf(find.instance) };
}

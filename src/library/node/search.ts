import * as searching from "../../analysis/search/search.js";
import { viewOf, type InstanceView } from "../../model/view/instance-view.js";

export type Find = { readonly instance: InstanceView } & searching.Outcome;

/** The worst instance found, made small; or the first on which a policy fails or breaks its guarantee. */
export async function search(options: searching.SearchOptions): Promise<Find> {
  const find = await searching.search(options);
  return { ...find, instance: viewOf(find.instance) };
}

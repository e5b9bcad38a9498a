// The library hands out views. A test that also calls inner functions needs the instances themselves, which the
// library's functions take as well.
import { Instance } from "#dist/model/instance";
import { viewOf } from "#dist/model/view/instance-view";

export { readInstance } from "#dist/formats/read-instance";
export { createInstance } from "#dist/model/json/instance";
export { generate } from "#dist/workloads/generate";

const views = new WeakMap();

/** The view of an instance, which may be one already. Only a view knows memory by name. */
export function asUserSees(instance) {
  if (!(instance instanceof Instance)) return instance;
  if (!views.has(instance)) views.set(instance, viewOf(instance));
  return views.get(instance);
}

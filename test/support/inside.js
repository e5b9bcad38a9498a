// The library hands out views. A test that also calls inner functions needs the instances themselves, which the
// library's functions take as well.
export { readInstance } from "#dist/formats/read-instance";
export { createInstance } from "#dist/model/json/instance";
export { generate } from "#dist/workloads/generate";

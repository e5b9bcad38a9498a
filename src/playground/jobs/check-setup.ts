// A setup may come from a link. So it is held to the page's limits, and can name no module, program or other file.
import { countText, InputError, listed, quote } from "../../base/errors.js";
import { asList, asNumber, asObject, asText, fail, optional } from "../../base/fields.js";
import { parsePolicyType } from "../../policies/registry.js";
import { parseGraph, sizeOf } from "../../workloads/graphs.js";
import { NOISE_RANGE } from "../../workloads/tasks.js";
import { MOST, type InstanceFile, type Setup } from "../setup.js";

const COUNT = { min: 1, integer: true };

/** A scenario would take these for a folder or a pattern, or a system would not store them. */
const UNSAFE_IN_NAME = /[\\/:*?"<>|[\]{}\p{Cc}]/u;

export function checkMost(count: number, most: number, what: string): void {
  if (count <= most) return;
  const found = countText(Math.ceil(count));
  throw new InputError(`${found} ${what} are too many for this page, which takes up to ${countText(most)}`);
}

export function checkSize({ tasks, edges }: { tasks: number; edges: number }): void {
  checkMost(tasks, MOST.tasks, "tasks");
  checkMost(edges, MOST.edges, "edges");
}

/** All but what the file says, which readTasks() checks. */
export function checkFile(file: InstanceFile): void {
  asObject(file, "file");
  const name = asText(file.name, "the file's name");
  if (!/.\.json$/i.test(name) || UNSAFE_IN_NAME.test(name)) {
    fail("the file's name", `${quote(name)} must end in .json, and hold no slash or wildcard, such as * or [`);
  }
  if (typeof file.text !== "string") fail(name, "its text is missing");
  checkMost(file.text.length, MOST.fileBytes, `characters in ${name}`);
  for (const key of ["fewestProcessors", "mostProcessors"] as const) {
    optional(file[key], `file.${key}`, (count, place) => asNumber(count, place, COUNT));
  }
}

/** The scenario's reader checks the rest. */
export function checkSetup(setup: Setup): void {
  asObject(setup, "the setup");
  checkMost(asNumber(setup.processors, "processors", COUNT), MOST.processors, "processors");
  checkMost(asNumber(setup.replicates, "replicates", COUNT), MOST.replicates, "replicates");
  asNumber(setup.noise, "noise", NOISE_RANGE);

  checkMost(asList(setup.rivals, "rivals").length, MOST.rivals, "rivals");
  for (const rival of setup.rivals) parsePolicyType(rival, "rivals");
  const repeated = setup.rivals.filter((rival, index) => setup.rivals.indexOf(rival) < index);
  if (repeated.length > 0) fail("rivals", `${listed(repeated)} is chosen twice`);

  if (setup.file) checkFile(setup.file);
  else checkSize(sizeOf(parseGraph(setup.graph, "graph")));
}

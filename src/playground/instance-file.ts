// An instance that travels with the page: in a link, in the browser's storage, and beside a saved scenario.
import { countText } from "../base/errors.js";
import { asObject, asProcessors, asText, child, fail, optional } from "../base/fields.js";
import { MOST, type InstanceFile } from "./setup.js";

export const SCENARIO_FILE = "playground.json";

const LONGEST_STEM = 60;
/** Windows keeps these names for devices. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** A name that every system saves unchanged, and that a scenario reads neither as a path nor as a pattern. */
export function safeFileName(given: string): string {
  const plain = given
    .normalize("NFC")
    .replace(/(\.[a-z0-9]+)?(\.gz)?$/i, "")
    .replace(/[^\p{L}\p{N}_-]+/gu, "-");
  const short = [...plain.replace(/^-+/, "")].slice(0, LONGEST_STEM).join("");
  const stem = short.replace(/-+$/, "") || "instance";
  const isTaken = DEVICE.test(stem) || `${stem.toLowerCase()}.json` === SCENARIO_FILE;
  return isTaken ? `${stem}-instance.json` : `${stem}.json`;
}

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= MOST.fileBytes) return;
  fail(name, `it has ${countText(bytes)} bytes, and the playground takes at most ${countText(MOST.fileBytes)}`);
}

/** Checks only the wrapping. The text is read where the runs are. */
export function asInstanceFile(json: unknown, place: string): InstanceFile {
  const fields = asObject(json, place);
  const name = safeFileName(asText(fields.name, child(place, "name")));
  const text = asText(fields.text, child(place, "text"));
  checkFileSize(name, text.length);
  const count = (key: string): number | undefined => optional(fields[key], child(place, key), asProcessors);
  return { name, text, fewestProcessors: count("fewestProcessors"), mostProcessors: count("mostProcessors") };
}

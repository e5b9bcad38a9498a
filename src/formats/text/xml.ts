// XML as a stream of elements. The parser knows only the five built-in entities, and never opens another file.
import { createRequire } from "node:module";
import type * as Saxes from "saxes";
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";

export interface XmlElement {
  /** Names are in lower case, without a prefix. */
  readonly name: string;
  readonly attributes: Map<string, string>;
  readonly place: string;
  /** Its own text and CDATA. */
  text: string;
}

/** Calls `onClose` at the end of each element, with its ancestors from the root down. */
export function walkXml(
  text: string,
  root: string,
  onClose: (element: XmlElement, ancestors: readonly XmlElement[]) => void,
): void {
  const { SaxesParser } = createRequire(import.meta.url)("saxes") as typeof Saxes;
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  const here = (): string => `line ${parser.line}`;
  const addText = (content: string): void => {
    if (open.length > 1) open[open.length - 1].text += content;
  };
  parser.on("error", ({ message }) => fail(here(), `broken XML: ${message.replace(/^\d+:\d+: /, "")}`));
  parser.on("doctype", (doctype) => {
    if (doctype.includes("<!ENTITY")) fail(here(), "the file declares XML entities, which are never expanded");
  });
  parser.on("opentag", (tag) => {
    const attributes = new Map(Object.entries(tag.attributes).map(([key, value]) => [key.toLowerCase(), value]));
    const name = tag.name.slice(tag.name.indexOf(":") + 1).toLowerCase();
    if (open.length === 0 && name !== root) fail(here(), `expected <${root}>, found ${quote(tag.name)}`);
    checkLimit("levels of nesting", open.push({ name, attributes, place: here(), text: "" }));
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => onClose(open.pop()!, open));
  // The text is already decoded, and without the declaration blank lines may come first.
  parser.write(text.replace(/^(\s*)<\?xml\s[^>]*\?>/i, "$1")).close();
}

export function requiredAttribute({ name, attributes, place }: XmlElement, key: string): string {
  return attributes.get(key)?.trim() ?? fail(place, `<${name}> has no ${key}`);
}

// The part of a link after "#", which holds a whole state. A browser never sends that part to a server.
import { InputError } from "../base/errors.js";
import { MOST_CODE, parseState, type State } from "./choices.js";
import type { Catalogue } from "./offers.js";
import { MOST } from "./setup.js";

const VERSION = 1;
const FRAGMENT = /#play(\d+)=([\w-]*)/;
/** JSON's escapes and UTF-8 can make each character several bytes. */
const MOST_BYTES = 6 * (MOST.fileBytes + MOST_CODE);

export async function fragmentOf(state: State): Promise<string> {
  const packed = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#play${VERSION}=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export function holdsState(link: string): boolean {
  return FRAGMENT.test(link);
}

export async function stateOfLink(link: string, catalogue: Catalogue): Promise<State> {
  // Mail programs break a long link into lines.
  const match = FRAGMENT.exec(link.replace(/\s+/g, ""));
  if (!match) throw new InputError("it is not a link to a playground");
  if (Number(match[1]) !== VERSION) throw new InputError("it was made by a newer playground than this one");
  let json: unknown;
  try {
    json = JSON.parse(await unpack(match[2]));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError("it is damaged, or was cut short on its way");
  }
  return parseState(json, catalogue);
}

/** Stops at the limit, since a short link can unpack to gigabytes. */
async function unpack(base64: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += decoder.decode(part.value, { stream: true });
    if (text.length > MOST_BYTES) throw new InputError("it holds more than the playground takes");
  }
  return text;
}

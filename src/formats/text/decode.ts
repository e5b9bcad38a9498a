// The one place where bytes become text.
import { platform } from "#platform";
import { InputError, quote, type Warn } from "../../base/errors.js";
import { placeOf } from "./text.js";

/** Decodes a file however it was saved, with every line ending as \n. `encoding` is for a file that is not Unicode. */
export function decodeBytes(bytes: Uint8Array, warn: Warn, encoding?: string): string {
  return cleanText(decode(bytes, warn, encoding));
}

/** Takes off what editors put around a text, and ends every line with \n. */
export function cleanText(saved: string): string {
  const text = saved.replace(/^\ufeff+/, "");
  // DOS editors end a file with Ctrl-Z, and some tools pad it with zeros.
  let end = text.length;
  while (end > 0 && "\x1a\0\r\n".includes(text[end - 1])) end--;
  const body = text.slice(0, end);
  if (body.includes("\0")) throw new InputError("this is not a text file");
  if (body.trim() === "") throw new InputError("the file is empty");
  const lines = body.includes("\r") ? body.replace(/\r\r\n|\r\n?/g, "\n") : body;
  // Text that is pasted from Markdown may keep its fence.
  return lines.startsWith("```") && lines.endsWith("\n```") ? lines.slice(lines.indexOf("\n"), -4) : lines;
}

function decode(bytes: Uint8Array, warn: Warn, encoding: string | undefined): string {
  const opening = String.fromCharCode(...bytes.subarray(0, 512));
  if (opening.startsWith("\x1f\x8b") || opening.startsWith("PK\x03\x04")) {
    throw new InputError("this is a compressed file or a spreadsheet; unpack it, or save it as CSV");
  }
  if (opening.startsWith("\xff\xfe\0\0") || opening.startsWith("\0\0\xfe\xff")) return decodeUtf32(bytes);
  const wide = utf16Order(opening);
  if (wide) return decodeAs(wide, bytes);
  const exact = platform.utf8Text(bytes);
  if (exact !== undefined) return exact;
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/i.exec(opening)?.[1];
  const page = encoding ?? (declared && !/^utf/i.test(declared) ? declared : undefined);
  const lossy = page ? "" : new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  if (isMostlyUtf8(lossy)) {
    warn(`${placeOf(lossy, lossy.indexOf("\ufffd"))}: a byte that is not UTF-8 is read as \ufffd`);
    return lossy;
  }
  if (!page) {
    warn(
      "the file is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8 or name its encoding",
    );
  }
  return decodeAs(page ?? "windows-1252", bytes.subarray(opening.startsWith("\xef\xbb\xbf") ? 3 : 0));
}

/** Text in a code page seldom forms a valid UTF-8 character by chance. */
function isMostlyUtf8(lossy: string): boolean {
  let balance = 0;
  for (const [character] of lossy.matchAll(/\P{ASCII}/gu)) balance += character === "\ufffd" ? -1 : 1;
  return balance > 0;
}

/** By its byte-order mark, or by the zero bytes that go with every ASCII character. */
function utf16Order(opening: string): string | undefined {
  if (opening.startsWith("\xff\xfe")) return "utf-16le";
  if (opening.startsWith("\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  for (let i = 0; i < opening.length; i++) if (opening[i] === "\0") zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= opening.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(`unknown encoding ${quote(encoding)}`);
  }
  try {
    // Streaming avoids a shortcut in some Node releases that reads Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new InputError(`the file is not valid ${decoder.encoding} text`);
  }
}

function decodeUtf32(bytes: Uint8Array): string {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = bytes[0] !== 0;
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = words.getUint32(at, isLittleEndian);
    if (code > 0x10ffff) throw new InputError("the file is not valid utf-32 text");
    text += String.fromCodePoint(code);
  }
  return text;
}

// The one place where bytes become text.
import { isAscii, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type * as Zlib from "node:zlib";
import { InputError, messageOf, quote, type Warn } from "../../base/errors.js";
import { checkLimit, LIMITS } from "../../base/limits.js";

/** Decodes a file however it was saved, with every line ending as \n. `encoding` is for a file that is not Unicode. */
export function decodeText(bytes: Buffer, warn: Warn, encoding?: string): string {
  const text = decode(unpacked(bytes), warn, encoding).replace(/^\ufeff+/, "");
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

function unpacked(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const { gunzipSync } = createRequire(import.meta.url)("node:zlib") as typeof Zlib;
  const maxOutputLength = LIMITS["bytes in a file"];
  // The last four bytes state the size, which mostly spares the unpacking.
  if (bytes.length > 18 && bytes.length * 1100 > maxOutputLength) {
    checkLimit(
      "bytes in a file",
      Math.min(bytes.readUInt32LE(bytes.length - 4), bytes.length * 1100),
      "that is its size unpacked, unless it is damaged",
    );
  }
  try {
    return gunzipSync(bytes, { maxOutputLength });
  } catch (error) {
    if (error instanceof RangeError) {
      checkLimit("bytes in a file", maxOutputLength + 1, "that much or more once it is unpacked");
    }
    throw new InputError(`the compressed file is damaged: ${messageOf(error)}`);
  }
}

function decode(bytes: Buffer, warn: Warn, encoding: string | undefined): string {
  const opening = bytes.toString("latin1", 0, 512);
  if (opening.startsWith("\x1f\x8b") || opening.startsWith("PK\x03\x04")) {
    throw new InputError("this is a compressed file or a spreadsheet; unpack it, or save it as CSV");
  }
  if (opening.startsWith("\xff\xfe\0\0") || opening.startsWith("\0\0\xfe\xff")) return decodeUtf32(bytes);
  const wide = utf16Order(opening);
  if (wide) return decodeAs(wide, bytes);
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/i.exec(opening)?.[1];
  const page = encoding ?? (declared && !/^utf/i.test(declared) ? declared : undefined);
  const lossy = page ? "" : bytes.toString("utf8");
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

function decodeAs(encoding: string, bytes: Buffer): string {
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

function decodeUtf32(bytes: Buffer): string {
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = bytes[0] === 0 ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (code > 0x10ffff) throw new InputError("the file is not valid utf-32 text");
    text += String.fromCodePoint(code);
  }
  return text;
}

export function placeOf(text: string, offset: number): string {
  let [line, lineStart] = [1, 0];
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
    [line, lineStart] = [line + 1, at + 1];
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

/** The words of each line that has any, without what follows # or //. */
export function* wordsByLine(text: string): Generator<{ place: string; words: string[] }> {
  for (let line = 1, at = 0; at < text.length; line++) {
    const found = text.indexOf("\n", at);
    const end = found < 0 ? text.length : found;
    const content = text
      .slice(at, end)
      .split(/#|\/\//, 1)[0]
      .trim();
    if (content !== "") yield { place: `line ${line}`, words: content.split(/\s+/) };
    at = end + 1;
  }
}

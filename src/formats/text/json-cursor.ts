// Reads JSON a piece at a time. It only tells that a text is wrong; parseJson tells where.

import { isUtf8 } from "node:buffer";
import { decimalOf } from "../../base/decimal.js";
import type { Fields } from "../../base/fields.js";

const code = (character: string): number => character.charCodeAt(0);
const [QUOTE, BACKSLASH, COMMA, COLON, SPACE, NEWLINE, RETURN, TAB] = [...'"\\,: \n\r\t'].map(code);
const LETTER_A = code("a");
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [..."[]{}"].map(code);
export const NUMBER_PATTERN = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`;
const NUMBER = new RegExp(NUMBER_PATTERN, "y");
const WORD = /true|false|null/y;
const DEEPEST = 8;

/** Some of a file's bytes from `position` on, a character for each. Empty at its end. */
export type Window = (position: number) => string;

/** It throws at what is no JSON, at deep nesting, and at a token that a window cuts. */
export class JsonCursor {
  private text = "";
  private offset = 0;
  private at = 0;

  constructor(private readonly window: Window) {
    this.seek(0);
  }

  get position(): number {
    return this.offset + this.at;
  }

  get isAtEnd(): boolean {
    return Number.isNaN(this.peek()) && this.window(this.position) === "";
  }

  seek(position: number): void {
    this.text = this.window(position);
    this.offset = position;
    this.at = 0;
  }

  /** Reads what a sticky pattern matches here, if anything. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** `visit` has to read each entry. */
  eachEntry(visit: () => void): void {
    for (let more = this.opens(OPEN_LIST, CLOSE_LIST); more; more = this.goesOn(CLOSE_LIST)) visit();
  }

  /** `visit` has to read each value. */
  object(visit?: (key: string) => unknown, depth = 0): Fields {
    const fields: Record<string, unknown> = {};
    for (let more = this.opens(OPEN_OBJECT, CLOSE_OBJECT); more; more = this.goesOn(CLOSE_OBJECT)) {
      const key = this.string();
      this.expect(COLON);
      if (fields[key] !== undefined) this.giveUp();
      fields[key] = visit ? visit(key) : this.value(depth + 1);
    }
    return fields;
  }

  value(depth = 0): unknown {
    const first = this.peek();
    if (first === QUOTE) return this.string();
    if (depth > DEEPEST) this.giveUp();
    if (first === OPEN_OBJECT) return this.object(undefined, depth);
    if (first === OPEN_LIST) return this.list(depth + 1);
    return first >= LETTER_A ? this.word() : this.number();
  }

  private list(depth: number): unknown[] {
    const list: unknown[] = [];
    this.eachEntry(() => list.push(this.value(depth)));
    return list;
  }

  private word(): boolean | null {
    const [text] = this.match(WORD) ?? this.giveUp();
    return text === "null" ? null : text === "true";
  }

  private number(): number {
    const start = (NUMBER.lastIndex = this.at);
    if (!NUMBER.test(this.text)) this.giveUp();
    return decimalOf(this.text.slice(start, (this.at = NUMBER.lastIndex)));
  }

  private string(): string {
    this.expect(QUOTE);
    const { text, at: start } = this;
    let isPlain = true;
    let end = start;
    for (let next = text.charCodeAt(end); next !== QUOTE; next = text.charCodeAt(++end)) {
      if (!(next >= SPACE)) this.giveUp();
      isPlain &&= next !== BACKSLASH && next < 128;
      if (next === BACKSLASH) end++;
    }
    this.at = end + 1;
    if (isPlain) return text.slice(start, end);
    const bytes = Buffer.from(text.slice(start - 1, end + 1), "latin1");
    return isUtf8(bytes) ? (JSON.parse(bytes.toString()) as string) : this.giveUp();
  }

  /** Whether there is a first entry. */
  private opens(open: number, close: number): boolean {
    this.expect(open);
    const isEmpty = this.peek() === close;
    if (isEmpty) this.at++;
    return !isEmpty;
  }

  private goesOn(close: number): boolean {
    const hasMore = this.peek() === COMMA;
    this.expect(hasMore ? COMMA : close);
    if (hasMore && this.at > 0.9 * this.text.length) this.seek(this.position);
    return hasMore;
  }

  private expect(character: number): void {
    if (this.peek() !== character) this.giveUp();
    this.at++;
  }

  private peek(): number {
    let next = this.text.charCodeAt(this.at);
    while (next === SPACE || next === NEWLINE || next === RETURN || next === TAB) {
      next = this.text.charCodeAt(++this.at);
    }
    return next;
  }

  private giveUp(): never {
    throw new SyntaxError(`unexpected JSON at ${this.position}`);
  }
}

// Says in plain words, and at its place, why a policy has no result.
import { CheckError, InputError, NotApplicable } from "../../base/errors.js";
import { PolicyError } from "../../scheduling/run.js";
import type { Fault } from "../protocol.js";
import { valueText } from "../value-text.js";
import { placeOfError } from "./module.js";
import { inPlainWords } from "./plain-words.js";
import { CodeError, ParseError } from "./syntax.js";

const LONGEST_MESSAGE = 600;

/** Its cause is what was thrown while the user's code was loaded. */
export class LoadError extends Error {
  override name = "LoadError";
}

/** For what loadOwnPolicy() or runPolicy() has thrown. It throws again what is not the policy's fault. */
export function faultOf(error: unknown): Fault {
  if (error instanceof NotApplicable) {
    const why = error.cause ?? error;
    return { kind: "declined", message: sentence(`It is not made for this instance: ${textOf(why)}`), ...placeOf(why) };
  }
  if (error instanceof LoadError) return thrown(error.cause);
  if (!(error instanceof PolicyError)) throw error;
  // The engine's refusals come from outside the user's code. One from inside is of a simulation that it has started.
  const isRefusal = !("cause" in error) || (error.cause instanceof CheckError && !placeOf(error.cause));
  return isRefusal ? { kind: "illegal", message: sentence(error.reason) } : thrown(error.cause);
}

function thrown(value: unknown): Fault {
  if (value instanceof CodeError) {
    const { message, position } = value;
    const kind = value instanceof ParseError ? "syntax" : "exception";
    return { kind, message, ...(position && { line: position.line, column: position.column + 1 }) };
  }
  const message = value instanceof Error ? textOf(value) : `It threw ${valueText(value)}`;
  return { kind: "exception", message: sentence(message), ...placeOf(value) };
}

/** The class is named where it tells something, as "TypeError" does. */
function textOf(value: unknown): string {
  if (!(value instanceof Error)) return valueText(value);
  const isPlain = value.name === "Error" || value instanceof InputError || value instanceof CheckError;
  return isPlain && value.message ? String(value.message) : String(value);
}

function placeOf(value: unknown): Pick<Fault, "line" | "column"> | undefined {
  return value instanceof Error ? placeOfError(value) : undefined;
}

/** A name from the code, such as plan(), keeps its small letter. */
function sentence(text: string): string {
  if (text.length > LONGEST_MESSAGE) return `${text.slice(0, LONGEST_MESSAGE)}…`;
  const begun = inPlainWords(text).replace(/^(at|it|its|the) /, (word) => word[0].toUpperCase() + word.slice(1));
  return /[.?!]$/.test(begun) ? begun : `${begun}.`;
}

// Commands and functions share their checks, whose messages name flags. A function's caller has options instead.
import { CheckError, InputError, type Warn } from "../base/errors.js";

/** A flag. Text in quotes is matched too, so as to be passed over: it is the user's own. */
const FLAG_OR_QUOTED = /"(?:[^"\\]|\\.)*"|(?<![^\s(])--[a-z]+(?:-[a-z]+)*/g;

/** Puts messages into the terms of one function. */
export class Wording {
  /** `terms` has what to say in place of each flag. */
  constructor(private readonly terms: Readonly<Record<string, string>>) {}

  /** For a function whose options are named after flags, as logY is after --log-y. `irregular` has the other flags. */
  static ofOptions(options: readonly string[], irregular: Readonly<Record<string, string>> = {}): Wording {
    const flagOf = (option: string): string => `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const flags = { ...Object.fromEntries(options.map((option) => [flagOf(option), option])), ...irregular };
    return new Wording(Object.fromEntries(Object.entries(flags).map(([flag, option]) => [flag, `"${option}"`])));
  }

  text(message: string): string {
    return message.replace(FLAG_OR_QUOTED, (found) => this.terms[found] ?? found);
  }

  warn(warn: Warn): Warn {
    return (message) => warn(this.text(message));
  }

  /** The same error. Node prints its stack, which holds the message too. */
  error(error: unknown): unknown {
    if (!(error instanceof InputError || error instanceof CheckError)) return error;
    const message = this.text(error.message);
    error.stack = error.stack?.replace(error.message, () => message);
    error.message = message;
    return error;
  }
}

/** The user's input cannot be used. The message names the place and the cause. */
export class InputError extends Error {
  /** The name of the error's class. */
  override name = "InputError";
}

/** A result failed one of our checks: an illegal schedule, a broken guarantee, an uncertified bound. */
export class CheckError extends Error {
  /** The name of the error's class. */
  override name = "CheckError";
}

/** A policy is not made for this instance. In a study that is a row's status, and no failure. */
export class NotApplicable extends InputError {
  /** The name of the error's class. */
  override name = "NotApplicable";
}

/** Receives a remark that does not stop the work. */
export type Warn = (message: string) => void;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a failed system call, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error && "code" in error ? String(error.code) : undefined;
}

/** Runs `action`, and puts `place` in front of any complaint about the input. */
export function within<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError
      ? new (error.constructor as typeof InputError)(`${place}: ${error.message}`)
      : error;
  }
}

export async function withinAsync<T>(place: string, action: () => Promise<T>): Promise<T> {
  return action().catch((error) =>
    within(place, () => {
      throw error;
    }),
  );
}

/** A user's text for a message: quoted, with control characters escaped, and cut if long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 120 ? `${text.slice(0, 119)}…` : text);
}

/** A count with commas between its thousands. toLocaleString() takes 40 ms at its first call. */
export function countText(count: number): string {
  return String(count).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function plural(count: number, noun: string): string {
  return `${countText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first few of some names, quoted. */
export function listed(names: readonly string[], most = 5): string {
  return names.slice(0, most).map(quote).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

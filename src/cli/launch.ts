// Runs one command, and turns whatever goes wrong into a line of text and an exit code.
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { CheckError, InputError, messageOf, systemCode } from "../base/errors.js";
import { asChoice } from "../base/fields.js";
import { addSecondLevelOfHelp } from "./rare-options.js";
import { tell } from "./terminal.js";

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

export async function launch(
  name: string,
  args: string[],
  summaries: Record<string, string>,
  load: () => Promise<{ define(command: Command): void }>,
): Promise<void> {
  process.stdout.on("error", (error) => (systemCode(error) === "EPIPE" ? process.exit() : abort(error)));
  process.on("uncaughtException", abort);
  const onIdle = (): void => abort(new CheckError("a policy is waiting for something that will never happen"));
  process.once("beforeExit", onIdle);
  try {
    if (name === "-V" || name === "--version") {
      const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
      return void process.stdout.write(`${version}\n`);
    }
    asChoice(name, "", "command", Object.keys(summaries));
    const command = new Command(`allot ${name}`).description(`${summaries[name]}.`).exitOverride();
    (await load()).define(command.showHelpAfterError(`See allot ${name} --help.`));
    addSecondLevelOfHelp(command);
    await command.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else complain(error);
  } finally {
    process.off("beforeExit", onIdle);
  }
}

function complain(error: unknown): void {
  const isExpected = error instanceof InputError || error instanceof CheckError || systemCode(error) !== undefined;
  tell(`error: ${messageOf(error)}${isExpected ? "" : " (unexpected; ALLOT_DEBUG=1 shows where)"}`);
  if (process.env.ALLOT_DEBUG) console.error(error);
  process.exitCode = error instanceof InputError || systemCode(error) ? 2 : 1;
}

function abort(error: unknown): void {
  complain(error);
  process.exit();
}

/** Says `message` on Ctrl-C and its kin, and exits in a way that releases the folder's lock. */
export function onInterrupt(message: string): void {
  for (const [signal, number] of Object.entries(SIGNALS)) {
    process.once(signal, () => {
      tell(message);
      process.exit(128 + number);
    });
  }
}

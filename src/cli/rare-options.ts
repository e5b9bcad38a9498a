// The second level of help: options that --help only names, and --help-all describes.
import type { Command, Option } from "commander";

const HEADING = "Rarer options for reading files:";

/** Marks an option for the second level. */
export function rare(option: Option): Option {
  return option.helpGroup(HEADING);
}

/** Does nothing to a command that has no rare options. */
export function addSecondLevelOfHelp(command: Command): void {
  const options = command.options.filter(({ helpGroupHeading }) => helpGroupHeading === HEADING);
  if (options.length === 0) return;
  const names = options.map(({ long }) => long).join(", ");
  command.option("--help-all", `the help, with the rarer options for reading files: ${names}`);

  let showsAll = false;
  command.on("option:help-all", () => {
    showsAll = true;
    command.help();
  });
  // Commander suggests no hidden option for a misspelt one, so they are hidden only as the help is printed.
  command.on("beforeHelp", () => {
    for (const option of options) option.hideHelp(!showsAll);
  });
}

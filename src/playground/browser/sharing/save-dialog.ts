import { strToU8, zipSync } from "fflate";
import { plural } from "../../../base/errors.js";
import { element } from "../../../report/viewer/browser/dom.js";
import { SCENARIO_FILE } from "../../instance-file.js";
import { savedFiles, type SavedFile } from "../../saved-files.js";
import type { Setup } from "../../setup.js";
import { button, download, openDialog } from "../ui.js";
import type { Source } from "./storage.js";

const ARCHIVE = "playground.zip";

function zipped(files: readonly SavedFile[]): Uint8Array<ArrayBuffer> {
  return new Uint8Array(zipSync(Object.fromEntries(files.map(({ name, text }) => [name, strToU8(text)]))));
}

export function openSaveDialog(setup: Setup, { code, hold }: Source, obstacle?: string): void {
  const files = savedFiles(setup, code);
  const item = ({ name, text, purpose }: SavedFile): HTMLElement =>
    element(
      "li",
      {},
      button(name, () => download(name, text), "file"),
      element("span", { className: "soft" }, purpose),
    );
  const all = button(`Download ${ARCHIVE}`, () => download(ARCHIVE, zipped(files)), "primary");
  openDialog(
    "Save your work",
    obstacle !== undefined && element("p", { className: "caution" }, obstacle),
    element("p", {}, "With these files in one folder, the command gives the rows of this page's study, to the digit:"),
    element("pre", {}, `allot run ${SCENARIO_FILE}`),
    element(
      "p",
      {},
      `The schedules on this page are those of replicate 1 on ${plural(setup.processors, "processor")}.`,
    ),
    hold === "link" &&
      element("p", { className: "bad" }, "The command runs the policy with your rights, in no sandbox. Read it first."),
    element("p", {}, all),
    element("hr"),
    element("p", { className: "soft" }, "Or take them one by one. If your browser renames a file, rename it back."),
    element("ul", { className: "files" }, ...files.map(item)),
  );
  all.focus();
}

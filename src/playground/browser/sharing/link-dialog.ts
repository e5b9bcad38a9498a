import { countText } from "../../../base/errors.js";
import { element } from "../../../report/viewer/browser/dom.js";
import { MOST_CODE, type State } from "../../choices.js";
import { fragmentOf } from "../../link.js";
import { button, field, openDialog } from "../ui.js";

/** Chromium opens no longer address. */
const LONGEST_LINK = 2_000_000;
const LONGEST_IN_MAIL = 8000;
const TOO_MUCH_CODE = `A link takes a policy of at most ${countText(MOST_CODE)} characters, and yours has more. Use Save.`;

export async function openLinkDialog(state: State, onOpen: (link: string) => void): Promise<void> {
  const link = location.href.replace(/#.*/, "") + (await fragmentOf(state));
  const shown = element("input", { id: "link", readOnly: true, value: link, onfocus: () => shown.select() });
  const outcome = element("p", { role: "status", className: "soft" });
  const copy = async (): Promise<void> => {
    shown.focus();
    outcome.textContent = (await copied(link)) ? "The link is on your clipboard." : "Copy the selected text.";
  };

  const pasted = element("input", { id: "pasted-link", required: true, autocomplete: "off", spellcheck: false });
  const form = element(
    "form",
    { className: "row" },
    field("Open a link that was made with another copy of this page", pasted, "wide"),
    element("button", {}, "Open"),
  );
  // Nothing is copied unasked, since the clipboard may hold the link that the user has come to paste.
  const copyButton = button("Copy", copy, "primary");
  const offer = [
    element("p", {}, "The link holds your policy, all settings and any instance. Nothing is uploaded."),
    element("div", { className: "row" }, field("Link", shown, "wide"), copyButton),
    outcome,
    ...remarksOn(link).map((remark) => element("p", { className: "soft" }, remark)),
  ];
  const content = state.code.length > MOST_CODE ? [element("p", { className: "bad" }, TOO_MUCH_CODE)] : offer;
  const dialog = openDialog("Share a link", ...content, element("hr"), form);
  form.onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
    onOpen(pasted.value);
  };
  copyButton.focus();
}

async function copied(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A browser may refuse, and over plain HTTP it offers no clipboard at all.
    return false;
  }
}

function remarksOn(link: string): string[] {
  const remarks: string[] = [];
  if (location.protocol === "file:") {
    remarks.push("It names a file on your computer. Others can paste it into the field below, in their own copy.");
  }
  if (link.length > LONGEST_IN_MAIL) {
    const risk = link.length > LONGEST_LINK ? "too many for a browser's address bar" : "which a mail program may cut";
    remarks.push(`It has ${countText(link.length)} characters, ${risk}. Saved files are safer.`);
  }
  return remarks;
}

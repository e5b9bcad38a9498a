// The page's head, and the text behind its "About".
import { element } from "../../report/viewer/browser/dom.js";
import { button, openDialog } from "./ui.js";

export interface MastheadEvents {
  onFiles(files: File[]): void;
  onSave(): void;
  onShare(): void;
  onReset(): void;
}

const ABOUT: readonly (readonly [title: string, text: string])[] = [
  [
    "The problem",
    "Tasks form a graph, and each waits for its predecessors. A task runs faster on more processors, but uses them less well. A policy chooses when each task starts, and on how many processors, so that the last one ends early. That end is the makespan.",
  ],
  [
    "The ratio",
    "A linear program gives a certified bound that no schedule can beat. A ratio of 1 is therefore optimal, though it cannot always be reached. Every schedule is validated, and the numbers are those of the command allot, to the digit.",
  ],
  [
    "The rivals",
    "jansen-zhang is the algorithm of Jansen and Zhang, Scheduling Malleable Tasks with Precedence Constraints (2009). The list of rivals describes the others.",
  ],
  [
    "Noise",
    "With noise, a task's real time is its estimate times exp(noise · Z), where Z is standard normal. Policies see only the estimates.",
  ],
  [
    "Your files",
    "Drop an instance in Allot's JSON on the page, or a policy that you have saved. Nothing leaves your computer: the page uses no network, and a policy can reach neither the network nor the page. Your edits stay in this browser.",
  ],
];

export function masthead(events: MastheadEvents): HTMLElement {
  const picker = element("input", { id: "file", type: "file", multiple: true, hidden: true });
  picker.onchange = () => {
    events.onFiles([...picker.files!]);
    // So that the same file can be chosen again after it has been mended.
    picker.value = "";
  };
  const actions = [
    button("Open…", () => picker.click()),
    button("Save…", () => events.onSave()),
    button("Share…", () => events.onShare()),
    button("Reset", () => events.onReset(), "quiet"),
    button("About", openAbout, "quiet"),
  ];
  actions[0].title = "An instance in Allot's JSON, or a policy. You can also drop it on the page.";
  return element(
    "header",
    { id: "masthead" },
    element("h1", {}, "Allot ", element("span", {}, "playground")),
    element("p", { className: "soft" }, "Edit a scheduling policy, and see how near it comes to the bound."),
    element("nav", { className: "row", ariaLabel: "Files and links" }, ...actions, picker),
  );
}

function openAbout(): void {
  const parts = ABOUT.flatMap(([title, text]) => [element("h3", {}, title), element("p", {}, text)]);
  const texts = element(
    "pre",
    { className: "licences", tabIndex: 0 },
    document.getElementById("licences")!.textContent!,
  );
  const licences = element("details", {}, element("summary", {}, "The licences of the software in this page"), texts);
  openDialog("About this page", ...parts, licences);
}

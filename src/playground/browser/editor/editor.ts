// The code editor. Tab is left to the browser, so that the keyboard is never trapped in it.
import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascript, javascriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Fault } from "../../protocol.js";
import { completeMember } from "./reference.js";

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: "#5f6b76" },
  { tag: tags.keyword, color: "#a3276b" },
  { tag: [tags.string, tags.regexp], color: "#1a6b32" },
  { tag: [tags.number, tags.bool, tags.null], color: "#9a4a00" },
  { tag: [tags.function(tags.propertyName), tags.function(tags.variableName)], color: "#0b5fa5" },
]);

function extensions(): Extension[] {
  return [
    lineNumbers(),
    lintGutter(),
    history(),
    // Code from a link is read before it is run, so no character in it may be invisible.
    highlightSpecialChars(),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    autocompletion({ icons: false }),
    highlightSelectionMatches({ minSelectionLength: 2 }),
    javascript(),
    javascriptLanguage.data.of({ autocomplete: completeMember }),
    syntaxHighlighting(COLOURS),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "The code of your policy" }),
  ];
}

export class Editor {
  private readonly view: EditorView;

  /** `onEdit` hears of what the user does, and not of `reset`. */
  constructor(
    parent: HTMLElement,
    private readonly onEdit: (code: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get code(): string {
    return this.view.state.doc.toString();
  }

  /** Starts a new history, so that undoing never brings back code that has not been allowed to run. */
  reset(code: string): void {
    const listener = EditorView.updateListener.of(({ docChanged }) => {
      if (docChanged) this.onEdit(this.code);
    });
    this.view.setState(EditorState.create({ doc: code, extensions: [extensions(), listener] }));
  }

  /** Marks the line of a fault, or removes the mark. */
  mark(fault: Fault | undefined): void {
    const diagnostics = fault?.line === undefined ? [] : [this.diagnostic(fault, fault.line)];
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(line: number, column = 1): void {
    const { from, to } = this.line(line);
    this.view.dispatch({ selection: { anchor: Math.min(from + column - 1, to) }, scrollIntoView: true });
    this.view.focus();
  }

  private diagnostic({ message }: Fault, line: number): Diagnostic {
    const { from, to, text } = this.line(line);
    const indentation = text.length - text.trimStart().length;
    return { from: from + indentation, to, message, severity: "error" };
  }

  private line(number: number): { from: number; to: number; text: string } {
    const { doc } = this.view.state;
    return doc.line(Math.max(1, Math.min(doc.lines, Math.floor(number))));
  }
}

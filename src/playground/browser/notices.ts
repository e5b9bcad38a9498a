// One message about a file, a link or a large change. It stays until it is dismissed or replaced.
import { element } from "../../report/viewer/browser/dom.js";
import { button } from "./ui.js";

export class Notices {
  readonly root = element("div", { id: "notice", role: "alert" });

  warn(message: string): void {
    this.show("is-bad", message);
  }

  inform(message: string): void {
    this.show("", message);
  }

  tell(message: string, actionLabel: string, action: () => void): void {
    const act = (): void => {
      this.clear();
      action();
    };
    this.show("", message, button(actionLabel, act));
  }

  clear(): void {
    this.root.replaceChildren();
  }

  private show(className: string, message: string, ...actions: HTMLElement[]): void {
    const dismiss = button("Dismiss", () => this.clear(), "quiet");
    this.root.className = className;
    this.root.replaceChildren(element("p", {}, message), ...actions, dismiss);
  }
}

/** A `details.dropdown` closes as a menu does: on Esc, and when the pointer or the focus goes elsewhere. */
export function watchDropdowns(): void {
  const opened = (): HTMLDetailsElement[] => [...document.querySelectorAll<HTMLDetailsElement>(".dropdown[open]")];
  const closeOthers = ({ target }: Event): void => {
    for (const menu of opened()) if (!menu.contains(target as Node)) menu.open = false;
  };
  document.addEventListener("pointerdown", closeOthers);
  document.addEventListener("focusin", closeOthers);
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    for (const menu of opened()) {
      menu.open = false;
      menu.querySelector("summary")!.focus();
    }
  });
}

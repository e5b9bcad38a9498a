/** Takes files that are dropped anywhere on the page, and shows that it will while they hover. */
export function watchDrops(onFiles: (files: File[]) => void): void {
  const { classList } = document.body;
  const onlyFiles = (handle: (event: DragEvent) => void) => (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // The browser would leave the page for the file, and the editor would paste it.
    event.preventDefault();
    event.stopPropagation();
    handle(event);
  };
  const handlers = {
    dragover: () => classList.add("is-dropping"),
    dragleave: () => classList.remove("is-dropping"),
    drop: ({ dataTransfer }: DragEvent) => {
      classList.remove("is-dropping");
      onFiles([...dataTransfer!.files]);
    },
  };
  for (const name of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(name, onlyFiles(handlers[name]), { capture: true });
  }
}

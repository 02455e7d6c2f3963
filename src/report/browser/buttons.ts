import type { Charts } from "./charts.ts";

/** Saving tables and charts, and copying commands. */
export function startButtons(charts: Charts): void {
  function save(figure: HTMLElement, extension: string, address: string): void {
    const link = document.createElement("a");
    link.href = address;
    link.download = `${figure.dataset.file}.${extension}`;
    link.click();
  }

  async function copy(button: HTMLElement, source: Element): Promise<void> {
    try {
      await navigator.clipboard.writeText(source.textContent ?? "");
      button.textContent = "Copied";
    } catch {
      // Without leave to use the clipboard, the reader can still copy the selection.
      getSelection()?.selectAllChildren(source);
      button.textContent = "Selected";
    }
    setTimeout(() => button.replaceChildren("Copy"), 2000);
  }

  document.addEventListener("click", async ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    const { csv, image } = target.dataset;
    const figure = target.closest("figure");
    if (figure && csv !== undefined) {
      // Excel needs the byte-order mark to read UTF-8.
      save(figure, "csv", URL.createObjectURL(new Blob(["\ufeff", csv], { type: "text/csv" })));
    } else if (figure && image !== undefined) {
      const address = await charts.image(figure, image);
      if (address) save(figure, image, address);
    } else if ("copy" in target.dataset && target.previousElementSibling) {
      await copy(target, target.previousElementSibling);
    }
  });
}

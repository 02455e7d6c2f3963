import type { Charts } from "./charts.ts";

/** The stylesheet shows the page that the address points into. This names it, and readies it for print. */
export function startPages(charts: Charts): void {
  const title = document.title;
  const button = document.querySelector("[data-print]");
  let printed: ParentNode = document;
  let unfolded: HTMLDetailsElement[] = [];

  function follow(): void {
    let id = location.hash.slice(1);
    try {
      id = decodeURIComponent(id);
    } catch {
      // A mistyped address leads to the overview.
    }
    const target = document.getElementById(id);
    // A link to a witness shows it, even if it was folded away.
    target
      ?.closest(".witness")
      ?.querySelector(":is(.statement, .diagnosis) + .fold")
      ?.setAttribute("open", "");
    const page = target?.closest(".page:not(#overview)");
    printed = page ?? document;
    document.title = page ? `${page.querySelector("h1")?.textContent} · ${title}` : title;
    button?.replaceChildren(page ? "Print page" : "Print all");
  }
  addEventListener("hashchange", follow);
  follow();

  addEventListener("beforeprint", () => {
    unfolded = [...printed.querySelectorAll<HTMLDetailsElement>(".fold:not([open])")];
    for (const fold of unfolded) fold.open = true;
    charts.drawForPrint(printed);
  });
  addEventListener("afterprint", () => {
    for (const fold of unfolded) fold.open = false;
    charts.refit();
  });
  button?.addEventListener("click", async () => {
    await charts.drawForPrint(printed);
    print();
  });
}

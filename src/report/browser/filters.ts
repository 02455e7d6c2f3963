/** Narrows the overview's table to the scenarios that match, and marks the cells that do. */
export function startFilters(): void {
  const form = document.querySelector<HTMLFormElement>("form.filters");
  const rows = [...document.querySelectorAll<HTMLElement>("tr[data-words]")];

  function apply(): void {
    if (!form) return;
    const fields = new FormData(form);
    const [words, claim, tag] = ["words", "claim", "tag"].map((name) =>
      String(fields.get(name)).toLowerCase(),
    );
    const narrowed = claim !== "" || tag !== "";
    for (const row of rows) {
      const cells = [...row.querySelectorAll<HTMLElement>("[data-claim]")];
      const matches = cells.filter(
        ({ dataset }) =>
          (!claim || dataset.claim === claim) && (!tag || dataset.tags?.split(" ").includes(tag)),
      );
      for (const cell of cells) cell.classList.toggle("aside", !matches.includes(cell));
      const named = words.split(/\s+/).every((word) => row.dataset.words?.includes(word));
      row.hidden = !named || (narrowed && matches.length === 0);
    }
    const shown = rows.filter(({ hidden }) => !hidden).length;
    const status = shown === 0 ? "No scenario matches." : `${shown} of ${rows.length} scenarios`;
    form.querySelector("output")?.replaceChildren(shown === rows.length ? "" : status);
  }

  form?.addEventListener("input", apply);
  form?.addEventListener("submit", (event) => event.preventDefault());
  // A browser may restore the fields on reload.
  addEventListener("pageshow", apply);
}

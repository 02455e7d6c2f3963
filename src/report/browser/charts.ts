import type embed from "vega-embed";
import type { Result } from "vega-embed";
import type { Config } from "vega-lite";

declare const vegaEmbed: typeof embed;

export interface Charts {
  /** Draws them all at the width for paper. It uses no timer, so that it finishes before a print starts. */
  drawForPrint(within: ParentNode): Promise<unknown>;
  /** Draws those on view at their own width again. */
  refit(): void;
  /** The address of a picture, always dark on white. */
  image(figure: Element, format: string): Promise<string | undefined>;
}

/** Draws each chart when its page opens, and again when its width changes. */
export function startCharts(config: Config): Charts {
  const PAPER_WIDTH = 380;
  const drawings = new Map<Element, { width: number; result: Promise<Result> }>();

  function loadVega(): void {
    for (const library of document.querySelectorAll("script[data-library]")) {
      library.replaceWith(Object.assign(document.createElement("script"), { text: library.textContent }));
    }
  }

  function draw(plot: HTMLElement, width = plot.clientWidth): Promise<Result> {
    const earlier = drawings.get(plot);
    if (earlier?.width === width) return earlier.result;
    if (drawings.size === 0) loadVega();
    const result = (async () => {
      (await earlier?.result)?.finalize();
      const spec = { ...JSON.parse(plot.nextElementSibling?.textContent ?? ""), width };
      // `ast` interprets expressions, which the page's policy does not let vega compile.
      const drawn = await vegaEmbed(plot, spec, {
        mode: "vega-lite",
        config,
        renderer: "svg",
        actions: false,
        ast: true,
      });
      plot.dataset.drawn = "";
      return drawn;
    })();
    drawings.set(plot, { width, result });
    return result;
  }

  const plotsIn = (root: ParentNode) => [...root.querySelectorAll<HTMLElement>(".plot")];
  function drawOnView(plots: HTMLElement[]): void {
    // A task for each chart keeps the page responsive.
    for (const plot of plots) setTimeout(() => plot.clientWidth > 0 && draw(plot));
  }
  const observer = new ResizeObserver((entries) =>
    drawOnView(entries.map(({ target }) => target as HTMLElement)),
  );
  for (const plot of plotsIn(document)) observer.observe(plot);

  return {
    drawForPrint: (within) => Promise.all(plotsIn(within).map((plot) => draw(plot, PAPER_WIDTH))),
    refit: () => drawOnView(plotsIn(document)),
    async image(figure, format) {
      const [plot] = plotsIn(figure);
      return plot && (await draw(plot)).view.toImageURL(format, format === "png" ? 3 : 1);
    },
  };
}

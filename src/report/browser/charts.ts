import type embed from "vega-embed";
import type { Result } from "vega-embed";
import type { Config } from "vega-lite";

declare const vegaEmbed: typeof embed;

export interface Charts {
  /** Draws those that are not yet drawn, with no timer, so that it can finish before a print starts. */
  drawAll(within: ParentNode): Promise<unknown>;
  /** The address of a picture, always dark on white. */
  image(figure: Element, format: string): Promise<string | undefined>;
}

/** Draws each chart when its page opens, and again when its width changes. */
export function startCharts(config: Config): Charts {
  const UNSEEN_WIDTH = 400;
  const drawings = new Map<Element, { width: number; result: Promise<Result> }>();

  function draw(plot: HTMLElement): Promise<Result> {
    const earlier = drawings.get(plot);
    const width = plot.clientWidth || earlier?.width || UNSEEN_WIDTH;
    if (earlier?.width === width) return earlier.result;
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
  const observer = new ResizeObserver((entries) => {
    // A task for each chart keeps the page responsive.
    for (const { target } of entries) setTimeout(() => target.clientWidth > 0 && draw(target as HTMLElement));
  });
  for (const plot of plotsIn(document)) observer.observe(plot);

  return {
    drawAll: (within) => Promise.all(plotsIn(within).map((plot) => drawings.get(plot)?.result ?? draw(plot))),
    async image(figure, format) {
      const [plot] = plotsIn(figure);
      return plot && (await draw(plot)).view.toImageURL(format, format === "png" ? 3 : 1);
    },
  };
}

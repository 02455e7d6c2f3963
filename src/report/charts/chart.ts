// Users' text enters a spec only as data: never as a field's name, and never in an expression.
import type { Config, TopLevelSpec } from "vega-lite";
import type { Datum } from "../csv.ts";
import { type Content, embedded, type Html, html } from "../html.ts";
import { csvButton, fileStem } from "../parts.ts";
import { colour, FONT } from "../styles/palette.ts";

export type Layer = Extract<TopLevelSpec, { layer: unknown }>["layer"][number];

/** Fields whose names start with `_` only place the marks, and stay out of tooltips and the CSV. */
export type Row = Record<string, Datum>;

export interface Chart extends Plot {
  kind: string;
  title: string;
  note?: Content;
}

export interface Plot {
  height: number;
  rows: Row[];
  /** Given the tooltip of a row. */
  layers: (tooltip: Tooltip) => Layer[];
}

type Tooltip = { field: string; type: "quantitative" | "nominal"; format?: string }[];

export function chart(page: string, { kind, title, note, height, rows, layers }: Chart): Html {
  const fields = [...new Set(rows.flatMap(Object.keys))].filter(
    (field) => !field.startsWith("_") && rows.some((row) => row[field] !== undefined),
  );
  const tooltip: Tooltip = fields.map((field) =>
    rows.every((row) => typeof row[field] === "number")
      ? { field, type: "quantitative", format: ",.5~g" }
      : { field, type: "nominal" },
  );
  const spec: TopLevelSpec = { height, data: { values: rows }, layer: layers(tooltip) };
  const saves = ["SVG", "PNG"].map(
    (format) =>
      html`<button type="button" aria-label="Save as ${format}: ${title}" data-image="${format.toLowerCase()}">${format}</button>`,
  );
  const csv = csvButton(title, [fields, ...rows.map((row) => fields.map((field) => row[field]))]);
  return html`<figure class="chart" data-kind="${kind}" data-file="${fileStem(page, title)}">
    <figcaption><b>${title}</b><span class="tools">${saves}${csv}</span></figcaption>
    <div class="plot" role="img" aria-label="Chart: ${title}" style="--height:${height}px"></div>
    <script type="application/json">${embedded(spec)}</script>
    ${note && html`<p class="note">${note}</p>`}</figure>`;
}

/**
 * A category's key. Vega groups by plain objects, where a bare `__proto__` or `constructor` would go wrong.
 * The number also keeps equal labels apart. Control characters would spoil a saved SVG.
 */
export function category(position: number, label: string, strong = false): string {
  return `${strong ? "*" : " "}${position}|${label.replace(/\p{Cc}/gu, " ")}`;
}

export const CATEGORY_LABEL = "slice(datum.value, indexof(datum.value, '|') + 1)";
export const IS_STRONG = "slice(datum.value, 0, 1) == '*'";

const TICK_LABEL =
  "format(datum.value, abs(datum.value) >= 1e6 || (datum.value && abs(datum.value) < 1e-4) ? '.3~e' : ',.6~r')";

export function quantity(field: string, title: string) {
  return { field, type: "quantitative", axis: { title, labelExpr: TICK_LABEL, grid: true } } as const;
}

export const CHART_CONFIG: Config = {
  font: FONT,
  aria: false,
  padding: 6,
  autosize: { type: "fit", contains: "padding" },
  view: { stroke: null },
  axis: {
    domain: false,
    ticks: false,
    tickCount: 5,
    gridColor: colour("line"),
    labelColor: colour("muted"),
    labelFontSize: 12,
    labelPadding: 6,
    labelSeparation: 8,
    titleColor: colour("muted"),
    titleFontSize: 12,
    titleFontWeight: "normal",
    titlePadding: 8,
  },
  legend: {
    orient: "top",
    title: null,
    offset: 8,
    columns: 3,
    labelColor: colour("ink"),
    labelFontSize: 12,
    labelLimit: 110,
    symbolOpacity: 1,
  },
  point: { filled: true, opacity: 1, size: 70 },
  text: { color: colour("ink"), fontSize: 12 },
};

/** A log axis with its ticks at the values plotted. */
export function logarithmic(field: string, title: string, values: number[]) {
  const { axis, ...rest } = quantity(field, `${title} (log scale)`);
  return {
    ...rest,
    scale: { type: "log" as const, nice: false, padding: 12 },
    axis: { ...axis, values, tickCount: values.length, grid: false, labelOverlap: "greedy" as const },
  };
}

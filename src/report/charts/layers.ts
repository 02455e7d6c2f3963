// Encodings and layers that several charts share.
import { colour } from "../styles/palette.ts";
import { CATEGORY_LABEL, category, IS_STRONG, type Layer, type Plot, quantity, type Row } from "./chart.ts";

export const PLOT_HEIGHT = 260;

export const COLOURS = (["blue", "red", "green", "purple", "amber", "muted"] as const).map(colour);
const SHAPES = ["circle", "diamond", "square", "triangle-up", "cross", "triangle-down"];

export function seriesKey(names: readonly string[], name: string): string {
  return category(names.indexOf(name), name);
}

/** Tells apart the series in the field `_series`, by shape as well as by colour. */
export function series(names: readonly string[], range: string[] = COLOURS) {
  const domain = names.map((name) => seriesKey(names, name));
  const shared = { field: "_series", type: "nominal", legend: { labelExpr: CATEGORY_LABEL } } as const;
  return {
    color: { ...shared, scale: { domain, range } },
    shape: { ...shared, scale: { domain, range: SHAPES } },
  };
}

/** One row for each key in the field `_row`. Labels `above` their marks have the whole width to themselves. */
export function rowAxis(domain: string[], labels: "above" | "beside") {
  const place =
    labels === "above"
      ? {
          labelAlign: "left" as const,
          labelPadding: -2,
          labelOffset: -15,
          labelLimit: { expr: "width - 64" },
        }
      : { labelLimit: 120, labelPadding: 10 };
  const axis = {
    title: null,
    labelExpr: CATEGORY_LABEL,
    labelColor: colour("ink"),
    labelFontWeight: { condition: { test: IS_STRONG, value: "bold" as const }, value: "normal" as const },
    ...place,
  };
  return { field: "_row", type: "nominal" as const, scale: { domain }, axis };
}

export function zeroLine(channel: "x" | "y"): Layer {
  return {
    data: { values: [{}] },
    mark: { type: "rule", color: colour("muted"), description: "zero" },
    encoding: { [channel]: { datum: 0, type: "quantitative" } },
  };
}

export interface Bar {
  label: string;
  /** The amount, in words. */
  text: string;
  /** A bar with a tone stands out, and its label is bold. */
  tone?: "blue" | "red";
  row: Row;
}

/** Labelled horizontal bars of one field, with whiskers where rows have `low` and `high`. */
export function bars(entries: readonly Bar[], field: string, title: string): Plot {
  const rows = entries.map(({ label, text, tone, row }, position) => ({
    ...row,
    _row: category(position, label, tone !== undefined),
    _text: text,
    _colour: colour(tone ?? "faint"),
  }));
  const y = rowAxis(
    rows.map(({ _row }) => _row),
    "above",
  );
  const amount = quantity(field, title);
  const x = {
    ...amount,
    stack: null,
    axis: { ...amount.axis, grid: false, domain: true, domainColor: colour("line") },
  };
  const whiskers: Layer = {
    mark: { type: "rule", color: colour("ink"), strokeWidth: 1.5 },
    encoding: { y, x: { ...x, field: "low" }, x2: { field: "high" } },
  };
  return {
    height: 40 * rows.length + 56,
    rows,
    layers: (tooltip) => [
      {
        mark: { type: "bar", height: 12, cornerRadius: 2 },
        encoding: { x, y, color: { field: "_colour", type: "nominal", scale: null }, tooltip },
      },
      ...(entries.some(({ row }) => row.low !== undefined) ? [whiskers] : []),
      {
        mark: { type: "text", align: "right", dy: -15, x: "width" },
        encoding: { y, text: { field: "_text" } },
      },
    ],
  };
}

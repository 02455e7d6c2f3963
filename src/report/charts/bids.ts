import { listOf } from "../../common/wording.ts";
import type { MarketSpec } from "../../market/spec.ts";
import type { BidderClass } from "../../results/solution.ts";
import { colour } from "../styles/palette.ts";
import { type Chart, quantity } from "./chart.ts";
import { COLOURS, PLOT_HEIGHT, series, seriesKey } from "./layers.ts";

const TRUTH = "truth";
/** The last colour is kept for the truth. */
const MOST_CURVES = COLOURS.length - 1;
/** So few values are a prior's separate types, and each gets a dot. */
const FEW_POINTS = 12;

/** One line for each class of agents who bid alike, against the diagonal on which bid equals value. */
export function bidsChart(classes: BidderClass[], market: MarketSpec, origin: "solved" | "given"): Chart {
  const shown = classes.slice(0, MOST_CURVES);
  const labels = shown.map(({ agents }) =>
    listOf(
      agents.map((index) => market.agents[index].id),
      2,
    ),
  );
  // An agent may be called "truth".
  const names = [...labels, labels.includes(TRUTH) ? "bid = value" : TRUTH];
  const rows = shown.flatMap(({ points }, at) =>
    points.map(([value, bid]) => ({
      agents: labels[at],
      value,
      bid,
      _series: seriesKey(names, labels[at]),
      _dot: points.length <= FEW_POINTS ? 1 : 0,
    })),
  );
  const values = rows.map(({ value }) => value);
  const _series = seriesKey(names, names[labels.length]);
  const diagonal = [Math.min(0, ...values), Math.max(...values)].map((value) => ({
    value,
    bid: value,
    _series,
  }));
  const { color } = series(names, [...COLOURS.slice(0, labels.length), colour("faint")]);
  const sells = shown.some(({ agents }) => market.agents[agents[0]].role === "seller");
  const place = { x: quantity("value", "value"), y: quantity("bid", sells ? "bid or ask" : "bid"), color };
  const left = classes.length - shown.length;
  return {
    kind: "bids",
    title: `Bid against value, ${origin}`,
    note: `The dashed line is the truth: a bid equal to the value. Agents who bid alike share a line.${left > 0 ? ` Only ${shown.length} of ${classes.length} curves are drawn; results.json has them all.` : ""}`,
    height: PLOT_HEIGHT + 40,
    rows,
    layers: (tooltip) => [
      { data: { values: diagonal }, mark: { type: "line", strokeDash: [5, 4] }, encoding: place },
      { mark: "line", encoding: place },
      { mark: { type: "point", opacity: { expr: "datum._dot" } }, encoding: { ...place, tooltip } },
    ],
  };
}

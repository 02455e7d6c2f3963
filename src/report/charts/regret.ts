// Where regret lies: over own types, over markets, and as the sample grows.
import { sum } from "simple-statistics";
import { definitionOf } from "../../claims/index.ts";
import { percent } from "../../common/wording.ts";
import type { Finding } from "../outline.ts";
import { colour } from "../styles/palette.ts";
import { type Chart, logarithmic, quantity } from "./chart.ts";
import { PLOT_HEIGHT, series, seriesKey, zeroLine } from "./layers.ts";

export function byTypeChart({ claim, byType = [] }: Finding): Chart | undefined {
  const agents = [...new Set(byType.map(({ agent }) => agent))];
  // With one type each, there is nothing to plot it against.
  if (byType.length === agents.length) return undefined;
  return {
    kind: "by-type",
    title: `${definitionOf(claim).label} regret against own type`,
    note: "A type is placed by its value for everything. Where there are many, a point is the mean of neighbours.",
    height: PLOT_HEIGHT,
    rows: byType.map((point) => ({ ...point, _series: seriesKey(agents, point.agent) })),
    layers: (tooltip) => [
      zeroLine("y"),
      {
        mark: { type: "point", size: byType.length > 20 ? 30 : 90 },
        encoding: {
          x: quantity("value", "own value"),
          y: quantity("regret", "regret"),
          ...series(agents),
          tooltip,
        },
      },
    ],
  };
}

export function spreadChart({ claim, spread }: Finding): Chart | undefined {
  if (!spread || spread.bands.length < 2) return undefined;
  const gaining = sum(spread.bands.map(({ share }) => share));
  return {
    kind: "spread",
    title: `Spread of ${definitionOf(claim).label} gains`,
    note: `A gain was found for ${spread.agent} in ${percent(gaining)} of markets. Only those are drawn.`,
    height: PLOT_HEIGHT,
    rows: spread.bands.map((band) => ({ ...band })),
    layers: (tooltip) => [
      {
        mark: { type: "rect", color: colour("blue"), stroke: colour("paper"), strokeWidth: 0.5 },
        encoding: {
          x: { ...quantity("from", "gain"), scale: { zero: true } },
          x2: { field: "to" },
          y: { field: "share", type: "quantitative", axis: { title: "share of markets", format: ".3~p" } },
          y2: { datum: 0 },
          tooltip,
        },
      },
    ],
  };
}

export function convergenceChart({ claim, convergence }: Finding, intervalName: string): Chart | undefined {
  if (!convergence || convergence.points.length < 2) return undefined;
  const { agent, points } = convergence;
  const rows = points.map(({ markets, mean, interval: [low, high] }) => ({
    markets,
    regret: mean,
    low,
    high,
  }));
  // The first intervals are so wide that they would flatten the rest.
  const top = Math.max(2 * rows[rows.length - 1].high, ...rows.map(({ regret }) => 1.1 * regret));
  const x = logarithmic(
    "markets",
    "markets sampled",
    rows.map(({ markets }) => markets),
  );
  const y = { ...quantity("regret", "mean regret found"), scale: { domain: [0, top] } };
  const cut = rows.some(({ high }) => high > top) ? ", cut off at the top" : "";
  return {
    kind: "convergence",
    title: `${definitionOf(claim).label} regret as samples grow`,
    note: `For ${agent}. The band is the ${intervalName} at each size${cut}.`,
    height: PLOT_HEIGHT,
    rows,
    layers: (tooltip) => [
      {
        mark: { type: "area", color: colour("blue"), opacity: 0.15, clip: true },
        encoding: { x, y: { ...y, field: "low" }, y2: { field: "high" } },
      },
      { mark: { type: "line", color: colour("blue") }, encoding: { x, y } },
      { mark: { type: "point", color: colour("blue"), size: 45 }, encoding: { x, y, tooltip } },
    ],
  };
}

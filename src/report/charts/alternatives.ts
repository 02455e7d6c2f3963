import type { Alternatives } from "../../results/witness.ts";
import { colour } from "../styles/palette.ts";
import { figure } from "../words.ts";
import { type Chart, quantity } from "./chart.ts";
import { bars, PLOT_HEIGHT, series, seriesKey } from "./layers.ts";

/** Her utility against her report, or against each answer. A `sampled` curve rests on a few draws of its own. */
export function alternativesChart(alternatives: Alternatives, sampled: boolean): Chart | undefined {
  if (alternatives.points.length < 2) return undefined;
  const caveat = sampled ? " Estimated on a smaller sample, so it may differ a little from the gain." : "";
  return alternatives.kind === "reports" ? reports(alternatives, caveat) : answers(alternatives, caveat);
}

function reports({ axis, truth, chosen, points }: Alternatives & { kind: "reports" }, caveat: string): Chart {
  const names = ["truth", "deviation"];
  const rows = points.map(({ at, utility }) => {
    const play = at === truth ? "truth" : at === chosen ? "deviation" : "";
    return { report: at, utility, play, _series: play ? seriesKey(names, play) : undefined };
  });
  const place = {
    x: quantity("report", axis),
    y: { ...quantity("utility", "expected utility"), scale: { zero: false, padding: 8 } },
  };
  const transform = [{ filter: "datum.play" }];
  const { color, shape } = series(names);
  return {
    kind: "reports",
    title: "Utility against her report",
    note: `The line joins the ${points.length} reports that were plotted.${caveat}`,
    height: PLOT_HEIGHT,
    rows,
    layers: (tooltip) => [
      { mark: { type: "line", color: colour("muted") }, encoding: place },
      { mark: { type: "point", opacity: 0, size: 200 }, encoding: { ...place, tooltip } },
      {
        transform,
        mark: { type: "rule", strokeDash: [3, 3], color: colour("faint") },
        encoding: { x: place.x },
      },
      { transform, mark: { type: "point", size: 140 }, encoding: { ...place, color, shape, tooltip } },
    ],
  };
}

function answers({ question, points }: Alternatives & { kind: "answers" }, caveat: string): Chart {
  const entries = points.map(({ answer, utility, truthful, chosen }) => {
    const play = truthful ? "Truth" : chosen ? "Deviation" : "";
    return {
      label: play ? `${play}: ${answer}` : answer,
      text: figure(utility),
      tone: truthful ? ("blue" as const) : chosen ? ("red" as const) : undefined,
      row: { answer, utility, play },
    };
  });
  return {
    kind: "answers",
    title: "Utility against her answer",
    note: `She is ${question}. Only this answer varies.${caveat}`,
    ...bars(entries, "utility", "expected utility"),
  };
}

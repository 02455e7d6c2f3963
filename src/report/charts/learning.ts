import type { Learning } from "../../results/format.ts";
import { colour } from "../styles/palette.ts";
import { withoutDust } from "../words.ts";
import { type Chart, quantity } from "./chart.ts";
import { PLOT_HEIGHT, zeroLine } from "./layers.ts";

export function learningCharts({ points }: Learning): Chart[] {
  const rows = points.map(({ round, drift, welfare, truthfulWelfare }) => ({
    round,
    drift,
    welfare,
    "welfare lost": withoutDust(truthfulWelfare - welfare, truthfulWelfare),
  }));
  const overRounds = (field: "drift" | "welfare lost", title: string, note: string): Chart[] => {
    if (rows.length < 2 || rows.every((row) => row[field] === 0)) return [];
    const place = { x: quantity("round", "round"), y: quantity(field, field) };
    const layers: Chart["layers"] = (tooltip) => [
      zeroLine("y"),
      { mark: { type: "line", color: colour("blue") }, encoding: place },
      { mark: { type: "point", opacity: 0, size: 200 }, encoding: { ...place, tooltip } },
    ];
    return [{ kind: "learning", title, note, height: PLOT_HEIGHT, rows, layers }];
  };
  return [
    ...overRounds("drift", "Drift from the truth", "The mean distance from 1 of the factors played."),
    ...overRounds(
      "welfare lost",
      "Welfare lost to learning",
      "Per market, against truthful play of the same types.",
    ),
  ];
}

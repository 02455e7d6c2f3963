import { readShare } from "../../common/numerals.ts";
import type { Interval } from "../../numerics/statistics/bounds.ts";
import type { ScenarioPage, SweepPage } from "../outline.ts";
import { colour } from "../styles/palette.ts";
import { category, logarithmic, type Plot, quantity, type Row } from "./chart.ts";
import { PLOT_HEIGHT, rowAxis, series, seriesKey, zeroLine } from "./layers.ts";

/** One series' figure at one point of a sweep. */
export interface Reading {
  series: string;
  mean: number;
  interval?: Interval;
  /** More for the tooltip. */
  detail?: Row;
}

/** A kind of play has one colour in every chart of a sweep. */
const TONES: Record<string, "blue" | "amber" | "ink"> = {
  baseline: "blue",
  truthful: "amber",
  optimum: "ink",
};

export function settingOf({ result }: ScenarioPage): number | string {
  return result.scenario.sweep?.value ?? result.name;
}

/** Lines against a number, or rows of dots against anything else. */
export function sweepPlot(
  { parameter, points }: SweepPage,
  measure: string,
  read: (point: ScenarioPage) => Reading[],
): Plot {
  const settings = points.map(settingOf);
  const numbers = settings.map((setting) => (typeof setting === "string" ? readShare(setting) : setting));
  const numeric = numbers.every((number): number is number => Number.isFinite(number));
  const keys = settings.map((setting, position) => category(position, String(setting)));
  const readings = points.map(read);
  const names = [...new Set(readings.flat().map((reading) => reading.series))];
  const rows = readings.flatMap((own, position) =>
    own.map(({ series: name, mean, interval: [low, high] = [mean, mean], detail }) => ({
      setting: numeric ? numbers[position] : settings[position],
      series: name,
      mean,
      low,
      high,
      ...detail,
      _row: keys[position],
      _series: seriesKey(names, name),
    })),
  );
  // Regret is read against zero, and outcomes against each other.
  const zero = measure === "regret";
  const { color, shape } = series(
    names,
    zero ? undefined : names.map((name) => colour(TONES[name] ?? "faint")),
  );
  const amount = { ...quantity("mean", `mean ${measure}`), scale: { zero } };
  const low = { ...amount, field: "low" };

  if (!numeric) {
    const yOffset = { field: "_series", type: "nominal", scale: { domain: color.scale.domain } } as const;
    const y = { ...rowAxis(keys, "beside"), scale: { domain: keys, paddingInner: 0.4, paddingOuter: 0.2 } };
    return {
      height: Math.max(PLOT_HEIGHT, (12 + 10 * names.length) * points.length + 84),
      rows,
      layers: (tooltip) => [
        ...(zero ? [zeroLine("x")] : []),
        {
          mark: { type: "rule", strokeWidth: 1.5 },
          encoding: { y, yOffset, x: low, x2: { field: "high" }, color },
        },
        { mark: "point", encoding: { y, yOffset, x: amount, color, shape, tooltip } },
      ],
    };
  }
  const x = settingAxis(parameter, numbers);
  // Later series are drawn smaller, so that two which coincide both show.
  const size = { expr: "datum._series == domain('color')[0] ? 130 : 60" };
  return {
    height: PLOT_HEIGHT,
    rows,
    layers: (tooltip) => [
      ...(zero ? [zeroLine("y")] : []),
      { mark: { type: "rule", strokeWidth: 1.5 }, encoding: { x, y: low, y2: { field: "high" }, color } },
      { mark: { type: "line", strokeWidth: 1.5 }, encoding: { x, y: amount, color } },
      { mark: { type: "point", size }, encoding: { x, y: amount, color, shape, tooltip } },
    ],
  };
}

function settingAxis(parameter: string, settings: number[]) {
  const values = settings.toSorted((a, b) => a - b);
  const [least, middle, most] = [values[0], values[(values.length - 1) >> 1], values[values.length - 1]];
  // Values such as 1, 2, 4, 8 crowd one end of a linear axis.
  if (least > 0 && values.length > 2 && middle < least + (most - least) / 4) {
    return logarithmic("setting", parameter, values);
  }
  const { axis, ...rest } = quantity("setting", parameter);
  return {
    ...rest,
    scale: { zero: false, nice: false, padding: 12 },
    axis: { ...axis, values, grid: false },
  };
}

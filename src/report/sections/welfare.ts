import type { Interval } from "../../numerics/statistics/bounds.ts";
import type { ScenarioResult } from "../../results/format.ts";
import { type Chart, chart } from "../charts/chart.ts";
import { type Bar, bars } from "../charts/layers.ts";
import { type Html, html } from "../html.ts";
import { estimateOf, MEASURES_NOTE, REVENUE } from "../measures.ts";
import type { ScenarioPage } from "../outline.ts";
import { intervals, numbers, table } from "../table.ts";
import { figure, intervalName, withoutDust } from "../words.ts";

type Measure = [label: string, mean: number | undefined, interval?: Interval];

export function welfareSection({ id, result }: ScenarioPage): Html {
  const { mechanism, optimal, ratio, gainFromTrade, intervals: known } = result.welfare;
  const atMost = result.welfare.optimalIsUpperBound ? ", at most" : "";
  const revenue = estimateOf(result.welfare, REVENUE);
  const measures: Measure[] = [
    ["The mechanism's welfare", mechanism, known?.mechanism],
    [`Optimal welfare${atMost}`, optimal, known?.optimal],
    [`Ratio${atMost}`, ratio, known?.ratio],
    ["Declared bound on the ratio", result.mechanism.ratio],
    ["Gain from trade", withoutDust(gainFromTrade, optimal), known?.gainFromTrade],
    ["Revenue", revenue.mean, revenue.interval],
  ];
  const rows = measures.filter(([, mean]) => mean !== undefined);
  const figures = table(rows, {
    page: id,
    title: "Expected under truthful play",
    columns: [
      { title: "Measure", value: ([label]) => label },
      numbers("Value", ([, mean]) => mean),
      ...intervals(intervalName(result), rows, ([, , interval]) => interval),
    ],
    note: MEASURES_NOTE,
  });
  const picture = welfareChart(result);
  return html`<section><h2>Welfare and revenue under truthful play</h2><p>${sentence(result)}</p>
    <div class="pair">${figures}${picture && chart(id, picture)}</div></section>`;
}

function sentence({ method, welfare, mechanism: { ratio } }: ScenarioResult): string {
  const { mechanism, optimal, optimalIsUpperBound } = welfare;
  const where = method === "sampled" ? " in the markets sampled" : "";
  if (optimal === 0) return `No allocation has any value${where}.`;
  // Rounding must not turn a small loss into 100%.
  const digits = [3, 6, 9].find((tried) => figure((100 * mechanism) / optimal, tried) !== "100") ?? 3;
  const share = `${optimalIsUpperBound ? "at least " : ""}${figure((100 * mechanism) / optimal, digits)}%`;
  return [
    `The mechanism reaches ${share} of the optimal welfare${where}.`,
    ratio === undefined ? "It declares no bound here." : `It declares at least ${figure(100 / ratio, 3)}%.`,
    optimalIsUpperBound ? "The optimum itself was out of reach, so an upper bound stands in for it." : "",
  ].join(" ");
}

function welfareChart(result: ScenarioResult): Chart | undefined {
  const { mechanism, optimal, optimalIsUpperBound, gainFromTrade, intervals: known } = result.welfare;
  const { ratio } = result.mechanism;
  if (optimal === 0 || (withoutDust(optimal - mechanism, optimal) === 0 && (ratio ?? 1) === 1))
    return undefined;
  const bar = (
    label: string,
    welfare: number,
    [low, high] = [welfare, welfare],
    tone?: Bar["tone"],
  ): Bar => ({
    label,
    text: figure(welfare),
    tone,
    row: { measure: label, welfare, ...(known && { low, high }) },
  });
  const untraded = withoutDust(mechanism - gainFromTrade, optimal);
  const entries = [
    bar(optimalIsUpperBound ? "Upper bound on the optimum" : "Optimum", optimal, known?.optimal),
    bar("The mechanism", mechanism, known?.mechanism, "blue"),
    ...(ratio === undefined
      ? []
      : [bar(`Declared floor: 1/${figure(ratio)} of the top bar`, optimal / ratio)]),
    ...(untraded > 0 ? [bar("With no trade", untraded)] : []),
  ];
  return {
    kind: "welfare",
    title: "Welfare against the optimum",
    note: known && `The lines on the first two bars are ${intervalName(result)}s.`,
    ...bars(entries, "welfare", "expected welfare"),
  };
}

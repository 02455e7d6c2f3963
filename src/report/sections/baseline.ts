// What agents bid at the baseline, and what comes of it.
import { capitalised, formatBound } from "../../common/wording.ts";
import type { ScenarioResult, Welfare } from "../../results/format.ts";
import { asClasses } from "../../results/solution.ts";
import { bidsChart } from "../charts/bids.ts";
import { chart } from "../charts/chart.ts";
import { type Content, type Html, html } from "../html.ts";
import {
  baselineDoubt,
  estimateOf,
  GAIN_FROM_TRADE,
  MEASURES,
  MEASURES_NOTE,
  type Measure,
  REVENUE,
} from "../measures.ts";
import type { ScenarioPage } from "../outline.ts";
import { type Column, table } from "../table.ts";
import { figure, intervalName, range } from "../words.ts";

/** No claim's slug starts with a hyphen. */
const anchorOf = (page: string) => `${page}---baseline`;

/** How much it matters, for the first screen. */
export function baselineGlance({ id, result }: ScenarioPage): Content {
  if (!result.atBaseline) return undefined;
  const plays = [result.atBaseline, result.welfare];
  // A market whose payments cancel is judged by its trade.
  const measure = plays.some((welfare) => estimateOf(welfare, REVENUE).mean !== 0)
    ? REVENUE
    : GAIN_FROM_TRADE;
  const [played, truthful] = plays.map((welfare) => figure(estimateOf(welfare, measure).mean, 3));
  const doubt = baselineDoubt(result);
  return html`<p class="rule">Mean ${measure.label.toLowerCase()} is ${played} when agents play the ${result.solver ? "solved" : "given"} baseline, and ${truthful} when they are truthful.
    ${doubt && `${capitalised(doubt)}.`}
    <a class="onward" href="#${anchorOf(id)}">See the baseline</a></p>`;
}

export function baselineSection({ id, result }: ScenarioPage): Content {
  const { atBaseline, solution, baselineBids, scenario } = result;
  if (!atBaseline) return undefined;
  const classes = asClasses(solution ?? baselineBids ?? {}, scenario.market);
  const bids = classes.length > 0 && bidsChart(classes, scenario.market, solution ? "solved" : "given");
  const doubt = baselineDoubt(result);
  return html`<section id="${anchorOf(id)}"><h2>Bids and revenue at the baseline</h2><p>${origin(result)}</p>
    ${doubt && html`<p class="caution">${capitalised(doubt)}, so agents may not bid like this.</p>`}
    <div class="pair">${bids && chart(id, bids)}${outcomesTable(id, result, atBaseline)}</div></section>`;
}

function origin({ solver }: ScenarioResult): string {
  if (!solver) return "The baseline is the play that the scenario gives, in place of the truth.";
  const gain = formatBound(solver.gain);
  return solver.converged
    ? `The baseline is the bidding that the solver found. In the markets that it was fitted on, no type was found to gain more than ${gain} by leaving it. There may be other equilibria.`
    : `The baseline is the bidding at which the solver stopped. A type still gains ${gain} by leaving it.`;
}

function outcomesTable(page: string, result: ScenarioResult, atBaseline: Welfare): Html {
  const columns = (title: string, welfare: Welfare): Column<Measure>[] => [
    {
      title,
      numeric: true,
      value: (measure) => estimateOf(welfare, measure).mean,
      show(measure) {
        const { mean, interval } = estimateOf(welfare, measure);
        return [figure(mean), interval && html`<small>${range(interval)}</small>`];
      },
    },
    ...(welfare.intervals ? ["low", "high"] : []).map(
      (end, at): Column<Measure> => ({
        title: `${title}, ${end}`,
        value: (measure) => estimateOf(welfare, measure).interval?.[at],
        show: false,
      }),
    ),
  ];
  return table<Measure>(MEASURES, {
    page,
    title: "Expected outcomes",
    columns: [
      { title: "Measure", value: ({ label }) => label },
      ...columns("At the baseline", atBaseline),
      ...columns("Truthful play", result.welfare),
    ],
    note: `${atBaseline.intervals ? `Under each mean is its ${intervalName(result)}. ` : ""}${MEASURES_NOTE}`,
  });
}

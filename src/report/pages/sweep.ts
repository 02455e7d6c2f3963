import { definitionOf } from "../../claims/index.ts";
import { countOf } from "../../common/wording.ts";
import { chart } from "../charts/chart.ts";
import { type Reading, settingOf, sweepPlot } from "../charts/sweep.ts";
import { type Content, type Html, html } from "../html.ts";
import { isAboutIncentives, type Outline, type ScenarioPage, type SweepPage } from "../outline.ts";
import { repetition } from "../sections/coverage.ts";
import { matrix } from "../sections/matrix.ts";
import { regretRows, showsRegret } from "../sections/regret.ts";
import { numbers, table } from "../table.ts";
import { intervalName, withoutDust } from "../words.ts";

export function sweepPage(sweep: SweepPage, { failures }: Outline): Html {
  const { id, name, parameter, points } = sweep;
  const [{ result: first }] = points;
  const failed = failures.filter((failure) => failure.name.startsWith(`${name} (${parameter} = `)).length;
  const sampled = points.find(({ result }) => result.method === "sampled");
  const whiskers = sampled ? ` Whiskers are ${intervalName(sampled.result)}s.` : "";
  const bounded = points.some(({ result }) => result.welfare.optimalIsUpperBound);
  const welfare = chart(id, {
    kind: "sweep-welfare",
    title: `Welfare against ${parameter}`,
    note: `Under truthful play.${bounded ? " Where the optimum was out of reach, an upper bound stands in for it." : ""}${whiskers}`,
    ...sweepPlot(sweep, "welfare", welfareAt),
  });
  const regretful = points.some(({ findings }) => findings.filter(isAboutIncentives).some(showsRegret));
  const regret =
    regretful &&
    chart(id, {
      kind: "sweep-regret",
      title: `Regret against ${parameter}`,
      note: `The mean regret found for the agent who has most.${whiskers}`,
      ...sweepPlot(sweep, "regret", regretAt),
    });
  const calm = points.some((point) => regretAt(point).length > 0)
    ? "No regret was established at any point. The verdicts below say how firmly."
    : "Regret was not measured.";
  return html`<article class="page" id="${id}"><h1>${name}</h1>
    <p class="facts">A sweep over ${countOf(points.length, "value")} of ${parameter}${failed > 0 && html` · <a href="#overview">${failed} more failed to run</a>`}</p>
    ${first.scenario.description !== "" && html`<p class="description">${first.scenario.description}</p>`}
    ${!regretful && html`<p>${calm}</p>`}<div class="pair">${regret}${welfare}</div>${figures(sweep, bounded)}
    <section><h2>Verdicts at each point</h2>${matrix(id, points, false)}${repetition(first)}</section></article>`;
}

/** Where nothing was tried, there is no figure: a zero would look like a pass. */
function regretAt({ findings }: ScenarioPage): Reading[] {
  return findings
    .filter(({ verdict, bound }) => verdict !== "inconclusive" || bound)
    .flatMap((finding) =>
      regretRows(finding)
        .slice(0, 1)
        .map(({ name, mean, interval }) => ({
          series: definitionOf(finding.claim).label,
          mean,
          interval,
          detail: { agent: name, verdict: finding.verdict },
        })),
    );
}

function welfareAt({ result: { welfare } }: ScenarioPage): Reading[] {
  const { mechanism, optimal, optimalIsUpperBound, intervals } = welfare;
  return [
    { series: "mechanism", mean: mechanism, interval: intervals?.mechanism },
    {
      series: optimalIsUpperBound ? "optimum, at most" : "optimum",
      mean: optimal,
      interval: intervals?.optimal,
    },
  ];
}

function figures({ id, parameter, points }: SweepPage, bounded: boolean): Content {
  const rows = points.map((point) => ({ point, regrets: regretAt(point), ...point.result.welfare }));
  const claims = [...new Set(rows.flatMap(({ regrets }) => regrets.map(({ series }) => series)))];
  const atMost = bounded ? ", at most" : "";
  type Row = (typeof rows)[number];
  return table(rows, {
    page: id,
    title: "Means at each point",
    style: "wide",
    columns: [
      {
        title: parameter,
        value: ({ point }) => settingOf(point),
        show: ({ point }) => html`<a href="#${point.id}">${settingOf(point)}</a>`,
      },
      ...claims.map((claim) =>
        numbers<Row>(
          `${claim} regret`,
          ({ regrets }) => regrets.find(({ series }) => series === claim)?.mean,
        ),
      ),
      numbers("Welfare", ({ mechanism }) => mechanism),
      numbers(`Optimum${atMost}`, ({ optimal }) => optimal),
      numbers(`Ratio${atMost}`, ({ ratio }) => ratio),
      numbers("Gain from trade", ({ gainFromTrade, optimal }) => withoutDust(gainFromTrade, optimal)),
      numbers("Auctioneer takes", ({ surplus, optimal }) => withoutDust(surplus, optimal)),
    ],
  });
}

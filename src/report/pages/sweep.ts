import { definitionOf } from "../../claims/index.ts";
import { groupBy } from "../../common/group-by.ts";
import { anyOf, countOf, listOf } from "../../common/wording.ts";
import { chart } from "../charts/chart.ts";
import { type Reading, settingOf, sweepPlot } from "../charts/sweep.ts";
import { type Content, type Html, html } from "../html.ts";
import { baselineDoubt, estimateOf, MEASURES, MEASURES_NOTE, type Measure, REVENUE } from "../measures.ts";
import { isAboutIncentives, type Outline, type ScenarioPage, type SweepPage } from "../outline.ts";
import { repetition } from "../sections/coverage.ts";
import { matrix } from "../sections/matrix.ts";
import { regretRows, showsRegret } from "../sections/regret.ts";
import { numbers, table } from "../table.ts";
import { figure, intervalName, range, withoutDust } from "../words.ts";

export function sweepPage(sweep: SweepPage, { failures }: Outline): Html {
  const { id, name, parameter, points } = sweep;
  const [{ result: first }] = points;
  const failed = failures.filter((failure) => failure.name.startsWith(`${name} (${parameter} = `)).length;
  const sampled = points.find(({ result }) => result.method === "sampled");
  const whiskers = sampled ? ` Whiskers are ${intervalName(sampled.result)}s.` : "";
  const bounded = points.some(({ result }) => result.welfare.optimalIsUpperBound);
  const played = points.some(({ result }) => result.atBaseline);
  const outcomes = MEASURES.map((measure) => {
    const standIn = bounded && measure.kind === "welfare";
    return chart(id, {
      kind: `sweep-${measure.kind}`,
      title: `${measure.label} against ${parameter}`,
      note: `${played ? "At the baseline, and under" : "Under"} truthful play.${standIn ? " Where the optimum was out of reach, an upper bound stands in for it." : ""}${whiskers}`,
      ...sweepPlot(sweep, measure.label.toLowerCase(), (point) => outcomeAt(point, measure)),
    });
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
  const measured = [...new Set(points.flatMap(regretAt).map(({ series }) => series))];
  const calm =
    measured.length > 0
      ? `No regret was established at any point for ${anyOf(measured)}. The verdicts below say how firmly.`
      : "Regret was not measured.";
  return html`<article class="page" id="${id}"><h1>${name}</h1>
    <p class="facts">A sweep over ${countOf(points.length, "value")} of ${parameter}${failed > 0 && html` · <a href="#overview">${failed} more failed to run</a>`}</p>
    ${first.scenario.description !== "" && html`<p class="description">${first.scenario.description}</p>`}
    ${played && [bestRevenue(sweep), baselineRemarks(sweep)]}${!regretful && html`<p>${calm}</p>`}
    <div class="pair">${played ? [outcomes, regret] : [regret, outcomes]}</div>${figures(sweep, bounded)}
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

function outcomeAt({ result: { welfare, atBaseline } }: ScenarioPage, measure: Measure): Reading[] {
  const optimum = {
    series: welfare.optimalIsUpperBound ? "optimum, at most" : "optimum",
    mean: welfare.optimal,
    interval: welfare.intervals?.optimal,
  };
  return [
    ...(atBaseline ? [{ series: "baseline", ...estimateOf(atBaseline, measure) }] : []),
    { series: "truthful", ...estimateOf(welfare, measure) },
    ...(measure.kind === "welfare" ? [optimum] : []),
  ];
}

function bestRevenue({ parameter, points }: SweepPage): Content {
  const [best, ...rest] = points
    .flatMap((point) => {
      const { atBaseline } = point.result;
      return atBaseline ? [{ setting: String(settingOf(point)), ...estimateOf(atBaseline, REVENUE) }] : [];
    })
    .sort((a, b) => b.mean - a.mean);
  if (rest.every(({ mean }) => withoutDust(best.mean - mean, best.mean) === 0)) return undefined;
  const [low] = best.interval ?? [best.mean];
  const close = rest
    .filter(({ mean, interval }) => withoutDust(low - (interval?.[1] ?? mean), low) <= 0)
    .map(({ setting }) => setting);
  return html`<div class="lead"><p>Of the points tried, mean revenue at the baseline is highest at ${parameter} = ${best.setting}, where it is ${figure(best.mean)}${best.interval && ` (${range(best.interval)})`}.
    ${close.length > 0 && `It cannot be told apart from ${parameter} = ${listOf(close)}.`}</p></div>`;
}

function baselineRemarks({ parameter, points }: SweepPage): Content {
  const origin = points.some(({ result }) => result.solver)
    ? "The baseline is the bidding that the solver found at each point. There may be other equilibria."
    : "The baseline is the play that the scenario gives, in place of the truth.";
  const doubtful = points.filter(({ result }) => result.atBaseline && baselineDoubt(result));
  const cautions = [...groupBy(doubtful, ({ result }) => baselineDoubt(result) ?? "")].map(
    ([doubt, where]) =>
      html`<p class="caution">At ${parameter} = ${listOf(where.map((point) => String(settingOf(point))))}, ${doubt}.</p>`,
  );
  return [html`<p>${origin}</p>`, cautions];
}

function figures({ id, parameter, points }: SweepPage, bounded: boolean): Content {
  const rows = points.map((point) => ({ point, regrets: regretAt(point), ...point.result.welfare }));
  const claims = [...new Set(rows.flatMap(({ regrets }) => regrets.map(({ series }) => series)))];
  const atMost = bounded ? ", at most" : "";
  const sampled = points.some(({ result }) => result.method === "sampled");
  type Row = (typeof rows)[number];
  const played = points.some(({ result }) => result.atBaseline);
  const means = (measure: Measure, play: "welfare" | "atBaseline", suffix: string) =>
    numbers<Row>(`${measure.label}${suffix}`, ({ point: { result } }) => {
      const welfare = result[play];
      return welfare && estimateOf(welfare, measure).mean;
    });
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
      ...MEASURES.flatMap((measure) =>
        played
          ? [means(measure, "atBaseline", ", baseline"), means(measure, "welfare", ", truthful")]
          : [means(measure, "welfare", "")],
      ),
      numbers(`Optimum${atMost}`, ({ optimal }) => optimal),
      numbers(`Ratio${played ? ", truthful" : ""}${atMost}`, ({ ratio }) => ratio),
    ],
    note: `${MEASURES_NOTE}${played && sampled ? " The optimum is that of the markets sampled for truthful play, so welfare at the baseline can pass it by chance." : ""}`,
  });
}

// A row for each scenario, and a legend for each column.
import { definitionOf, inClaimOrder } from "../claims/index.ts";
import { formatNumber } from "../common/wording.ts";
import type { Claim } from "../play/mechanism.ts";
import { VERDICT_TERMS } from "../report/glossary.ts";
import { estimateOf, REVENUE } from "../report/measures.ts";
import { type ScenarioResult, VERDICTS } from "../results/format.ts";
import { definitionList, fittedTable } from "./fitted-table.ts";

interface Column {
  heading: string;
  legend: string;
  cell(result: ScenarioResult): string;
}

export function verdictTable(scenarios: readonly ScenarioResult[]): string[] {
  const checked = inClaimOrder(scenarios.flatMap(({ claims }) => Object.keys(claims)));
  const shown = [
    METHOD,
    ...checked.map(claimColumn),
    regret(scenarios),
    revenue(scenarios),
    ratio(scenarios),
  ].filter(({ cell }) => scenarios.some(cell));
  const unclaimed = scenarios.some(({ claims }) =>
    Object.values(claims).some(({ verdict, expected }) => verdict === "violated" && !expected),
  );
  const signs = VERDICTS.map((verdict) => `${VERDICT_TERMS[verdict].sign} ${verdict}`);
  return [
    ...fittedTable([
      ["scenario", ...shown.map(({ heading }) => heading)],
      ...scenarios.map((result) => [result.name, ...shown.map(({ cell }) => cell(result))]),
    ]),
    "",
    [...signs, "! not as expected"].join("   "),
    ...(unclaimed
      ? ["A ✗ with no ! was expected, or is of a property that the mechanism does not claim."]
      : []),
    ...definitionList(shown.map(({ heading, legend }) => [heading, legend])),
  ];
}

const METHOD: Column = {
  heading: "method",
  legend: "exact: every profile of types is enumerated; sampled: markets are drawn at random",
  cell: ({ method }) => method,
};

function headingOf(claim: Claim): string {
  return definitionOf(claim).heading ?? claim;
}

function claimColumn(claim: Claim): Column {
  const heading = headingOf(claim);
  return {
    heading,
    legend: definitionOf(claim).gloss + (heading === claim ? "" : ` (${claim})`),
    cell({ claims }) {
      const result = claims[claim];
      return result ? VERDICT_TERMS[result.verdict].sign + (result.met === false ? "!" : "") : "";
    },
  };
}

/** Under the first claim that measures one, which is `dsic` if that was checked. */
function largestMeanRegret({ claims }: ScenarioResult): { claim: Claim; mean: number } | undefined {
  for (const claim of inClaimOrder(Object.keys(claims))) {
    const { agents = {}, verdict } = claims[claim] ?? {};
    const means = Object.values(agents).map(({ mean }) => mean);
    const mean = means.reduce((most, each) => Math.max(most, each), 0);
    // A search that settled nothing may have tried nothing, and 0 would read as a pass.
    if (means.length > 0 && (mean > 0 || verdict !== "inconclusive")) return { claim, mean };
  }
  return undefined;
}

function regret(scenarios: readonly ScenarioResult[]): Column {
  const others = scenarios.some((result) => (largestMeanRegret(result)?.claim ?? "dsic") !== "dsic");
  return {
    heading: "regret",
    legend: `mean gain from the deviations found, for whoever gains most; the true one may be larger${others ? ". It is that of dsic, or of the claim in brackets" : ""}`,
    cell(result) {
      const found = largestMeanRegret(result);
      if (!found) return "";
      return formatNumber(found.mean, 3) + (found.claim === "dsic" ? "" : ` (${headingOf(found.claim)})`);
    },
  };
}

function revenue(scenarios: readonly ScenarioResult[]): Column {
  const marked = scenarios.some(({ atBaseline }) => atBaseline);
  return {
    heading: "revenue",
    legend: `the auctioneer's mean revenue if all are truthful${marked ? ", or with * if they play the baseline" : ""}`,
    cell({ welfare, atBaseline }) {
      return formatNumber(estimateOf(atBaseline ?? welfare, REVENUE).mean, 3) + (atBaseline ? "*" : "");
    },
  };
}

function ratio(scenarios: readonly ScenarioResult[]): Column {
  const bounded = scenarios.some(({ welfare }) => welfare.optimalIsUpperBound);
  return {
    heading: "ratio",
    legend: `optimal welfare over the mechanism's if all are truthful${bounded ? "; ≤ marks an upper bound" : ""}`,
    cell: ({ welfare }) =>
      welfare.ratio === undefined
        ? ""
        : (welfare.optimalIsUpperBound ? "≤" : "") + formatNumber(welfare.ratio, 3),
  };
}

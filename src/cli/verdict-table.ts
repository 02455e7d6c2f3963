import { definitionOf, inClaimOrder } from "../claims/index.ts";
import { countOf, formatNumber } from "../common/wording.ts";
import type { Claim } from "../play/mechanism.ts";
import { VERDICT_TERMS } from "../report/glossary.ts";
import { type ClaimResult, type Results, type ScenarioResult, VERDICTS } from "../results/format.ts";
import { columns, oneLine, printable, wrapped } from "./text.ts";

export function printVerdicts({ scenarios, failures = [] }: Results): void {
  if (scenarios.length > 0)
    console.log([...table(scenarios), ...scenarios.flatMap(findings), "", tally(scenarios)].join("\n"));
  for (const { name, message } of failures) console.error(printable(`${name}: ${message}`));
}

function table(scenarios: ScenarioResult[]): string[] {
  const shown = inClaimOrder(scenarios.flatMap(({ claims }) => Object.keys(claims)));
  const sign = (result?: ClaimResult) =>
    result ? VERDICT_TERMS[result.verdict].sign + (result.met === false ? "!" : "") : "";
  const rows = scenarios.map(({ name, method, claims, welfare: { ratio, optimalIsUpperBound } }) => [
    name,
    method,
    ...shown.map((claim) => sign(claims[claim])),
    ratio === undefined ? "" : `${optimalIsUpperBound ? "≤" : ""}${formatNumber(ratio, 3)}`,
  ]);
  const unclaimed = scenarios.some(({ claims }) =>
    Object.values(claims).some(({ verdict, expected }) => verdict === "violated" && !expected),
  );
  const legend = VERDICTS.map((verdict) => `${VERDICT_TERMS[verdict].sign} ${verdict}`);
  return [
    ...columns([
      ["scenario", "method", ...shown.map((claim) => definitionOf(claim).heading ?? claim), "ratio"],
      ...rows,
    ]),
    [...legend, "! not as expected"].join("   "),
    ...(unclaimed
      ? ["A ✗ with no ! was expected, or is of a property that the mechanism does not claim."]
      : []),
  ];
}

/** What the table cannot say: each surprise, each open question, what was forgiven, and the violations that were looked for. */
function findings({ name, claims, learning, scenario, mechanism }: ScenarioResult): string[] {
  const lines = Object.entries(claims).flatMap(
    ([claim, { verdict, expected, met, summary, imprecise, forgiven }]) => {
      const sought =
        verdict === "violated" &&
        (expected !== undefined || claim === "dsic" || definitionOf(claim as Claim).untried);
      if (met !== false && !sought && !imprecise && !forgiven && verdict !== "inconclusive") return [];
      const surprise =
        met === false ? `, but expected to ${expected === "holds" ? "hold" : "be violated"}` : "";
      return wrapped(`${claim} ${verdict}${surprise}. ${summary}`, "  ", "    ");
    },
  );
  for (const claim of scenario.check?.filter((claim) => !claims[claim]) ?? [])
    lines.push(
      ...wrapped(`${claim} was not checked: ${mechanism.name} declares no ratio here.`, "  ", "    "),
    );
  if (learning) lines.push(...wrapped(learning.summary, "  ", "    "));
  return lines.length > 0 ? ["", oneLine(name), ...lines] : [];
}

function tally(scenarios: ScenarioResult[]): string {
  const expected = scenarios.flatMap(({ claims }) =>
    Object.values(claims).filter(({ met }) => met !== undefined),
  );
  const unmet = expected.filter(({ met }) => !met).length;
  if (expected.length === 0) return "Nothing was claimed or expected.";
  return `${expected.length - unmet} of ${countOf(expected.length, "expectation")} met.`;
}

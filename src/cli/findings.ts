// What the table cannot say of a scenario.
import { definitionOf, inClaimOrder } from "../claims/index.ts";
import { formatBound, formatNumber } from "../common/wording.ts";
import type { Claim } from "../play/mechanism.ts";
import { estimateOf, GAIN_FROM_TRADE, MEASURES, type Measure } from "../report/measures.ts";
import { describeType, digitsAmong, intervalName } from "../report/words.ts";
import type { ClaimResult, ScenarioResult } from "../results/format.ts";
import type { Witness } from "../results/witness.ts";
import { wrapped } from "./text.ts";

/** Characters. The report has the whole of a larger profile. */
const LONGEST_PROFILE = 270;

const finding = (text: string) => wrapped(text, "  ", "    ");
const detail = (text: string) => wrapped(text, "    ", "      ");

export function findings(result: ScenarioResult): string[] {
  const { name, claims, learning, scenario, mechanism } = result;
  const unchecked = scenario.check?.filter((claim) => !claims[claim]) ?? [];
  const lines = [
    ...inClaimOrder(Object.keys(claims)).flatMap((claim) => {
      const found = claims[claim];
      return found && isWorthTelling(claim, found, result) ? explanation(claim, found) : [];
    }),
    ...unchecked.flatMap((claim) =>
      finding(`${claim} was not checked: ${mechanism.name} declares no ratio here.`),
    ),
    ...baselineOutcome(result),
    ...(learning ? finding(learning.summary) : []),
  ];
  return lines.length > 0 ? ["", ...wrapped(name, ""), ...lines] : [];
}

/** Each surprise, each open question, what was forgiven, a solver's result, and the violations that were looked for. */
function isWorthTelling(claim: Claim, found: ClaimResult, { scenario, solver }: ScenarioResult): boolean {
  const { verdict, expected, met, imprecise, forgiven } = found;
  if (met === false || imprecise || forgiven || verdict === "inconclusive") return true;
  if (solver && definitionOf(claim).needs === "baseline") return true;
  const sought = expected !== undefined || claim === "dsic" || scenario.check?.includes(claim) === true;
  return verdict === "violated" && sought;
}

function explanation(
  claim: Claim,
  { verdict, expected, met, summary, witness, diagnosis }: ClaimResult,
): string[] {
  const surprise = met === false ? `, but expected to ${expected === "holds" ? "hold" : "be violated"}` : "";
  const types = witness && profile(claim, witness);
  return [
    ...finding(`${claim} ${verdict}${surprise}. ${summary}`),
    ...(types ? detail(types) : []),
    ...(diagnosis ? detail(diagnosis.summary) : []),
  ];
}

/** The types that the violation is about. One that is an average does not rest on the others in its witness. */
function profile(claim: Claim, { agent, partner, types, evidence }: Witness): string | undefined {
  const averaged = definitionOf(claim).holdsFor === "own type";
  if (averaged && evidence?.policy) return undefined;
  const all = Object.entries(types);
  const hers = all.filter(([id]) => id === agent || id === partner);
  const entries = averaged ? hers : [...hers, ...all.filter((entry) => !hers.includes(entry))];
  if (entries.length === 0) return undefined;
  const digits = digitsAmong(entries);
  const shown: string[] = [];
  for (const [id, type] of entries) {
    const text = `${id}: ${describeType(type, digits)}`;
    if ([...shown, text].join("; ").length > LONGEST_PROFILE) break;
    shown.push(text);
  }
  if (shown.length === 0) return "The true values are in the report.";
  const rest = entries.length - shown.length;
  return `True values: ${shown.join("; ")}${rest > 0 ? `; and ${rest} more in the report` : ""}.`;
}

function baselineOutcome(result: ScenarioResult): string[] {
  const { atBaseline, welfare, solver, claims } = result;
  if (!atBaseline) return [];
  const compared = (measure: Measure) => {
    const [played, truthful] = [atBaseline, welfare].map((outcome) => {
      const { mean, interval } = estimateOf(outcome, measure);
      const ends = interval?.map((end) => formatNumber(end));
      return formatNumber(mean) + (ends ? ` (${ends.join(" to ")})` : "");
    });
    return detail(`${measure.label.toLowerCase()} ${played}, against ${truthful} if all are truthful`);
  };
  const endowed = atBaseline.gainFromTrade !== atBaseline.mechanism;
  const verdict = claims.equilibrium?.verdict;
  const standing = {
    proved: "",
    supported: "",
    violated: ", which is not an equilibrium",
    inconclusive: ", which may not be an equilibrium",
    unchecked: ", which was not checked to be an equilibrium",
  }[verdict ?? "unchecked"];
  const intervals = atBaseline.intervals ? `, with ${intervalName(result)}s` : "";
  return [
    // Otherwise that claim's summary has said it.
    ...(solver && !solver.converged && !verdict
      ? finding(`The solver did not converge: a type still gains ${formatBound(solver.gain)}.`)
      : []),
    ...finding(`At the ${solver ? "solved " : ""}baseline${standing}${intervals}:`),
    ...MEASURES.filter((measure) => endowed || measure !== GAIN_FROM_TRADE).flatMap(compared),
  ];
}

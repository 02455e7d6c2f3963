import { formatNumber, ordinal } from "../common/wording.ts";
import type { Bundle } from "../market/bundle.ts";
import type { Market } from "../market/market.ts";
import { describeValuation } from "../market/notation.ts";
import { toleranceAt } from "../market/tolerance.ts";
import { clausesOf, fromClauses, type ValuationSpec } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import { isSelection } from "../play/query.ts";
import { describeAnswer, describeBid, describeQuery } from "../play/transcript.ts";
import type { Margin } from "./margins.ts";
import type { Script } from "./script.ts";

const SHOWN = { rules: 2, turns: 4 };

export const TRUTHFULLY = "answering truthfully";

/** Completes "she gains by…". */
export function describeScript(script: Script, market: Market): string {
  const { itemNames: names } = market;
  const { rules = [], margins = [] } = script;
  const describeAmount = (bid: number) => describeBid(bid, toleranceAt(market, bid));
  const ruled = rules.map(({ history, query, answer }) => {
    const turn = history.length > 0 ? ` at her query ${history.length + 1}` : "";
    if (isSelection(query)) {
      const act = describeAnswer(query, answer as Bundle, names).replace(
        /^(agree|refus|request)e?s/,
        "$1ing",
      );
      return `${act} when ${describeQuery(query, names)}${turn}`;
    }
    const act =
      typeof answer === "number"
        ? `bidding ${describeAmount(answer)}`
        : `reporting ${describeReport(answer as ValuationSpec, market)}`;
    const seen = history.findLast((earlier) => "answer" in earlier);
    return seen ? `${act} once she has been ${describeQuery(seen.query, names)}` : act + turn;
  });
  const parts = [
    ...byTurn("bidding", script.bid, script.bids, describeAmount),
    ...byTurn("reporting", script.report, script.reports, (report) => describeReport(report, market)),
    ...abridged(
      margins.map((margin) => describeMargin(margin, names)),
      SHOWN.turns,
    ),
    ...abridged(ruled, SHOWN.rules),
    ...(script.erratic ? ["giving some false answers, as the run shows"] : []),
  ];
  return parts.join(", and ") || TRUTHFULLY;
}

function abridged(parts: string[], most: number): string[] {
  return parts.length > most
    ? [...parts.slice(0, most), `changing ${parts.length - most} more of her answers`]
    : parts;
}

function byTurn<Answer>(
  verb: string,
  usual: Answer | undefined,
  turns: readonly (Answer | null)[] = [],
  describe: (answer: Answer) => string,
): string[] {
  const particular = turns.flatMap((answer, turn) =>
    answer === null ? [] : `${verb} ${describe(answer)} the ${ordinal(turn)} time that she is asked`,
  );
  const otherwise = particular.length > 0 ? " at any other time" : "";
  return [
    ...abridged(particular, SHOWN.turns),
    ...(usual === undefined ? [] : [`${verb} ${describe(usual)}${otherwise}`]),
  ];
}

function describeMargin({ turn, option, item, amount }: Margin, names: readonly string[]): string {
  const offer = turn === undefined ? "every offer" : `her ${ordinal(turn)} offer`;
  const what =
    option === undefined ? offer : `${item ? names[option] : `the ${ordinal(option)} lot`} in ${offer}`;
  if (amount === "refuse") return `refusing ${what}`;
  if (amount === "accept") return `accepting ${what} at any price`;
  if (amount === 0) return `answering ${what} truthfully`;
  const size = formatNumber(Math.abs(amount));
  return amount > 0
    ? `refusing ${what} unless it leaves her ${size}`
    : `accepting ${what} at a loss of up to ${size}`;
}

/** Without the zeros that the search adds to make room. */
function describeReport(report: ValuationSpec, market: Market): string {
  const { oneNumber, whole } = kindOf(report);
  if (oneNumber) return describeBid(report.numbers[0], toleranceAt(market, report.numbers[0]));
  const clauses = clausesOf(report)
    .filter(({ amounts }) => amounts.some((amount) => amount > 0))
    .map(({ items, amounts }) => ({
      items: whole ? items : items.filter((_, i) => amounts[i] > 0),
      amounts: amounts.filter((amount) => amount > 0),
    }));
  return clauses.length > 0
    ? describeValuation(fromClauses(report.kind, clauses), market.itemNames)
    : "0 for everything";
}

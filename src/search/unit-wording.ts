// A report of marginal values, in the market's own words.

import { blocksOf } from "../allocation/units.ts";
import { formatNumber, ordinal } from "../common/wording.ts";
import { firstItems } from "../market/bundle.ts";
import { type Agent, mostUnitsOf } from "../market/market.ts";
import { toleranceAt } from "../market/tolerance.ts";
import type { Valuation } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import type { Game } from "../play/game.ts";
import { describeBid } from "../play/transcript.ts";

const NUMBERS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
const MOST_CHANGES = 3;

/** Completes "she gains by…", after a run with this report. Undefined unless it is of marginal values, and changes only a few. */
export function describeUnits(
  report: Valuation,
  truth: Valuation,
  agent: Agent,
  { market, ledger }: Game,
): string | undefined {
  if (!kindOf(report).perUnit || !kindOf(truth).perUnit) return undefined;
  const show = (amount: number) => describeBid(amount, toleranceAt(market, amount));
  const parts = agent.scope.flatMap((good) => {
    const of = agent.scope.length > 1 ? ` of ${market.itemNames[good]}` : "";
    const most = mostUnitsOf(agent, good);
    const [said, own] = [report, truth].map((valuation) =>
      blocksOf(valuation, good, most)
        .map(({ amount }) => amount)
        .filter((amount) => amount > 0),
    );
    const listed = Math.max(said.length, own.length);
    const changed = (count: number) => firstItems(count).filter((unit) => said[unit] !== own[unit]);
    if (agent.role === "seller") {
      // She gives up her cheapest first.
      const offer = (unit: number) =>
        `offering her ${ordinal(most - 1 - unit)} unit${of} at ${show(said[unit] ?? 0)} in place of ${show(own[unit] ?? 0)}`;
      return changed(listed).reverse().map(offer);
    }
    // A bid of 0 can still win.
    const fewer = said.length < own.length && ledger.amountHeld(agent.index, good) <= said.length;
    const words = (count: number) => NUMBERS[count] ?? formatNumber(count);
    const further = said.filter((amount) => !own.includes(amount));
    if (said.length - own.length === further.length && further.length > 1 && new Set(further).size === 1)
      return [`bidding ${show(further[0])} for ${words(further.length)} more units${of}`];
    return [
      ...(fewer
        ? [
            `asking for ${words(said.length)} unit${said.length === 1 ? "" : "s"}${of} in place of ${words(own.length)}`,
          ]
        : []),
      ...changed(fewer ? said.length : listed).map(
        (unit) =>
          `bidding ${show(said[unit] ?? 0)} for her ${ordinal(unit)} unit${of} in place of ${show(own[unit] ?? 0)}`,
      ),
    ];
  });
  return parts.length > 0 && parts.length <= MOST_CHANGES ? parts.join(", and ") : undefined;
}

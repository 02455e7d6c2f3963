import { formatNumber, listOf } from "../../common/wording.ts";
import type { MarketSpec } from "../../market/spec.ts";
import type { Claim } from "../../play/claims.ts";
import type { Witness } from "../../results/format.ts";

/** Who gains how much, by doing what; or what else the witness shows. */
export function summarise(claim: Claim, witness: Witness, market: MarketSpec): string {
  const { agent, partner, deviation, interval } = witness;
  const amount = formatNumber(witness.gain) + (interval ? ` (at least ${formatNumber(interval[0], 3)})` : "");
  const how = `by ${deviation?.description}`;
  switch (claim) {
    case "dsic":
      return `At one profile of types, ${agent} gains ${amount} ${how}.`;
    case "bic":
      return `At one of her types, ${agent} gains ${amount} on average ${how}.`;
    case "equilibrium":
      return `At one of her types, ${agent} gains ${amount} over the baseline ${how}.`;
    case "collusion-proof":
      return `${agent} and ${partner} together gain ${amount} by ${agent} ${deviation?.description}.`;
    case "false-name-proof":
      return `With a second name, ${agent} gains ${amount} ${how}.`;
    case "ex-post-ir":
      return `In one outcome, truthful play leaves ${agent} worse off by ${amount}.`;
    case "interim-ir":
      return `At one of her types, truthful play leaves ${agent} worse off by ${amount} on average.`;
    case "approximation":
      return `The optimal welfare exceeds the declared multiple of the mechanism's by ${amount}.`;
    default:
      return budgetSummary(claim, witness, market);
  }
}

function budgetSummary(claim: Claim, { gain, truthful }: Witness, market: MarketSpec): string {
  const { outcome = [], surplus = 0 } = truthful ?? {};
  const unbalanced = Math.abs(surplus) >= gain / 2 && gain > 0;
  if (claim !== "dsbb" || unbalanced) {
    return `In one outcome the auctioneer ${surplus > 0 ? "keeps" : "pays out"} ${formatNumber(Math.abs(surplus))}.`;
  }
  if (gain === 0) return "In one outcome an item passes to or from the auctioneer.";
  const endowments = new Map(
    market.agents.map(({ id, items }) => [id, items.map((item) => market.items[item]).join()]),
  );
  const idle = outcome.filter(({ agent, holds }) => holds.join() === endowments.get(agent));
  if (idle.length === 0)
    return `In one outcome ${formatNumber(gain)} changes hands other than against an item.`;
  const payments = idle.map(
    ({ agent, pays }) => `${agent} ${pays > 0 ? "pays" : "is paid"} ${formatNumber(Math.abs(pays))}`,
  );
  return `In one outcome ${listOf(payments, 3)}, having traded nothing.`;
}

import { spend } from "../common/effort.ts";
import { formatNumber, listOf } from "../common/wording.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { outcomeVerdict } from "../engine/studies/outcome-study.ts";
import { namesIn } from "../market/holding.ts";
import { endowmentOf } from "../market/market.ts";
import type { MarketSpec } from "../market/spec.ts";
import { directTradeBreach } from "../play/direct-trade.ts";
import type { Witness } from "../results/witness.ts";
import { sbb } from "./sbb.ts";
export const dsbb: ClaimDefinition<"dsbb"> = {
  name: "dsbb",
  label: "DSBB",
  gloss: "direct trades only",
  meaning:
    "Every outcome of truthful play splits into bilateral trades. Each item moves once, money goes only against an item, and nothing passes to or from the auctioneer.",
  holdsFor: "outcome",
  implies: "sbb",
  breaches({ market, ledger }, found) {
    const { stray, money } = directTradeBreach(market, ledger);
    spend(500 + 150 * market.items.length);
    const size = Math.max(Math.abs(ledger.surplus()), money);
    if (size > 0) found(size);
    if (stray.length > 0) found(0);
  },
  describe,
  verdict: (analysis) =>
    outcomeVerdict(analysis, dsbb, "moves items or money other than by bilateral trades"),
};

function describe(witness: Witness, amount: string, market: MarketSpec): string {
  const { gain, truthful } = witness;
  const { outcome = [], surplus = 0 } = truthful ?? {};
  if (gain > 0 && Math.abs(surplus) >= gain / 2) return sbb.describe(witness, amount, market);
  if (gain === 0) return "In one outcome an item passes to or from the auctioneer.";
  const endowments = new Map(
    market.agents.map((agent) => [agent.id, namesIn(endowmentOf(agent), market.items).join()]),
  );
  const idle = outcome.filter(({ agent, holds }) => holds.join() === endowments.get(agent));
  if (idle.length === 0) return `In one outcome ${amount} changes hands other than against an item.`;
  const payments = idle.map(
    ({ agent, pays }) => `${agent} ${pays > 0 ? "pays" : "is paid"} ${formatNumber(Math.abs(pays))}`,
  );
  return `In one outcome ${listOf(payments, 3)}, having traded nothing.`;
}

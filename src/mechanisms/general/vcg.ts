import { optimalAllocation, optimumInReach } from "../../allocation/welfare/optimum.ts";
import { allocateUnits } from "../../allocation/welfare/units.ts";
import { countOf } from "../../common/wording.ts";
import { without } from "../../market/bundle.ts";
import { amountIn } from "../../market/holding.ts";
import { endowmentOf } from "../../market/market.ts";
import { precisionAmong } from "../../market/tolerance.ts";
import type { Valuation } from "../../market/valuation.ts";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism, type Party, type Round, refuse } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { reallocate } from "../reallocate.ts";

export const vcg = defineMechanism({
  name: "vcg",
  description: "The optimal allocation, with each agent paying what her presence costs the others.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ({ kind }) => (kind === "one-sided" ? ["dsic", "ex-post-ir", "wbb"] : ["dsic", "ex-post-ir"]),
  ratio: () => 1,
  prepare({ agents, items, supply }) {
    if (!supply && !optimumInReach(agents, items)) {
      const size = `${countOf(items.length, "item")} among ${countOf(agents.length, "agent")}`;
      refuse(`vcg needs the optimal allocation of ${size}, which is out of reach with this many clauses.`);
    }
  },
  run(_, round) {
    const { agents, market, give, charge } = round;
    const reports: Valuation[] = [];
    for (let at = 0; at < agents.length; at++) reports.push(agents[at].report());
    // A deviator can gain whatever the optimum misses, so it is sought well inside what counts as a gain.
    const precision = precisionAmong(market, reports) / 4;
    if (market.supply) return runOnUnits(round, reports, precision, market.supply);
    const { bundles, welfare } = optimalAllocation(reports, market.items, precision);
    for (let at = 0; at < agents.length; at++) {
      const agent = agents[at];
      // She brings nothing and takes nothing, so the others would do the same without her.
      if (bundles[at].length === 0 && agent.items.length === 0) continue;
      give(without(bundles[at], agent.items), agent);
      const absent = optimalAllocation(
        reports.toSpliced(at, 1),
        without(market.items, agent.items),
        precision,
      );
      const payment = absent.welfare - (welfare - reports[at].value(bundles[at]));
      // Two sums of the same values differ by rounding, which is not a payment.
      if (Math.abs(payment) > precision / 100) charge(agent, payment);
    }
  },
});

function runOnUnits(round: Round, reports: Valuation[], precision: number, supply: readonly number[]): void {
  const { agents, market, auctioneer, charge } = round;
  const { bundles, amounts, welfare } = allocateUnits(reports, market.items, precision, { supply, agents });
  const won = (at: number, good: number) => amountIn({ items: bundles[at], amounts: amounts[at] }, good);
  for (const good of market.items) {
    const endings = new Map<Party, number>(agents.map((agent, at) => [agent, won(at, good)]));
    // Units that nobody wants stay where they are.
    reallocate(round, good, endings.set(auctioneer, 0));
  }
  for (const [at, agent] of agents.entries()) {
    if (bundles[at].length === 0 && agent.items.length === 0) continue;
    const rest = {
      supply: supply.map((count, good) => count - amountIn(endowmentOf(agent), good)),
      agents: agents.toSpliced(at, 1),
    };
    const absent = allocateUnits(reports.toSpliced(at, 1), market.items, precision, rest);
    const payment = absent.welfare - (welfare - reports[at].value(bundles[at], amounts[at]));
    if (Math.abs(payment) > precision / 100) charge(agent, payment);
  }
}

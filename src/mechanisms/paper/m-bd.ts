// Blumrosen and Dobzinski's mechanism, as read from the sketch in Section 3 of the paper.
import { countOf } from "../../common/wording.ts";
import { intersection, NOTHING, union, without } from "../../market/bundle.ts";
import type { Market } from "../../market/market.ts";
import { precisionAmong } from "../../market/tolerance.ts";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism, type Participant, refuse } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { requireIndependence, requireSingleItems } from "../requirements.ts";
import { type Bidder, type Consignment, Resale, resaleInReach } from "./exchange/resale.ts";
import { surelySubadditive } from "./exchange/subadditivity.ts";

/** The inner auction recurses once for each bidder. */
const MOST_AGENTS = 1000;

export const SKETCH_NOTE = "The paper only sketches this mechanism. What was tested is one reading of it.";

export const mBd = defineMechanism({
  name: "m-bd",
  description:
    "Section 3: a random half sell their endowments at their medians, and VCG resells to the rest.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: (market) => (surelySubadditive(market) ? ["dsic", "ex-post-ir", "wbb"] : []),
  ratio: (market) => (surelySubadditive(market) ? 4 * sharingFactor(market) : undefined),
  prepare(market) {
    checkExchange("m-bd", market);
    // By position in this market, which need not be an agent's index.
    return market.agents.map(({ id, items, prior }) => ({
      median: items.length > 0 ? prior.median(items) : 0,
      coin: `${id} is put in group A, to sell`,
    }));
  },
  post: () => ({ notes: [SKETCH_NOTE] }),
  run(terms, { agents, market, coins, auctioneer, give, charge }) {
    const acceptors: (Consignment & { agent: Participant })[] = [];
    const bidders: (Bidder & { agent: Participant })[] = [];
    for (let at = 0; at < agents.length; at++) {
      const agent = agents[at];
      const { items } = agent;
      const { median, coin } = terms[at];
      if (!coins.flip(0.5, coin)) bidders.push({ agent, items, report: agent.report() });
      else if (items.length > 0 && agent.sells(items, median)) acceptors.push({ agent, items, median });
    }
    if (acceptors.length === 0 || bidders.length === 0) return;

    const tolerance = precisionAmong(
      market,
      bidders.map(({ report }) => report),
    );
    const purchases = new Resale(acceptors, bidders, tolerance).purchases();
    let sold = NOTHING;
    for (let at = 0; at < bidders.length; at++) {
      give(purchases[at].items, bidders[at].agent);
      charge(bidders[at].agent, purchases[at].payment);
      sold = union(sold, purchases[at].items);
    }
    for (const { agent, items, median } of acceptors) {
      if (intersection(items, sold).length === 0) continue;
      give(without(items, sold), auctioneer);
      charge(agent, -median);
    }
  },
});

export function checkExchange(name: string, market: Market): void {
  const { kind, agents, items } = market;
  requireSingleItems(name, market);
  requireIndependence(name, market);
  if (kind === "one-sided") {
    refuse(`${name} reallocates items that agents own: it needs \`traders\`, or \`buyers\` and \`sellers\`.`);
  }
  const endowments = agents.map((agent) => agent.items);
  if (agents.length > MOST_AGENTS || !resaleInReach(endowments, agents.length)) {
    const size = `${countOf(items.length, "item")} and ${countOf(agents.length, "agent")}`;
    refuse(
      `${name} solves its inner auction exactly, which is out of reach for ${size}. It runs on up to ` +
        `${MOST_AGENTS} agents, and about 12 to 15 items: fewer when endowments are large or agents many.`,
    );
  }
}

/** H(s), where s is the smaller of the number of agents and the size of the largest endowment. */
export function sharingFactor({ agents }: Market): number {
  const largest = agents.reduce((most, { items }) => Math.max(most, items.length), 1);
  let harmonic = 0;
  for (let term = Math.min(agents.length, largest); term > 0; term--) harmonic += 1 / term;
  return harmonic;
}

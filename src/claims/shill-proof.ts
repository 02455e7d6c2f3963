import {
  AUCTIONEER_ID,
  type DeviatorGroup,
  EACH_AGENT,
  type Pooling,
} from "../engine/simulation/deviators.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { profileVerdict } from "../engine/studies/profile-verdict.ts";
import type { MarketSpec } from "../market/spec.ts";

export const shillProof: ClaimDefinition<"shill-proof"> = {
  name: "shill-proof",
  label: "Shill-proof",
  gloss: "no gain from a fake buyer",
  meaning:
    "No seller, nor the auctioneer of a one-sided market, gains by adding a buyer who does not exist. What the shill wins and pays is hers.",
  heading: "shill",
  scope: ({ kind }) =>
    `This covers ${kind === "one-sided" ? "the auctioneer" : "each seller"} with one shill, against agents who are truthful.`,
  untried: ({ kind }) =>
    kind !== "exchange" &&
    `Shill bids by ${kind === "one-sided" ? "the auctioneer" : "sellers, whom false-name-proof leaves out"}`,
  leavesOut: "Several shills, or one who does not join last with the first buyer's prior.",
  holdsFor: "profile",
  deviators: {
    name: "Whoever sells, with a shill,",
    none: "This market has no strategic seller. In an exchange, false-name-proof covers the traders.",
    groups: withShills,
  },
  describe: ({ agent, deviation }, amount) =>
    `At one profile of types, ${agent === AUCTIONEER_ID ? "the " : ""}${agent} gains ${amount} by ${deviation?.description}.`,
  verdict: (analysis) => profileVerdict(analysis, shillProof),
};

function withShills(market: MarketSpec, pooling: Pooling): DeviatorGroup[] {
  if (market.kind === "one-sided") return [{ name: AUCTIONEER_ID, agents: [0], partners: "shill" }];
  return EACH_AGENT.groups(market, pooling)
    .filter(({ agents }) => market.agents[agents[0]].role === "seller")
    .map((group) => ({ ...group, partners: "shill" }));
}

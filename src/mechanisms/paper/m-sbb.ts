import * as z from "zod";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { LEFTOVERS, withStrongBalance } from "../general/strong-balance.ts";
import { surelySubadditive } from "./exchange/subadditivity.ts";
import { checkExchange, mBd, SKETCH_NOTE, sharingFactor } from "./m-bd.ts";

export const mSbb = defineMechanism({
  name: "m-sbb",
  description: "Section 3: m-bd with one random agent left out, who gets the surplus.",
  cost: tunedCost,
  options: z.strictObject({ leftovers: LEFTOVERS }),
  claims: (market) => (surelySubadditive(market) ? ["dsic", "ex-post-ir", "sbb"] : []),
  ratio(market) {
    const agents = market.agents.length;
    if (agents < 3 || !surelySubadditive(market)) return undefined;
    return (8 * agents * sharingFactor(market)) / (agents - 1);
  },
  prepare(market, { leftovers }) {
    checkExchange("m-sbb", market);
    const balanced = withStrongBalance(mBd, { leftovers });
    return { balanced, state: balanced.prepare(market, {}) };
  },
  post: () => ({ notes: [SKETCH_NOTE] }),
  run: ({ balanced, state }, round) => balanced.run(state, round),
});

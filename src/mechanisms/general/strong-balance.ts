import * as z from "zod";
import { DEFINITIONS } from "../../claims/index.ts";
import { InputError, isInputError } from "../../common/errors.ts";
import { countOf } from "../../common/wording.ts";
import { withWeakerClaims } from "../../engine/simulation/property.ts";
import { type Market, marketWithout } from "../../market/market.ts";
import { toleranceAt } from "../../market/tolerance.ts";
import { type Claim, declaredClaims, type Mechanism, refuse } from "../../play/mechanism.ts";

export const LEFTOVERS = z
  .boolean()
  .default(false)
  .describe("Whether the agent left out also gets the items that the auctioneer is left with.");

/** Every smaller market is prepared and kept, so memory grows with the square of this. */
const MOST_AGENTS = 1000;
const LEFT_OUT = "which agent is left out";

/** By the position of the agent left out. There is none where nothing could be traded without her. */
type SmallerMarkets<State> = readonly ({ market: Market; state: State } | undefined)[];

type Balanced<State, Options> = Mechanism<SmallerMarkets<State>, Options> &
  Required<Pick<Mechanism<SmallerMarkets<State>, Options>, "prepare">>;

/**
 * Section 3's step from weak to strong budget balance: one agent, drawn at random, is left out with her items,
 * and gets the surplus of running the mechanism on the rest. The result takes the inner mechanism's options.
 */
export function withStrongBalance<State, Options>(
  inner: Mechanism<State, Options>,
  { leftovers = false } = {},
): Balanced<State, Options> {
  return {
    name: `strongly-balanced ${inner.name}`,
    description: `${inner.name}, with one random agent left out to take the surplus.`,
    options: inner.options,
    cost: inner.cost,
    prepare(whole, options) {
      const { length } = whole.agents;
      if (length > MOST_AGENTS) {
        refuse(
          `Strong balance runs on up to ${MOST_AGENTS} agents, but there are ${countOf(length, "agent")}.`,
        );
      }
      return whole.agents.map((absent) => {
        const market = marketWithout(whole, absent);
        try {
          if (!canTrade(market)) return undefined;
          return {
            market,
            state: inner.prepare ? inner.prepare(market, options) : (options as unknown as State),
          };
        } catch (error) {
          if (!isInputError(error)) throw error;
          throw new InputError(`With ${absent.id} left out: ${error.message}`, error.path);
        }
      });
    },
    claims(whole, smaller) {
      const declared = smaller.flatMap((rest) =>
        rest ? [withWeakerClaims(declaredClaims(inner, rest.market, rest.state), DEFINITIONS)] : [],
      );
      const always = (claim: Claim) => declared.every((claims) => claims.includes(claim));
      // She is asked nothing, so nobody's incentives change; but she would bear a deficit.
      const carried: Claim[] = ["dsic", "bic"];
      if (always("wbb")) carried.push("ex-post-ir", "interim-ir");
      // Direct trades leave no surplus, and no leftovers unless the auctioneer started with the items.
      if (!(leftovers && whole.kind === "one-sided")) carried.push("dsbb");
      return [...carried.filter(always), "sbb"];
    },
    run(smaller, round) {
      const position = round.coins.pick(smaller.length, LEFT_OUT);
      const absent = round.agents[position];
      const rest = smaller[position];
      if (!rest) return;
      const returned = inner.run(rest.state, round.without(absent));
      const surplus = round.surplus();
      if (Math.abs(surplus) > toleranceAt(round.market, 0) / 2) round.charge(absent, -surplus);
      const unsold = leftovers ? round.holdings(round.auctioneer) : [];
      const amounts = unsold.map((item) => round.amountHeld(round.auctioneer, item));
      if (unsold.length > 0)
        round.trade(
          unsold,
          round.auctioneer,
          absent,
          0,
          amounts.every((amount) => amount === 1) ? undefined : amounts,
        );
      // Passed on, so that the game can catch an inner `run` that is asynchronous or returns its outcome.
      return returned;
    },
  };
}

function canTrade({ kind, items, agents, buyers }: Market): boolean {
  return items.length > 0 && (kind === "exchange" ? agents.length > 1 : buyers.length > 0);
}

// A round as a user's mechanism gets it: all of it is the mechanism's to change, for this run.

import type { Delivery, Lot } from "../../../allocation/demand/menu.ts";
import { Fault } from "../../../common/errors.ts";
import type { Bundle } from "../../../market/bundle.ts";
import type { Agent } from "../../../market/market.ts";
import type { Role } from "../../../market/spec.ts";
import type { Participant, Party, Round } from "../../../play/mechanism.ts";
import { copyByItem, copyOfDelivery, copyOfList, copyOfLots, copyOfValuation } from "./copies.ts";
import { LazyCopy } from "./lazy-copy.ts";
import { Workspace } from "./workspace.ts";

/** Queries are copied on the way in, since her history and the search's rules keep them. */
class OwnParticipant extends LazyCopy implements Omit<Participant, keyof Agent> {
  readonly #participant: Participant;

  constructor(participant: Participant, workspace: Workspace) {
    super(participant, workspace);
    this.#participant = participant;
  }

  bid() {
    return this.#participant.bid();
  }

  report() {
    return copyOfValuation(this.#participant.report());
  }

  sells(items: Bundle, price: number, amounts?: readonly number[]) {
    return this.#participant.sells(copyOfList(items), price, amounts);
  }

  sellsAmong(lots: readonly Lot[]) {
    return this.#participant.sellsAmong(copyOfLots(lots)).slice();
  }

  buys(items: Bundle, price: number, amounts?: readonly number[]) {
    return this.#participant.buys(copyOfList(items), price, amounts);
  }

  demand(shelf: Bundle, prices: ArrayLike<number>, delivery?: Delivery) {
    return this.#participant
      .demand(copyOfList(shelf), copyByItem(prices, shelf), copyOfDelivery(delivery, shelf))
      .slice();
  }
}

/** What is kept of a game's round from one run to the next. */
class RoundCopier {
  /** Two, so that a participant shares only her prior with her entry in the market. */
  readonly markets: Workspace;
  readonly parties: Workspace;
  readonly #template: Round;
  readonly #smaller = new WeakMap<Round, RoundCopier>();

  constructor(
    round: Round,
    markets: Workspace,
    parties = new Workspace(markets),
    auctioneer: Party = parties.of(round.auctioneer),
  ) {
    this.markets = markets;
    this.parties = parties;
    const { sourceOf } = LazyCopy;
    const own = (participant: Participant) => parties.of(participant, OwnParticipant);
    const turns = { buyer: 0, seller: 0 } as Record<Role, number>;
    this.#template = {
      ...round,
      agents: round.agents.map(own),
      buyers: round.buyers.map(own),
      sellers: round.sellers.map(own),
      auctioneer,
      rank(role) {
        const ranking = round.rank(role);
        const turn = ++turns[role];
        // The engine keeps one ranking for each side, and changes it in place.
        const current = () => {
          if (turn === turns[role]) return ranking;
          throw new Fault(
            `it used a ranking of the ${role}s after it had ranked them again. Read what you need first`,
          );
        };
        return {
          size: ranking.size,
          nth: (rank) => current().nth(rank),
          bidOf: (agent) => current().bidOf(sourceOf(agent)),
          keenest: (count) => current().keenest(count).map(own),
        };
      },
      offer(seller, items, buyers, prices, chance) {
        const parties = copyByItem(buyers, items).map(sourceOf);
        round.offer(sourceOf(seller), copyOfList(items), parties, copyByItem(prices, items), chance);
      },
      trade: (items, from, to, price, amounts) =>
        round.trade(items, sourceOf(from), sourceOf(to), price, amounts),
      give: (items, to, amounts) => round.give(items, sourceOf(to), amounts),
      amountHeld: (party, item) => round.amountHeld(sourceOf(party), item),
      charge: (agent, amount) => round.charge(sourceOf(agent), amount),
      holdings: (party) => round.holdings(sourceOf(party)).slice(),
      without: (absent) => {
        // The game remembers the smaller round, so it must not go by a user's own list of her items.
        const { index } = sourceOf(absent);
        const rest = round.without(
          round.market.agents.find((agent) => agent.index === index) ?? { ...absent, index, items: [] },
        );
        const copier = this.#smaller.get(rest) ?? new RoundCopier(rest, markets, parties, auctioneer);
        this.#smaller.set(rest, copier);
        return copier.copy(markets.another(rest.market));
      },
    };
  }

  copy(market: Round["market"]): Round {
    const template = this.#template;
    return {
      ...template,
      market,
      agents: template.agents.slice(),
      buyers: template.buyers.slice(),
      sellers: template.sellers.slice(),
      coins: { ...template.coins },
    };
  }
}

const copiers = new WeakMap<Round, RoundCopier>();

/** The round for one run. What the last run did to its parties is undone; `markets` has been reset. */
export function ownRound(round: Round, markets: Workspace): Round {
  let copier = copiers.get(round);
  if (!copier) {
    copier = new RoundCopier(round, markets);
    copiers.set(round, copier);
  }
  copier.parties.reset();
  return copier.copy(copier.markets.of(round.market));
}

import { Fault } from "../common/errors.ts";
import { type Bundle, priceOf } from "../market/bundle.ts";
import type { Market } from "../market/market.ts";
import type { CoinSource } from "./coins.ts";
import type { DeferredTrades, Ledger } from "./ledger.ts";
import type { Participant, Party } from "./mechanism.ts";

interface Offer {
  seller: Participant;
  items: Bundle;
  buyers: ArrayLike<Party>;
  prices: ArrayLike<number>;
  chance: number;
}

/**
 * A round's `offer`. It tells the mechanism nothing. So in a run for one agent's outcome, an offer that she is no party
 * to is not made unless the mechanism could tell, and its coin does not double her runs.
 */
export class BrokeredOffers implements DeferredTrades {
  private readonly ledger: Ledger;
  private readonly coinSource: CoinSource;
  /** By agent: the name of her coin, and the latest run in which she has been a party to an offer. */
  private readonly coins: string[];
  private readonly partyIn: Float64Array;
  private readonly waiting: Offer[] = [];
  private count = 0;

  constructor({ agents }: Market, ledger: Ledger, coinSource: CoinSource) {
    this.ledger = ledger;
    this.coinSource = coinSource;
    this.coins = agents.map(({ id }) => `offer to ${id}`);
    this.partyIn = new Float64Array(agents.length);
  }

  offer(
    seller: Participant,
    items: Bundle,
    buyers: ArrayLike<Party>,
    prices: ArrayLike<number>,
    chance: number,
  ): void {
    const { ledger } = this;
    const offer = { seller, items, buyers, prices, chance };
    check(offer);
    if (items.length === 0) return;
    if (ledger.deferred !== this) {
      ledger.catchUp();
      this.count = 0;
    }
    if (ledger.mayDefer && this.coinSource.tossesApart && this.standsAlone(offer)) {
      this.waiting[this.count++] = offer;
      ledger.deferred = this;
    } else {
      ledger.catchUp();
      this.make(offer);
    }
  }

  /** Whether it is sound, and no earlier offer can change what comes of it. Notes its parties. */
  private standsAlone({ seller, items, buyers, chance }: Offer): boolean {
    const { partyIn } = this;
    const { run, holders } = this.ledger;
    if (partyIn[seller.index] === run || !(chance >= 0 && chance <= 1)) return false;
    partyIn[seller.index] = run;
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      const buyer = buyers[item].index;
      if (holders[item] !== seller.index || (at > 0 && item <= items[at - 1])) return false;
      if (partyIn[buyer] === undefined) return false;
      partyIn[buyer] = run;
    }
    return true;
  }

  makeAll(): void {
    for (let at = 0; at < this.count; at++) this.make(this.waiting[at]);
  }

  makeFor(agent: number): void {
    for (let at = 0; at < this.count; at++) if (isParty(agent, this.waiting[at])) this.make(this.waiting[at]);
  }

  private make({ seller, items, buyers, prices, chance }: Offer): void {
    if (!this.coinSource.coins.flip(chance, this.coins[seller.index])) return;
    if (!seller.sells(items, priceOf(items, prices))) return;
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      this.ledger.trade([item], seller, buyers[item], prices[item]);
    }
  }
}

function check({ seller, items, buyers, prices }: Offer): void {
  if (typeof seller?.sells !== "function" || !Array.isArray(items))
    throw new Fault("it called `offer` without an agent and a list of her items");
  for (let at = 0; at < items.length; at++) {
    if (buyers?.[items[at]]?.index === undefined) throw lacking("buyer", seller, items[at]);
    if (!Number.isFinite(prices?.[items[at]])) throw lacking("price", seller, items[at]);
  }
}

function lacking(what: "buyer" | "price", { id }: Participant, item: number): Fault {
  return new Fault(
    `its \`offer\` to ${id} has no ${what} for item ${item}. \`${what}s\` is a list that goes by item number, not by place in \`items\``,
  );
}

function isParty(agent: number, { seller, items, buyers }: Offer): boolean {
  for (let at = 0; at < items.length; at++) if (buyers[items[at]].index === agent) return true;
  return seller.index === agent;
}

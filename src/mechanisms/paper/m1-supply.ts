// Section 4 of Colini-Baldeschi, Goldberg, de Keijzer, Leonardi, Roughgarden and Turchetta,
// "Approximately Efficient Two-Sided Combinatorial Auctions". The numbers are those of its steps.
import { type Bundle, intersection, without } from "../../market/bundle.ts";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism, type Round } from "../../play/mechanism.ts";
import { inOrder, type PostedOptions, postedOptions } from "./pricing/posted-options.ts";
import { hasUnitSupply, type Offer, offerFor, type Pricing, setPrices } from "./pricing/posted-prices.ts";

interface ItemOffer extends Offer {
  readonly coin: string;
}

interface State {
  readonly pricing: Pricing;
  readonly order: PostedOptions["order"];
  /** By seller's index: one offer for each of her tradable items. */
  readonly offers: ReadonlyMap<number, readonly ItemOffer[]>;
}

export const m1Supply = defineMechanism<State, PostedOptions>({
  name: "m1-supply",
  description: "Posted prices: sellers put items on the market, then buyers choose among them in turn.",
  cost: tunedCost,
  options: postedOptions,

  prepare(market, options) {
    // (1), (2) Find the high-welfare items, and price each at half its expected contribution.
    const pricing = setPrices("m1-supply", market, options);
    // (4a) Each item has its own q, from its seller's prior for that item alone.
    const offers = market.sellers.map((seller) => {
      const own = intersection(seller.items, pricing.tradable).map((item) =>
        Object.assign(offerFor(seller, [item], { market, pricing, options }), {
          coin: `offer for ${market.itemNames[item]}`,
        }),
      );
      return [seller.index, own] as const;
    });
    return { pricing, order: options.order, offers: new Map(offers) };
  },

  claims: (market) => (hasUnitSupply(market) ? ["dsic", "ex-post-ir", "dsbb"] : ["ex-post-ir", "dsbb"]),
  ratio: (market, { pricing }) => (hasUnitSupply(market) ? pricing.ratio : undefined),

  post: (market, { pricing: { posting }, offers }) => ({
    ...posting,
    offerChances: [...offers.values()].flat().map(({ items, chance }) => ({ items, chance })),
    notes: hasUnitSupply(market)
      ? posting.notes
      : [
          ...posting.notes,
          "A seller has several items, so neither truthfulness nor a welfare bound is claimed.",
        ],
  }),

  run(state, round) {
    const { prices } = state.pricing;
    let onSale = stockMarket(state, round);
    // (5) Each buyer takes her favourite bundle of what is left, and pays each item's seller.
    const buyers = inOrder(round.buyers, state.order, round.coins);
    for (let turn = 0; turn < buyers.length && onSale.length > 0; turn++) {
      const bundle = buyers[turn].demand(onSale, prices);
      for (const item of bundle)
        round.trade([item], { index: round.market.owners[item] }, buyers[turn], prices[item]);
      onSale = without(onSale, bundle);
    }
  },
});

/** (4b), (4c) Each offer is made with its chance q. The items whose offers are accepted are the paper's Λ. */
function stockMarket({ offers }: State, { sellers, coins }: Round): Bundle {
  const onSale: number[] = [];
  for (let turn = 0; turn < sellers.length; turn++) {
    const made: Offer[] = [];
    for (const offer of offers.get(sellers[turn].index) ?? []) {
      if (coins.flip(offer.chance, offer.coin)) made.push(offer);
    }
    if (made.length === 0) continue;
    for (const accepted of sellers[turn].sellsAmong(made)) insert(onSale, made[accepted].items[0]);
  }
  return onSale;
}

function insert(ascending: number[], item: number): void {
  let place = ascending.length;
  for (; place > 0 && ascending[place - 1] > item; place--) ascending[place] = ascending[place - 1];
  ascending[place] = item;
}

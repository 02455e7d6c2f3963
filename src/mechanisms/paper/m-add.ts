// Section 5 of Colini-Baldeschi, Goldberg, de Keijzer, Leonardi, Roughgarden and Turchetta,
// "Approximately Efficient Two-Sided Combinatorial Auctions". The numbers are those of its steps.
import * as z from "zod";
import type { Delivery } from "../../allocation/demand/menu.ts";
import { firstItems, without } from "../../market/bundle.ts";
import { tunedCost } from "../../play/cost.ts";
import { type Claim, defineMechanism, type Participant } from "../../play/mechanism.ts";
import { isAdditive } from "./pricing/additivity.ts";
import { BundleOffers } from "./pricing/bundle-offers.ts";
import { inOrder, postedOptions } from "./pricing/posted-options.ts";
import { type Pricing, setPrices } from "./pricing/posted-prices.ts";

const addOptions = postedOptions.extend({
  arrival: z
    .enum(["by-seller", "independent"])
    .default("by-seller")
    .describe(
      "What buyers assume: that one seller's items arrive together, or that each arrives on its own.",
    ),
});

type Options = z.infer<typeof addOptions>;

interface State {
  readonly pricing: Pricing;
  readonly options: Options;
  readonly delivery: Delivery;
  /** By agent's index, for each seller. */
  readonly offers: readonly (BundleOffers | undefined)[];
  readonly additiveBuyers: boolean;
  /** No seller has two items that may trade. */
  readonly singleLots: boolean;
}

export const mAdd = defineMechanism<State, Options>({
  name: "m-add",
  description: "Posted prices: buyers request bundles in turn, then each seller gets one offer for her part.",
  cost: tunedCost,
  options: addOptions,

  prepare(market, options) {
    // (1) to (3) Find the high-welfare items, and price each at half its expected contribution.
    const pricing = setPrices("m-add", market, options);
    const offers: BundleOffers[] = [];
    for (const seller of market.sellers)
      offers[seller.index] = new BundleOffers(seller, market, pricing, options);
    const parcels = options.arrival === "by-seller" ? market.owners : firstItems(market.owners.length);
    return {
      pricing,
      options,
      offers,
      delivery: { parcels, chance: 1 / 2 },
      additiveBuyers: market.buyers.every((buyer) => isAdditive(buyer, market)),
      singleLots: offers.every(({ items }) => items.length <= 1),
    };
  },

  claims(_, state): Claim[] {
    const { options, additiveBuyers, singleLots } = state;
    if (options.prices || !requestsAsInPaper(state)) return ["dsbb"];
    if (options.offer === "scaled")
      return additiveBuyers ? ["dsic", "ex-post-ir", "dsbb"] : ["bic", "interim-ir", "dsbb"];
    // An additive buyer requests only items that she gains on, whatever their chances. If each is sold
    // alone, nothing else that she requests can change those chances.
    if (!additiveBuyers) return ["dsbb"];
    return singleLots ? ["dsic", "ex-post-ir", "dsbb"] : ["ex-post-ir", "dsbb"];
  },

  ratio: (_, state) => (requestsAsInPaper(state) ? state.pricing.ratio : undefined),

  post(_, state) {
    const { posting } = state.pricing;
    const notes = [...posting.notes];
    if (state.options.offer === "always")
      notes.push("Buyers still assume that each parcel arrives with chance 1/2.");
    if (!requestsAsInPaper(state)) {
      notes.push(
        "Buyers assume that items arrive independently, though one seller's items arrive together, " +
          "so only budget balance is claimed.",
      );
    }
    const offers = state.offers.flatMap((seller) => seller?.posted() ?? []);
    return { ...posting, notes, offerChances: offers.map(({ items, chance }) => ({ items, chance })) };
  },

  run({ pricing: { prices, tradable }, options, delivery, offers }, round) {
    // (4) to (6) Each buyer requests the best bundle of what is left, knowing that it may not all arrive.
    const requesters: Participant[] = new Array(prices.length);
    const buyers = inOrder(round.buyers, options.order, round.coins);
    let available = tradable;
    for (let turn = 0; turn < buyers.length && available.length > 0; turn++) {
      const request = buyers[turn].demand(available, prices, delivery);
      for (let at = 0; at < request.length; at++) requesters[request[at]] = buyers[turn];
      available = without(available, request);
    }
    // (7) With chance q, each seller is offered the price of all that was requested of her.
    for (let turn = 0; turn < round.sellers.length; turn++) {
      const seller = round.sellers[turn];
      const offer = offers[seller.index]?.forRequested(requesters);
      if (offer) round.offer(seller, offer.items, requesters, prices, offer.chance);
    }
  },
});

/** Assuming independent arrivals changes no request when no items travel together, or values add up. */
function requestsAsInPaper({ options, additiveBuyers, singleLots }: State): boolean {
  return options.arrival === "by-seller" || additiveBuyers || singleLots;
}

import { type Bundle, intersection, singletons, subsets } from "../../../market/bundle.ts";
import type { Agent, Market } from "../../../market/market.ts";
import type { PostedOptions } from "./posted-options.ts";
import { type Offer, offerFor, type Pricing } from "./posted-prices.ts";

const REMEMBERED_OFFERS = 50_000;
/** Up to this many items, a bundle's bits fit a small integer. */
const MOST_BITS = 30;
/** A seller with more items has too many bundles to post them all. */
const MOST_POSTED_IN_FULL = 3;

/** The offers that m-add may make to one seller. There is one for every bundle, so each waits until needed. */
export class BundleOffers {
  private readonly seller: Agent;
  /** Her tradable items. */
  readonly items: Bundle;
  readonly #terms: { market: Market; pricing: Pricing; options: PostedOptions };
  readonly #known = new Map<number | string, Offer>();

  constructor(seller: Agent, market: Market, pricing: Pricing, options: PostedOptions) {
    this.seller = seller;
    this.items = intersection(seller.items, pricing.tradable);
    this.#terms = { market, pricing, options };
  }

  /** The offer for those of her tradable items that have a requester, if any has. */
  forRequested(requesters: readonly unknown[]): Offer | undefined {
    const key = this.#keyOf(requesters);
    if (!key) return undefined;
    let offer = this.#known.get(key);
    if (!offer) {
      offer = offerFor(this.seller, this.#requested(requesters), this.#terms);
      if (this.#known.size >= REMEMBERED_OFFERS) this.#known.clear();
      this.#known.set(key, offer);
    }
    return offer;
  }

  /** Every offer if there are few; otherwise those for each item alone and for all together. */
  posted(): Offer[] {
    const { items } = this;
    const bundles =
      items.length <= MOST_POSTED_IN_FULL ? subsets(items).slice(1) : [...singletons(items), items];
    return bundles.flatMap((bundle) => {
      const requesters: boolean[] = [];
      for (const item of bundle) requesters[item] = true;
      return this.forRequested(requesters) ?? [];
    });
  }

  #requested(requesters: readonly unknown[]): Bundle {
    return this.items.filter((item) => requesters[item] !== undefined);
  }

  #keyOf(requesters: readonly unknown[]): number | string {
    const { items } = this;
    if (items.length > MOST_BITS) return this.#requested(requesters).join();
    let bits = 0;
    for (let at = 0; at < items.length; at++) if (requesters[items[at]] !== undefined) bits |= 1 << at;
    return bits;
  }
}

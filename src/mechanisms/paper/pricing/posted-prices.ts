// The steps that m1-supply and m-add share: which items may trade, at what prices, and how often to offer.
import { offTheClock } from "../../../common/effort.ts";
import { LimitError } from "../../../common/errors.ts";
import { didYouMean } from "../../../common/spelling.ts";
import { formatNumber, listOf } from "../../../common/wording.ts";
import { type Bundle, bundleOf, describeBundle, priceOf } from "../../../market/bundle.ts";
import { estimated } from "../../../market/estimates.ts";
import type { Agent, Market } from "../../../market/market.ts";
import { toleranceAt } from "../../../market/tolerance.ts";
import { kindOf } from "../../../market/valuations/index.ts";
import { type Posting, refuse } from "../../../play/mechanism.ts";
import { requireIndependence, requireSingleItems } from "../../requirements.ts";
import { isAdditive } from "./additivity.ts";
import { expectedContributions } from "./contributions.ts";
import type { PostedOptions } from "./posted-options.ts";

export interface Pricing {
  /** The paper's H, unless prices are given. */
  readonly tradable: Bundle;
  /** Indexed by item. */
  readonly prices: readonly number[];
  /** 2 + 4α, where the paper's proof applies. */
  readonly ratio: number | undefined;
  readonly posting: Required<Omit<Posting, "offerChances" | "thresholds">>;
}

/** The sum of money offered to a seller for a bundle, and the chance that it is offered. */
export interface Offer {
  readonly items: Bundle;
  readonly price: number;
  readonly chance: number;
}

/** An item trades only if buyers get this many times what its seller does from it. */
const HIGH_WELFARE = 4;
/** An estimate within this many standard errors of the threshold could be on either side. */
const DOUBT = 3;

export function setPrices(name: string, market: Market, options: PostedOptions): Pricing {
  checkMarket(name, market, options);
  const pricing = options.prices ? givenPrices(market, options.prices) : derivedPrices(market, options);
  if (options.offer === "scaled") return pricing;
  pricing.posting.notes.push(
    "Every offer is made, in place of with chance q. No welfare bound is known for this.",
  );
  return { ...pricing, ratio: undefined };
}

function checkMarket(name: string, market: Market, options: PostedOptions): void {
  if (market.kind !== "two-sided") {
    const found =
      market.kind === "exchange"
        ? "this is an exchange among traders"
        : "here the auctioneer holds the items";
    refuse(`${name} needs buyers and sellers, but ${found}.`);
  }
  requireSingleItems(name, market);
  requireIndependence(name, market);
  const inexact = market.sellers.find(({ prior }) => prior.estimated);
  if (inexact && options.offer === "scaled")
    refuse(
      `${name} needs the exact chance that ${inexact.id} accepts an offer, which a formula of a continuous draw does not give.`,
    );
  const seller = market.sellers.find((agent) => !isAdditive(agent, market));
  if (seller) {
    refuse(
      `${name} needs additive sellers, but ${seller.id} does not value a bundle at the sum of its items. ` +
        "Give her an additive prior, or a single item.",
    );
  }
  for (const { id, prior } of options.prices ? [] : market.buyers) {
    const whole = prior.components.find((component) => kindOf(component).whole);
    if (!whole) continue;
    refuse(
      `${name} works out its prices from XOS clauses, but the buyer ${id} has an ${whole.kind} valuation. ` +
        "Write it as xos, or set the mechanism's prices option.",
    );
  }
}

function givenPrices({ items, itemNames }: Market, given: Record<string, number>): Pricing {
  const prices = itemNames.map(() => 0);
  const listed = Object.entries(given).map(([name, price]) => {
    const item = itemNames.indexOf(name);
    if (item < 0)
      refuse(
        `There is a price for "${name}", which is not an item.${didYouMean(name, itemNames)}`,
        "prices",
        name,
      );
    prices[item] = price;
    return item;
  });
  const tradable = bundleOf(listed);
  const posting = {
    prices: tradable.map((item) => ({ item, price: prices[item] })),
    excluded: items
      .filter((item) => !listed.includes(item))
      .map((item) => ({ item, reason: "The scenario gives it no price." })),
    notes: [
      "Prices are set by the scenario, so the paper's welfare bound does not apply, and q is capped at 1.",
    ],
  };
  return { tradable, prices, ratio: undefined, posting };
}

function derivedPrices(market: Market, options: PostedOptions): Pricing {
  const { means, errors, factor, notes } = estimated(market, `contributions ${options.allocation}`, () =>
    expectedContributions(market, options.allocation),
  );
  const prices = means.map((contribution) => contribution / 2);
  const posting: Pricing["posting"] = { prices: [], excluded: [], notes };
  const doubtful: string[] = [];
  for (const item of market.items) {
    const kept = ownerOf(market, item).prior.mean(item);
    const surplus = means[item] - HIGH_WELFARE * kept;
    if (surplus >= -toleranceAt(market, means[item])) {
      posting.prices.push({ item, price: prices[item], ...(errors && { error: errors[item] / 2 }) });
    } else {
      const reason =
        `Its expected contribution to the buyers' welfare, ${formatNumber(means[item], 6)}, is less than ` +
        `${HIGH_WELFARE} × ${formatNumber(kept, 6)}, its seller's expected value.`;
      posting.excluded.push({ item, reason });
    }
    if (errors && Math.abs(surplus) < DOUBT * errors[item]) doubtful.push(market.itemNames[item]);
  }
  if (doubtful.length > 0) {
    notes.push(
      `Within ${DOUBT} standard errors of the threshold for trading, so that exact prices might decide ` +
        `otherwise: ${listOf(doubtful)}.`,
    );
  }
  return { tradable: posting.prices.map(({ item }) => item), prices, ratio: 2 + 4 * factor, posting };
}

function ownerOf({ sellers, owners }: Market, item: number): Agent {
  return sellers.find((seller) => seller.index === owners[item]) ?? refuse("Every item needs a seller.");
}

/** The paper's q = 1 / (2 Pr[she accepts]), so that the bundle is sold with chance exactly 1/2. */
export function offerFor(
  seller: Agent,
  items: Bundle,
  { market, pricing, options }: { market: Market; pricing: Pricing; options: PostedOptions },
): Offer {
  const price = priceOf(items, pricing.prices);
  if (options.offer === "always") return { items, price, chance: 1 };
  try {
    const accepts = offTheClock(() => seller.prior.chanceAtMost(items, price + toleranceAt(market, price)));
    // Only given prices can be refused more often than not.
    return { items, price, chance: accepts > 0.5 ? 1 / (2 * accepts) : 1 };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    throw new LimitError(
      `The chance that ${seller.id} sells ${describeBundle(items, market.itemNames)} is out of reach. ${error.message}`,
      ["mechanism"],
    );
  }
}

export function hasUnitSupply(market: Market): boolean {
  return market.sellers.every((seller) => seller.items.length <= 1);
}

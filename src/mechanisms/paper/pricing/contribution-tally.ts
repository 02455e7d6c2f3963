// Each item's contribution to the buyers' welfare (the paper's SW_j^B), averaged over profiles.
import type { Allocation } from "../../../allocation/welfare/optimum.ts";
import { spend } from "../../../common/effort.ts";
import { type Bundle, intersection } from "../../../market/bundle.ts";
import type { Market } from "../../../market/market.ts";
import { toleranceAmong } from "../../../market/tolerance.ts";
import type { Valuation } from "../../../market/valuation.ts";
import { kindOf } from "../../../market/valuations/index.ts";

/** The paper's algorithm A. */
export type Allocator = (valuations: readonly Valuation[], items: Bundle, tolerance: number) => Allocation;

/** The effort of drawing one number. */
const DRAW = 25;

export class ContributionTally {
  private readonly market: Market;
  private readonly allocate: Allocator;
  /** Indexed by item. */
  readonly means: number[];
  count = 0;
  readonly #shares: number[];
  /** Sums of squared distances from the mean, in units of the market's scale so that none overflows. */
  readonly #spreads: number[];
  /** What rounding has taken from each mean. */
  readonly #lost: number[];

  constructor(market: Market, allocate: Allocator) {
    this.market = market;
    this.allocate = allocate;
    this.means = market.itemNames.map(() => 0);
    this.#shares = [...this.means];
    this.#spreads = [...this.means];
    this.#lost = [...this.means];
  }

  /** Adds one of all the profiles, with its chance. */
  weigh(profile: readonly Valuation[], chance: number): void {
    const { means } = this;
    const shares = this.#sharesIn(profile);
    for (let item = 0; item < shares.length; item++) {
      const term = chance * shares[item] - this.#lost[item];
      const total = means[item] + term;
      this.#lost[item] = total - means[item] - term;
      means[item] = total;
    }
  }

  /** Adds a profile drawn at random, by Welford's update. */
  sample(profile: readonly Valuation[]): void {
    const { means } = this;
    const { scale } = this.market;
    const shares = this.#sharesIn(profile);
    for (let item = 0; item < shares.length; item++) {
      const distance = shares[item] - means[item];
      means[item] += distance / this.count;
      this.#spreads[item] += (distance / scale) * ((shares[item] - means[item]) / scale);
    }
  }

  standardErrors(): number[] {
    return this.#spreads.map(
      (spread) => this.market.scale * Math.sqrt(spread / (this.count * (this.count - 1))),
    );
  }

  #sharesIn(profile: readonly Valuation[]): number[] {
    const { items } = this.market;
    const tolerance = toleranceAmong(this.market, profile);
    const shares = this.#shares.fill(0);
    const { bundles } = this.allocate(profile, items, tolerance);
    let effort = 300 + 10 * shares.length;
    for (let buyer = 0; buyer < profile.length; buyer++) {
      if (bundles[buyer].length > 0) represent(profile[buyer], bundles[buyer], tolerance, shares);
      effort += DRAW * (2 + profile[buyer].numbers.length);
    }
    spend(effort);
    this.count++;
    return shares;
  }
}

/** Writes down the additive representative: the earliest clause that attains her value for the bundle. */
function represent(valuation: Valuation, bundle: Bundle, tolerance: number, shares: number[]): void {
  const { bundles, numbers } = valuation;
  const worth = valuation.value(bundle);
  if (worth === 0) return;
  if (kindOf(valuation).oneNumber) {
    shares[intersection(bundle, bundles[0] ?? bundle)[0]] = worth;
    return;
  }
  for (let c = 0, start = 0; c < bundles.length; start += bundles[c++].length) {
    let sum = 0;
    for (let i = 0, at = 0; i < bundle.length; i++) {
      while (at < bundles[c].length && bundles[c][at] < bundle[i]) at++;
      shares[bundle[i]] = at < bundles[c].length && bundles[c][at] === bundle[i] ? numbers[start + at] : 0;
      sum += shares[bundle[i]];
    }
    if (sum >= worth - tolerance) return;
  }
}

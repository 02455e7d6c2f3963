import { spend } from "../../common/effort.ts";
import { type Bundle, bundleOf, contains, priceOf, union, without } from "../../market/bundle.ts";
import { clausesOf, type Valuation } from "../../market/valuation.ts";
import type { Delivery, Menu } from "./menu.ts";
import { bestRequest, type Decision, outOfReach, type Relaxation } from "./request-search.ts";

const MOST_PARCELS = 20;

/** A listed bundle that she could complete: what it would add, and what she lacks of it. */
interface Goal {
  gain: number;
  lacking: Bundle;
  /** The parcels that must arrive, as bits. */
  parcels: number;
}

export function xorRequest(valuation: Valuation, menu: Menu, delivery: Delivery, tolerance: number): Bundle {
  const { items, prices, held } = menu;
  const gifts = items.filter((item) => prices[item] * delivery.chance < -tolerance);
  const floor = valuation.value(held);
  const goals = clausesOf(valuation)
    .map((clause) => ({ gain: clause.amounts[0] - floor, lacking: without(clause.items, held), parcels: 0 }))
    .filter(({ gain, lacking }) => gain > 0 && contains(items, lacking))
    .sort((a, b) => b.gain - a.gain);
  spend(1000 + 300 * valuation.numbers.length);
  return union(gifts, bestRequest(new XorRequest(goals, gifts, menu, delivery), tolerance));
}

/** The bound lets her pay for an open item only when it completes the bundle that she ends up using. */
class XorRequest implements Relaxation {
  private readonly goals: Goal[];
  readonly doubtful: Bundle;
  readonly cost: number;
  readonly #prices: ArrayLike<number>;
  readonly #chance: number;
  readonly #decisions = new Map<number, Decision>();
  readonly #parcels: number;

  constructor(goals: Goal[], gifts: Bundle, { prices }: Menu, { parcels, chance }: Delivery) {
    this.goals = goals;
    const needed = [...new Set(goals.flatMap((goal) => goal.lacking))];
    const labels = bundleOf(needed.map((item) => parcels[item]));
    this.doubtful = needed.filter((item) => !gifts.includes(item));
    if (labels.length > MOST_PARCELS && this.doubtful.length > 0) throw outOfReach(this.doubtful.length);
    for (const goal of goals)
      for (const item of goal.lacking) goal.parcels |= 1 << labels.indexOf(parcels[item]);
    for (const item of this.doubtful) this.#decisions.set(item, "open");
    this.#prices = prices;
    this.#chance = chance;
    this.#parcels = labels.length;
    const listed = goals.reduce((sum, goal) => sum + goal.lacking.length, 0);
    this.cost = 300 + 20 * listed + 2 ** labels.length * (2 + labels.length);
  }

  decide(position: number, decision: Decision): void {
    this.#decisions.set(this.doubtful[position], decision);
  }

  bound(): number {
    // For each pattern of arrivals, the best goal that needs just those parcels; then any of them.
    const best = new Float64Array(2 ** this.#parcels);
    for (const { gain, lacking, parcels } of this.goals) {
      let net = gain;
      for (const item of lacking) {
        const decision = this.#decisions.get(item);
        if (decision === "left") net = -Infinity;
        if (decision === "open") net -= this.#prices[item];
      }
      best[parcels] = Math.max(best[parcels], net);
    }
    for (let bit = 1; bit < best.length; bit *= 2) {
      for (let pattern = bit; pattern < best.length; pattern = (pattern + 1) | bit) {
        if (best[pattern ^ bit] > best[pattern]) best[pattern] = best[pattern ^ bit];
      }
    }
    const chance = this.#chance;
    for (let half = best.length >> 1; half > 0; half >>= 1) {
      for (let i = 0; i < half; i++) best[i] += chance * (best[half + i] - best[i]);
    }
    const taken = this.doubtful.filter((item) => this.#decisions.get(item) === "taken");
    return best[0] - chance * priceOf(taken, this.#prices);
  }
}

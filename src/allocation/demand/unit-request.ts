// The best request of a buyer who will use only the best item that arrives.
import { spend } from "../../common/effort.ts";
import { type Bundle, NOTHING, union } from "../../market/bundle.ts";
import type { Valuation } from "../../market/valuation.ts";
import type { Delivery, Menu } from "./menu.ts";
import { Incumbent, outOfReach, REQUEST_BUDGET } from "./request-search.ts";

interface Candidate {
  item: number;
  parcel: number;
  /** What it adds to her holdings. */
  gain: number;
  price: number;
}

/** No price may be negative. */
export function unitRequest(valuation: Valuation, menu: Menu, delivery: Delivery, tolerance: number): Bundle {
  const { parcels, chance } = delivery;
  const candidates = candidatesFor(valuation, menu, delivery, tolerance);
  const best = new Incumbent(tolerance);
  let effort = menu.items.length * (50 + 10 * valuation.numbers.length + menu.items.length);
  for (const open = [candidates]; open.length > 0; ) {
    const allowed = open.pop() ?? [];
    const { bundle, utility, steps } = bestIfIndependent(allowed, chance, tolerance);
    effort += 200 + 60 * steps;
    if (effort > REQUEST_BUDGET) throw outOfReach(candidates.length);
    if (best.outdoes(utility)) continue;
    // A second item in one parcel is never used, so try that parcel with each of its items alone.
    const crowded = bundle.map((item) => parcels[item]).find((parcel, i, all) => all.indexOf(parcel) < i);
    if (crowded === undefined) best.consider(bundle, utility);
    for (const kept of allowed.toReversed()) {
      if (kept.parcel === crowded)
        open.push(allowed.filter((other) => other === kept || other.parcel !== crowded));
    }
  }
  spend(effort);
  return best.bundle;
}

/** Best first, leaving out any item whose parcel has one as good at no higher a price. */
function candidatesFor(valuation: Valuation, menu: Menu, delivery: Delivery, tolerance: number): Candidate[] {
  const floor = valuation.value(menu.held);
  const worthwhile = menu.items
    .map((item) => ({
      item,
      parcel: delivery.parcels[item],
      gain: valuation.value([item]) - floor,
      price: menu.prices[item],
    }))
    .filter(({ gain, price }) => delivery.chance * (gain - price) > tolerance);
  // On a tie within rounding the earlier item wins, so only a clear lead puts a later one ahead.
  return worthwhile
    .filter(
      (own) =>
        !worthwhile.some(
          ({ item, parcel, gain, price }) =>
            parcel === own.parcel &&
            gain >= own.gain &&
            price <= own.price &&
            (item < own.item || delivery.chance * (own.price - price) > tolerance),
        ),
    )
    .sort((a, b) => b.gain - a.gain);
}

/**
 * Were each item its own parcel, the one ranked r in her request would be used when it arrives and the r
 * better ones do not. So keep the best request of each size while going down the ranking.
 */
function bestIfIndependent(candidates: Candidate[], chance: number, tolerance: number) {
  const bySize = [new Incumbent(tolerance)];
  bySize[0].consider(NOTHING, 0);
  let steps = 0;
  for (const { item, gain, price } of candidates) {
    for (let rank = bySize.length - 1; rank >= 0; rank--) {
      const added = chance * ((1 - chance) ** rank * gain - price);
      steps++;
      if (added <= tolerance) continue;
      bySize[rank + 1] ??= new Incumbent(tolerance);
      const { bundle, utility } = bySize[rank];
      if (bySize[rank + 1].outdoes(utility + added)) continue;
      steps += 2 + rank;
      bySize[rank + 1].consider(union(bundle, [item]), utility + added);
    }
  }
  const best = new Incumbent(tolerance);
  for (const { bundle, utility } of bySize) best.consider(bundle, utility);
  return { bundle: best.bundle, utility: best.utility, steps };
}

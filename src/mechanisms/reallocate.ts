import type { Party, Round } from "../play/mechanism.ts";

/** Pairs off those who are to end with less of a good and those who are to end with more, at a price a unit. */
export function reallocate(
  { trade, amountHeld }: Round,
  good: number,
  endings: Map<Party, number>,
  price = 0,
): void {
  const changes = [...endings].map(([party, amount]) => ({
    party,
    change: amount - amountHeld(party, good),
  }));
  const givers = changes.filter(({ change }) => change < 0);
  for (const taker of changes) {
    while (taker.change > 0 && givers.length > 0) {
      const [giver] = givers;
      const amount = Math.min(taker.change, -giver.change);
      trade([good], giver.party, taker.party, price * amount, [amount]);
      taker.change -= amount;
      giver.change += amount;
      if (giver.change === 0) givers.shift();
    }
  }
}

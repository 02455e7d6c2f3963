// In round k, each pupil without a seat applies to her kth choice, and keeps the seat if one is free.
import { defineMechanism } from "deviations";

export default defineMechanism({
  name: "immediate-acceptance",
  run(_, { market, buyers, auctioneer, give, holdings, amountHeld }) {
    const rankings = buyers.map((pupil) => {
      const report = pupil.report();
      return market.items.toSorted((a, b) => report.value([b]) - report.value([a]));
    });
    for (const round of market.items.keys()) {
      for (const [at, pupil] of buyers.entries()) {
        const school = rankings[at][round];
        if (holdings(pupil).length === 0 && amountHeld(auctioneer, school) > 0) give([school], pupil);
      }
    }
  },
});

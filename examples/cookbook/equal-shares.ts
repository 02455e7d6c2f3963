// Buys from the k cheapest sellers, for the largest k at which each asks at most a kth of the budget.
import { defineMechanism } from "deviations";

export default defineMechanism({
  name: "equal-shares",
  claims: ["dsic"],
  run(_, { buyers: [agency], sellers, trade }) {
    const budget = agency.budget ?? Infinity;
    const offers = sellers.map((seller) => ({ seller, ask: seller.bid() })).sort((a, b) => a.ask - b.ask);
    const hired = offers.filter(({ ask }, rank) => ask <= budget / (rank + 1));
    const price = Math.min(budget / hired.length, offers[hired.length]?.ask ?? Infinity);
    for (const { seller } of hired) trade(seller.items, seller, agency, price);
  },
});

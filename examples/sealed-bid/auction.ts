import { defineMechanism } from "deviations";

const RESERVE = 20;

export default defineMechanism({
  name: "my-auction",
  claims: ["dsic", "ex-post-ir", "wbb"],
  run(_, { buyers, market, auctioneer, trade }) {
    const bids = buyers.map((buyer) => ({ buyer, amount: buyer.bid() }));
    const [best, second] = bids.sort((a, b) => b.amount - a.amount);
    if (best.amount < RESERVE) return;
    const price = Math.max(RESERVE, second?.amount ?? 0);
    trade(market.items, auctioneer, best.buyer, price);
  },
});

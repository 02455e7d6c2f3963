import * as z from "zod";
import { countOf } from "../../common/wording.ts";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism, refuse } from "../../play/mechanism.ts";
import { requireSingleItems } from "../requirements.ts";

export const fixedPrice = defineMechanism({
  name: "fixed-price",
  description: "Bilateral trade at a posted price, if both the seller and the buyer accept it.",
  cost: tunedCost,
  options: z.strictObject({
    price: z.number().min(0).optional().describe("The price. Default: the median of the seller's value."),
  }),
  claims: ["dsic", "ex-post-ir", "dsbb"],
  prepare(market, { price }) {
    const { buyers, sellers, items } = market;
    requireSingleItems("fixed-price", market);
    if (buyers.length !== 1 || sellers.length !== 1 || items.length !== 1) {
      const agents = `${countOf(buyers.length, "buyer")}, ${countOf(sellers.length, "seller")}`;
      refuse(
        "fixed-price needs one buyer and one seller with one item, " +
          `but the market has ${agents} and ${countOf(items.length, "item")}.`,
      );
    }
    return { price: price ?? sellers[0].prior.median(), isMedian: price === undefined };
  },
  post: ({ items }, { price, isMedian }) => ({
    prices: [{ item: items[0], price }],
    notes: isMedian ? ["The price is the median of the seller's value."] : [],
  }),
  run({ price }, { buyers, sellers, trade }) {
    const buyer = buyers[0];
    const seller = sellers[0];
    if (seller.sells(seller.items, price) && buyer.buys(seller.items, price)) {
      trade(seller.items, seller, buyer, price);
    }
  },
});

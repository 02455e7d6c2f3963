import * as z from "zod";
import { biddingBy, bidFunction } from "../src/play/bid-function.ts";
import { defineStrategy } from "../src/play/strategy.ts";

export const piecewise = defineStrategy({
  name: "piecewise",
  description: "Bids along straight lines between given points. Meant for baselines; not tried by default.",
  options: z.strictObject({
    points: bidFunction.describe(
      "[value, bid] pairs that ascend in value. Past either end, the bid stays level.",
    ),
  }),

  deviations: (_, { points }) => [biddingBy(points)],
});

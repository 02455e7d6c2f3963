import { z } from "zod";
import { biddingBy } from "../src/play/bid-function.ts";
import { defineStrategy } from "../src/play/strategy.ts";

const amount = z.number().min(0);

export const piecewise = defineStrategy({
  name: "piecewise",
  description: "Bids along straight lines between given points. Meant for baselines; not tried by default.",
  options: z.strictObject({
    points: z
      .array(z.tuple([amount, amount]))
      .min(1)
      .refine(
        (points) => points.every(([value], at) => at === 0 || value > points[at - 1][0]),
        "The values must ascend",
      )
      .describe("[value, bid] pairs that ascend in value. Past either end, the bid stays level."),
  }),

  deviations: (_, { points }) => [biddingBy(points)],
});

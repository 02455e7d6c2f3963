import * as z from "zod";
import { formatNumber } from "../src/common/wording.ts";
import { defineStrategy } from "../src/play/strategy.ts";

const SHARES = [-0.2, -0.05, 0.05, 0.2];

export const shift = defineStrategy({
  name: "shift",
  description: "Acts as if each of her values were higher or lower by the same amount.",
  options: z.strictObject({
    amounts: z
      .array(z.number())
      .min(1)
      .optional()
      .describe("Amounts to add. Default: ±5% and ±20% of the market's largest value."),
  }),
  deviations: ({ market }, { amounts = SHARES.map((share) => share * market.scale) }) =>
    amounts.map((amount) => {
      const shifted = (value: number) => value + amount;
      return {
        label: `${amount < 0 ? "lowering" : "raising"} her values by ${formatNumber(Math.abs(amount))}`,
        pose: (type) => type.map(shifted),
      };
    }),
});

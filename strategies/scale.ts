import * as z from "zod";
import { defineStrategy } from "../src/play/strategy.ts";

export const scale = defineStrategy({
  name: "scale",
  description: "Acts as if all her values were multiplied by a factor.",
  options: z.strictObject({
    factors: z
      .array(z.number().min(0))
      .min(1)
      .default([0, 0.5, 0.8, 0.95, 1.05, 1.25, 2])
      .describe("Factors to try."),
  }),
  deviations: (_, { factors }) =>
    factors.map((factor) => {
      const scaled = (amount: number) => amount * factor;
      return { label: `scaling her values by ${factor}`, pose: (type) => type.map(scaled) };
    }),
});

import * as z from "zod";
import { formatNumber } from "../src/common/wording.ts";
import { defineStrategy } from "../src/play/strategy.ts";

export const linear = defineStrategy({
  name: "linear",
  description:
    "Acts as if each value v were slope × v + intercept. Meant for baselines; not tried by default.",
  options: z.strictObject({
    slope: z.number().default(1).describe("Multiplies each value."),
    intercept: z.number().default(0).describe("Is added afterwards."),
  }),
  deviations(_, { slope, intercept }) {
    const line = (value: number) => slope * value + intercept;
    const label = `treating each value v as ${formatNumber(slope)} v + ${formatNumber(intercept)}`;
    return [{ label, pose: (type) => type.map(line) }];
  },
});

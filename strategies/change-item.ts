import * as z from "zod";
import type { Bundle } from "../src/market/bundle.ts";
import { positionsOfItem, type Valuation } from "../src/market/valuation.ts";
import { defineStrategy } from "../src/play/strategy.ts";
import { ranked } from "./ranking.ts";

const RANKS = ["favourite", "second favourite"];

function changed(type: Valuation, scope: Bundle, rank: number, factor: number): Valuation {
  const positions = positionsOfItem(type, ranked(scope, (item) => type.value([item]))[rank]);
  return type.map((amount, position) => (positions.includes(position) ? amount * factor : amount));
}

export const changeItem = defineStrategy({
  name: "change-item",
  description: "Acts as if one of her two favourite items were worth more or less, and the rest the same.",
  options: z.strictObject({
    factors: z.array(z.number().min(0)).min(1).default([0, 2]).describe("Factors for that item."),
  }),
  deviations({ agent }, { factors }) {
    if (agent.scope.length < 2 || agent.prior.oneNumber) return [];
    return RANKS.flatMap((name, rank) =>
      factors.map((factor) => ({
        label: `scaling the value of her ${name} item by ${factor}`,
        pose: (type: Valuation) => changed(type, agent.scope, rank, factor),
      })),
    );
  },
});

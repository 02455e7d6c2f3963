import * as z from "zod";
import { firstItems } from "../src/market/bundle.ts";
import { clausesOf, fromClauses, Valuation } from "../src/market/valuation.ts";
import { defineStrategy } from "../src/play/strategy.ts";

const MOST_CLAUSES = 4;

function dropped(type: Valuation, position: number): Valuation {
  const clauses = clausesOf(type);
  if (clauses.length < 2 || position >= clauses.length) return type;
  return Valuation.from(fromClauses(type.kind, clauses.toSpliced(position, 1)));
}

export const dropClause = defineStrategy({
  name: "drop-clause",
  description:
    "Acts as if one of her first four XOS clauses, XOR bundles or unit-demand items were not there.",
  options: z.strictObject({}),
  deviations({ agent }) {
    const clauses = agent.prior.components.reduce((most, { bundles }) => Math.max(most, bundles.length), 0);
    return firstItems(clauses < 2 ? 0 : Math.min(clauses, MOST_CLAUSES)).map((position) => ({
      label: `dropping her clause ${position + 1}`,
      pose: (type: Valuation) => dropped(type, position),
    }));
  },
});

import { type Bundle, union } from "../../market/bundle.ts";
import { fromClauses, type Valuation } from "../../market/valuation.ts";
import type { Delivery, Menu } from "./menu.ts";
import { clausesOver } from "./offers.ts";
import { unitRequest } from "./unit-request.ts";
import { xorRequest } from "./xor-request.ts";
import { xosRequest } from "./xos-request.ts";

/** The paper's probabilistic demand query, answered exactly by the route that suits her valuation. */
export function uncertainDemand(
  valuation: Valuation,
  menu: Menu,
  delivery: Delivery,
  tolerance: number,
): Bundle {
  const { kind, bundles } = valuation;
  const { items, prices, held } = menu;
  const usesOneItem = kind === "value" || bundles.every((bundle) => bundle.length === 1);
  if (usesOneItem && items.every((item) => prices[item] >= 0))
    return unitRequest(valuation, menu, delivery, tolerance);
  if (kind === "xor") return xorRequest(valuation, menu, delivery, tolerance);
  const spelledOut =
    kind === "value" ? fromClauses("xos", clausesOver(valuation, union(items, held))) : valuation;
  return xosRequest(spelledOut, menu, delivery, tolerance);
}

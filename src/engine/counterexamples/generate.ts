// Random finite markets, rich in what breaks mechanisms: ties, zeros, rare extreme types and unequal scales.
import { sumSimple } from "simple-statistics";
import { type Bundle, firstItems } from "../../market/bundle.ts";
import { amountIn } from "../../market/holding.ts";
import { legalAmount } from "../../market/reports.ts";
import type { AgentSpec, ComponentSpec, LegalReports, MarketSpec, Role } from "../../market/spec.ts";
import { numbersNeeded, type ValuationSpec } from "../../market/valuation.ts";
import { kindOf, type ValuationKind } from "../../market/valuations/index.ts";
import { pickFrom, type Random } from "../../numerics/random.ts";

export type Range = [least: number, most: number];

export interface MarketClass {
  kind: MarketSpec["kind"];
  /** Traders, in an exchange. */
  buyers: Range;
  sellers: Range;
  items: Range;
  /** Types in each prior. */
  types: Range;
  /** The buyers' or traders' kinds. Sellers are additive. */
  valuations: ValuationKind[];
  /** Each seller has one item, so that `sellers` also sets the number of items. */
  unitSupply: boolean;
  /** Present for markets with units: how many of each of her goods an owner has. */
  units?: Range;
  /** Whether some buyers and traders have budgets. */
  budgets?: boolean;
}

export const DEFAULT_CLASS: MarketClass = {
  kind: "two-sided",
  buyers: [1, 3],
  sellers: [1, 3],
  items: [1, 4],
  types: [1, 3],
  valuations: ["value", "additive", "unitDemand", "xos"],
  unitSupply: false,
};

const CHANCES = [
  [[1]],
  [
    [0.5, 0.5],
    [0.8, 0.2],
    [0.9, 0.1],
    [0.99, 0.01],
  ],
  [
    [0.5, 0.25, 0.25],
    [0.8, 0.1, 0.1],
    [0.6, 0.39, 0.01],
  ],
];

/** With `reports`, every value is one that can be reported. */
export function generateMarket(family: MarketClass, random: Random, reports?: LegalReports): MarketSpec {
  const { kind, unitSupply } = family;
  const between = ([least, most]: Range) => least + Math.floor(random() * (most - least + 1));
  const wanted = kind === "two-sided" ? between(family.sellers) : 0;
  const count =
    unitSupply && kind === "two-sided"
      ? wanted
      : Math.max(between(family.items), family.units ? 1 : Math.min(wanted, family.sellers[0]));
  const items = firstItems(count);
  const sellers = family.units ? wanted : Math.min(wanted, count);
  const buyers = Math.max(between(family.buyers), kind === "exchange" ? 2 : 1);
  const holders = kind === "exchange" ? buyers : sellers;
  const owners = items.map((item) => (item < sellers ? item : Math.floor(random() * holders)));
  // Sellers who outnumber the goods share them.
  const owned = (owner: number) =>
    holders > 0
      ? items.filter((item) => owners[item] === owner || (owner < sellers && item === owner % count))
      : [];
  const { units } = family;
  const stocks = units && firstItems(holders).map((owner) => owned(owner).map(() => between(units)));
  const supply =
    units &&
    items.map((item) =>
      stocks?.length
        ? sumSimple(stocks.map((amounts, owner) => amountIn({ items: owned(owner), amounts }, item)))
        : between(units),
    );

  const top = pickFrom([3, 10, 100, 100], random);
  const anyUnit = pickFrom([1, 1, 1, 1e-6, 1e6], random);
  const { min = 0, max, step } = reports ?? {};
  const unit = max === undefined ? (step ?? (min || anyUnit)) : (max - min) / top;
  const costs = pickFrom([0.05, 0.2, 1], random);
  const agent = (role: Role, position: number): AgentSpec => {
    const id = `${role}${position + 1}`;
    const own = role === "buyer" ? [] : owned(position);
    const size = (role === "seller" ? costs : 1) * (random() < 0.05 ? 1000 : 1);
    const chances = chancesFor(between(family.types), random);
    const prior = chances.map((chance): ComponentSpec => {
      // An unlikely type is often an extreme one.
      const reach = top * size * (chance <= 0.2 ? pickFrom([1, 5, 20], random) : 1);
      const amount = () =>
        legalAmount(reports, random() < 0.2 ? 0 : min + Math.round(random() * reach) * unit);
      const costKind = stocks ? "marginal" : own.length === 1 ? "value" : "additive";
      const valuation =
        role === "seller"
          ? generateValuation(costKind, own, stocks?.[position], amount, random)
          : generateValuation(pickFrom(family.valuations, random), items, supply, amount, random);
      return { chance, ...valuation, ...(role === "seller" && costKind === "value" && { bundles: [own] }) };
    });
    const budget = family.budgets &&
      role !== "seller" &&
      random() < 0.5 && { budget: Math.ceil(random() * top) * unit };
    return {
      id,
      role,
      group: id,
      items: own,
      ...(stocks && role !== "buyer" && { units: stocks[position] }),
      prior,
      ...budget,
    };
  };
  return {
    kind,
    items: items.map((item) => (count <= 26 ? String.fromCharCode(97 + item) : `item${item + 1}`)),
    ...(supply && { supply }),
    agents: [
      ...firstItems(buyers).map((position) => agent(kind === "exchange" ? "trader" : "buyer", position)),
      ...firstItems(sellers).map((position) => agent("seller", position)),
    ],
  };
}

function chancesFor(types: number, random: Random): number[] {
  return types <= CHANCES.length
    ? pickFrom(CHANCES[types - 1], random)
    : firstItems(types).map(() => 1 / types);
}

function generateValuation(
  kind: ValuationKind,
  scope: Bundle,
  units: readonly number[] | undefined,
  amount: () => number,
  random: Random,
): ValuationSpec {
  const bundles = kindOf({ kind }).randomBundles(scope, random, units);
  return { kind, bundles, numbers: Array.from({ length: numbersNeeded({ kind, bundles }) }, amount) };
}

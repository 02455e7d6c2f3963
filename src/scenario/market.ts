import { InputError, type InputPath } from "../common/errors.ts";
import { bundleOf } from "../market/bundle.ts";
import type { AgentSpec, ComponentSpec, MarketSpec } from "../market/spec.ts";
import { type DeclaredAgent, ownedItems, readAgents } from "./agents.ts";
import type { DataFiles } from "./data-files.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import { Names, quote } from "./names.ts";
import { readPrior } from "./priors.ts";
import type { ScenarioFields } from "./schema.ts";

const EXCLUSIONS = [
  ["traders", ["buyers", "sellers", "items", "cats"], "traders stand in place of both sides"],
  ["cats", ["buyers", "items", "itemOrder"], "the CATS file gives the buyers and the items"],
  [
    "items",
    ["sellers", "itemOrder"],
    "a top-level items lists what the auctioneer holds, in place of sellers",
  ],
] as const;

function checkSides(fields: ScenarioFields): void {
  for (const [key, excluded, reason] of EXCLUSIONS) {
    const other = fields[key] && excluded.find((candidate) => fields[candidate]);
    if (other) throw new InputError(`Give either ${key} or ${other}, not both: ${reason}.`, [key]);
  }
  const { buyers, sellers, items, traders, cats } = fields;
  if (traders) {
    if (traders.some((trader) => trader.items?.length)) return;
    throw new InputError(traders.length ? "No trader has any items." : "There are no traders.", ["traders"]);
  }
  if (!cats && !buyers?.length)
    throw new InputError("There are no buyers. Give buyers, traders or cats.", ["buyers"]);
  if (!cats && !sellers?.length && !items?.length) {
    const cause = "There are no sellers and no items. Give sellers, or items for the auctioneer to sell.";
    throw new InputError(cause, [items ? "items" : "sellers"]);
  }
}

function checkAllCovered(
  items: readonly string[],
  covered: readonly number[],
  fault: string,
  path: InputPath,
) {
  const present = new Set(covered);
  const missing = items.find((_, item) => !present.has(item));
  if (missing !== undefined) throw new InputError(`The item ${quote(missing)} ${fault}.`, path);
}

function readItemNames(
  { items, itemOrder }: ScenarioFields,
  listed: readonly DeclaredAgent[],
): readonly string[] {
  if (items) {
    checkLimit(items.length, LIMITS.items, "items", ["items"]);
    new Names("item", items).positions(items, (i) => ["items", i]);
    return items;
  }
  const owned = ownedItems(listed);
  if (!itemOrder) return owned;
  const order = new Names("item", owned).positions(itemOrder, (i) => ["itemOrder", i]);
  checkAllCovered(owned, order, "is missing from itemOrder", ["itemOrder"]);
  return order.map((item) => owned[item]);
}

function countNumbers(prior: readonly ComponentSpec[]): number {
  let count = 0;
  for (const { numbers } of prior) {
    for (const law of numbers)
      count += typeof law !== "number" && law.kind === "discrete" ? law.values.length : 1;
  }
  return count;
}

export function readMarket(fields: ScenarioFields, files: DataFiles): MarketSpec {
  checkSides(fields);
  const bids = fields.cats === undefined ? undefined : files.cats(fields.cats, ["cats"]);
  const agents: AgentSpec[] = [...(bids?.agents ?? [])];
  const listed = readAgents(
    fields,
    agents.map(({ id }) => id),
  );
  const declared = readItemNames(fields, listed);
  const items = new Names("item", bids?.items ?? declared);
  let numbers = 0;
  for (const { id, role, group, owns, path, prior: written } of listed) {
    const own = bundleOf(items.positions(owns, (i) => [...path, "items", i]));
    const previous = agents.at(-1);
    const prior =
      role !== "seller" && previous?.group === group
        ? previous.prior
        : readPrior(written, [...path, "prior"], { items, files, own: role === "seller" ? own : undefined });
    numbers += countNumbers(prior);
    checkLimit(numbers, LIMITS.numbers, "numbers in all the agents' priors together", path);
    agents.push({ id, role, items: own, group, prior });
  }
  if (fields.traders) return { kind: "exchange", items: items.all, agents };
  if (!fields.sellers?.length) return { kind: "one-sided", items: items.all, agents };
  checkAllCovered(
    items.all,
    agents.flatMap((agent) => agent.items),
    "of the CATS file has no seller",
    ["sellers"],
  );
  return { kind: "two-sided", items: items.all, agents };
}

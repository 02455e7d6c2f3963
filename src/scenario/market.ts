import { InputError, type InputPath } from "../common/errors.ts";
import { bundleOf, firstItems } from "../market/bundle.ts";
import { Draws } from "../market/formulas/draws.ts";
import type { AgentSpec, Draw, MarketSpec, WrittenComponent } from "../market/spec.ts";
import { isLongLaw } from "../numerics/distributions/long-laws.ts";
import { type DeclaredAgent, namesOf, ownedItems, readAgents } from "./agents.ts";
import type { DataFiles } from "./data-files.ts";
import { readDraws } from "./formulas.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import { Names, quote } from "./names.ts";
import { readPrior } from "./priors.ts";
import type { LogFields, ScenarioFields, StockFields } from "./schema.ts";
import { withUnits } from "./units.ts";

const EXCLUSIONS = [
  ["log", ["buyers", "sellers", "traders", "cats", "draws"], "the log gives the bidders and their values"],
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
  const { buyers, sellers, traders, cats } = fields;
  const items = namesOf(fields.items);
  if (fields.log) return;
  if (traders) {
    if (traders.some((trader) => namesOf(trader.items)?.length)) return;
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
  { items: stock, itemOrder }: ScenarioFields,
  listed: readonly DeclaredAgent[],
): readonly string[] {
  const items = namesOf(stock);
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

/** Agents share a long law, so it counts only if it is not yet among those `seen`. */
function countNumbers(prior: readonly WrittenComponent[], seen: Set<unknown>): number {
  let count = 0;
  for (const { numbers } of prior) {
    for (const law of numbers) {
      count += typeof law !== "number" && law.kind === "discrete" && !seen.has(law) ? law.values.length : 1;
      if (isLongLaw(law)) seen.add(law);
    }
  }
  return count;
}

export function readMarket(fields: ScenarioFields, files: DataFiles): MarketSpec {
  checkSides(fields);
  if (fields.log) return readLogMarket(fields.log, fields.items, files);
  const bids = fields.cats === undefined ? undefined : files.cats(fields.cats, ["cats"]);
  const agents: AgentSpec[] = [...(bids?.agents ?? [])];
  const listed = readAgents(
    fields,
    agents.map(({ id }) => id),
  );
  const declared = readItemNames(fields, listed);
  const items = new Names("item", bids?.items ?? declared);
  const shared = readDraws(fields.draws, ["draws"], [], files);
  const longLaws = new Set<unknown>();
  let numbers = 0;
  for (const entry of listed) {
    const agent = readAgent(entry, agents.at(-1), { items, files, shared });
    numbers += countNumbers(agent.prior, longLaws);
    checkLimit(numbers, LIMITS.numbers, "numbers in all the agents' priors together", entry.path);
    agents.push(agent);
  }
  const kind = fields.traders ? "exchange" : fields.sellers?.length ? "two-sided" : "one-sided";
  if (kind === "two-sided")
    checkAllCovered(
      items.all,
      agents.flatMap((agent) => agent.items),
      "of the CATS file has no seller",
      ["sellers"],
    );
  const market: MarketSpec = { kind, items: items.all, ...(shared && { draws: shared }), agents };
  return withUnits(market, fields, (id) => listed.find((entry) => entry.id === id)?.path ?? ["cats"]);
}

function readAgent(
  { id, role, group, owns, units, path, fields }: DeclaredAgent,
  previous: AgentSpec | undefined,
  { items, files, shared = [] }: { items: Names; files: DataFiles; shared?: Draw[] },
): AgentSpec {
  const positions = items.positions(owns, (i) => [...path, "items", units ? owns[i] : i]);
  const own = bundleOf(positions);
  const twin = previous?.group === group ? previous : undefined;
  const draws = twin ? twin.draws : readDraws(fields.draws, [...path, "draws"], shared, files);
  const setting = () => ({
    items,
    files,
    draws: new Draws([...shared, ...(draws ?? [])]),
    own: role === "seller" ? own : undefined,
  });
  const prior =
    twin && (role !== "seller" || units)
      ? twin.prior
      : readPrior(fields.prior, [...path, "prior"], setting());
  const { budget, strategic } = fields;
  return {
    id,
    role,
    items: own,
    ...(units && { units: own.map((item) => units[positions.indexOf(item)]) }),
    group,
    ...(draws && { draws }),
    prior,
    ...(budget !== undefined && { budget }),
    ...(strategic === false && { strategic }),
  };
}

function readLogMarket(source: LogFields, stock: StockFields | undefined, files: DataFiles): MarketSpec {
  const items = namesOf(stock) ?? [];
  if (items.length !== 1 || (stock instanceof Map && stock.get(items[0]) !== 1))
    throw new InputError("A log is of auctions for one item. Give items: [lot] beside it.", [
      stock ? "items" : "log",
    ]);
  const auctions = files.log(source, ["log"]);
  const seats = auctions.reduce((most, { length }) => Math.max(most, length), 0);
  checkLimit(seats, LIMITS.agents, "bidders in one auction", ["log"]);
  const prior: AgentSpec["prior"] = [
    { chance: 1, kind: "value", bundles: [], numbers: [{ kind: "logged" }] },
  ];
  const agents = firstItems(seats).map(
    (seat): AgentSpec => ({ id: `bidder${seat + 1}`, role: "buyer", items: [], group: "bidder", prior }),
  );
  const given = Object.entries(source).filter(([, text]) => text !== undefined);
  return { kind: "one-sided", items, log: { source: Object.fromEntries(given), auctions }, agents };
}

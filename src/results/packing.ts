// Long laws and logs in a short form, listed once however many agents and scenarios have them.
// This is how they cross to workers, and how results.json holds them.
import { isDeepStrictEqual } from "node:util";
import { FORMAT_VERSION, PACKED_VERSION, type Results } from "./format.ts";
import { isLong, type LongData, type PackedData, packed, unpacked } from "./packed-data.ts";
import type { Scenario } from "./scenario.ts";

/** Its market has `{kind: "packed", index}` in place of each long law or log, so it is read only once unpacked. */
export type PackedScenario = Omit<Scenario, "market"> & {
  market: object;
  packed?: (PackedData | Uint8Array)[];
};

/** A scenario with nothing long comes back as it is. */
export function packedScenario(scenario: Scenario): PackedScenario {
  const list: PackedData[] = [];
  const market = packedMarket(scenario.market, list);
  return list.length > 0 ? { ...scenario, market, packed: list } : scenario;
}

export function unpackedScenario({ packed: list, ...scenario }: PackedScenario): Scenario {
  return (list ? changed(scenario, ["market"], unpacker(list)) : scenario) as Scenario;
}

/** What is written as JSON. Only results that have something long take the later format. */
export function packedResults(results: Results): { packed?: PackedData[]; formatVersion: number } {
  const list: PackedData[] = [];
  const stored = changed(results, MARKETS, (market) => packedMarket(market, list));
  return list.length > 0 ? { ...Object(stored), formatVersion: PACKED_VERSION, packed: list } : results;
}

/** For JSON that is yet to be checked. What is damaged is left packed, for the check to name. */
export function unpackedResults(stored: { formatVersion?: unknown; packed?: unknown }): unknown {
  if (stored.formatVersion !== PACKED_VERSION) return stored;
  const { packed: list, ...results } = stored;
  return changed({ ...results, formatVersion: FORMAT_VERSION }, MARKETS, unpacker(list));
}

/** As they would be read back from a file: without the keys that are undefined. */
export function asReadBack(results: Results): Results {
  const { packed: list, ...rest } = packedResults(results);
  return unpackedResults({ ...JSON.parse(JSON.stringify(rest)), ...(list && { packed: list }) }) as Results;
}

const EACH = Symbol("each entry");
type Route = readonly (string | typeof EACH)[];

const MARKETS: Route = ["scenarios", EACH, "scenario", "market"];
/** Where a market may have long data. */
const PLACES: Route[] = [
  ["draws", EACH, "amount"],
  ["agents", EACH, "draws", EACH, "amount"],
  ["agents", EACH, "prior", EACH, "numbers", EACH],
  ["log", "auctions"],
];

function packedMarket(market: unknown, list: PackedData[]): object {
  const refer = (data: LongData) => {
    const own = packed(data);
    const known = list.findIndex((other) => isDeepStrictEqual(other, own));
    return { kind: "packed", index: known < 0 ? list.push(own) - 1 : known };
  };
  return Object(changedData(market, (data) => (isLong(data) ? refer(data) : data)));
}

function unpacker(list: unknown): (market: unknown) => unknown {
  const all = Array.isArray(list) ? list.map(unpacked) : [];
  const follow = (data: unknown) => {
    const { kind, index } = Object(data);
    return (kind === "packed" && Number.isInteger(index) && all[index]) || data;
  };
  return (market) => changedData(market, follow);
}

function changedData(market: unknown, change: (data: unknown) => unknown): unknown {
  return PLACES.reduce((data, route) => changed(data, route, change), market);
}

/** Copies only what lies on the way to a change, so that what agents share stays shared where it can. */
function changed(data: unknown, route: Route, change: (end: unknown) => unknown, depth = 0): unknown {
  if (depth === route.length) return change(data);
  const step = route[depth];
  if (step === EACH) {
    if (!Array.isArray(data)) return data;
    const entries = data.map((entry) => changed(entry, route, change, depth + 1));
    return entries.every((entry, at) => entry === data[at]) ? data : entries;
  }
  const before = Object(data)[step];
  const after = before === undefined ? before : changed(before, route, change, depth + 1);
  return after === before ? data : { ...Object(data), [step]: after };
}

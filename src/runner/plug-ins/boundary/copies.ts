// Copies of the data that crosses to and from users' code. What is malformed is passed on, for the engine to name.
import type { Delivery, Lot } from "../../../allocation/demand/menu.ts";
import { type Bundle, sameBundle } from "../../../market/bundle.ts";
import { Valuation } from "../../../market/valuation.ts";
import type { Selection } from "../../../play/query.ts";

/**
 * The engine's valuations share their bundles with those made from them. These share nothing. The class has no name,
 * since once tsx has redefined one, Node 20 tries for ever to optimise whatever constructs it.
 */
const [OwnValuation]: [typeof Valuation] = [
  class extends Valuation {
    override with(numbers: readonly number[]): Valuation {
      return new OwnValuation(this.kind, this.bundles.map(copyOfList), Array.from(numbers));
    }
  },
];

export function copyOfList<List>(list: List): List {
  return Array.isArray(list) ? (list.slice() as List) : list;
}

export function copyOfValuation({ kind, bundles, numbers }: Valuation): Valuation {
  return new OwnValuation(kind, bundles.map(copyOfList), numbers.slice());
}

/** A valuation from a strategy. It gets back the bundles of `given`, since the engine compares them by identity. */
export function returnedValuation(returned: Valuation, given: Valuation): Valuation {
  if (!(returned instanceof Valuation)) return deepCopy(returned);
  const { kind, bundles, numbers } = returned;
  const same =
    bundles.length === given.bundles.length && bundles.every((own, i) => sameBundle(own, given.bundles[i]));
  return new Valuation(kind, same ? given.bundles : bundles.map(copyOfList), Array.from(numbers));
}

export function copyOfLots(lots: readonly Lot[]): readonly Lot[] {
  return Array.from(lots, ({ items, amounts, price }) => ({
    items: copyOfList(items),
    ...(amounts && { amounts: copyOfList(amounts) }),
    price,
  }));
}

/** Anything that is indexed by item will do, so it may have no length. */
export function copyByItem<Entry>(entries: ArrayLike<Entry>, shelf: Bundle): Entry[] {
  if (Array.isArray(entries)) return entries.slice();
  if (ArrayBuffer.isView(entries)) return Array.from(entries);
  const copy: Entry[] = [];
  if (Array.isArray(shelf)) for (const item of shelf) copy[item] = entries?.[item];
  return copy;
}

export function copyOfDelivery(delivery: Delivery | undefined, shelf: Bundle): Delivery | undefined {
  return delivery && { parcels: copyByItem(delivery.parcels, shelf), chance: delivery.chance };
}

export function copyOfQuery(query: Selection): Selection {
  const held = {
    held: query.held.slice(),
    ...(query.heldAmounts && { heldAmounts: query.heldAmounts.slice() }),
  };
  if (query.kind !== "demand") return { ...query, lots: copyOfLots(query.lots), ...held };
  const { items, prices, delivery } = query;
  return {
    ...query,
    items: items.slice(),
    prices: copyByItem(prices, items),
    ...held,
    delivery: copyOfDelivery(delivery, items),
  };
}

export function isPlain(data: object): boolean {
  const prototype = Object.getPrototypeOf(data);
  return prototype === Object.prototype || prototype === null;
}

/** Functions and instances of unknown classes cannot be copied, and are shared. `made` collects the new objects. */
export function deepCopy<Data>(data: Data, made?: WeakSet<object>): Data {
  if (typeof data !== "object" || data === null) return data;
  const copy = copyOfObject(data, made);
  if (copy !== data) made?.add(copy);
  return copy as Data;
}

function copyOfObject(data: object, made?: WeakSet<object>): object {
  if (Array.isArray(data)) return data.map((part) => deepCopy(part, made));
  if (data instanceof Valuation)
    return new OwnValuation(data.kind, deepCopy(data.bundles, made), deepCopy(data.numbers, made));
  if (isPlain(data)) return Object.fromEntries(copyOfEntries(Object.entries(data), made));
  if (data instanceof Map) return new Map(copyOfEntries([...data], made));
  if (data instanceof Set) return new Set([...data].map((part) => deepCopy(part, made)));
  return ArrayBuffer.isView(data) ? structuredClone(data) : data;
}

function copyOfEntries<Key>(entries: [Key, unknown][], made?: WeakSet<object>): [Key, unknown][] {
  return entries.map(([key, value]) => [key, deepCopy(value, made)]);
}

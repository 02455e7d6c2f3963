// Puts data back as it was, in place, for when users' code holds on to it between calls.
import { Valuation } from "../../../market/valuation.ts";
import { isPlain } from "./copies.ts";
import { LazyCopy } from "./lazy-copy.ts";

export type Restore = () => void;

/** Undoes later changes to one object, but not to those within it. */
export function snapshotOf(data: object): Restore {
  if (Array.isArray(data) || ArrayBuffer.isView(data)) return snapshotOfList(data as unknown[]);
  if (data instanceof Map) return snapshotOfCollection(data, (key, value) => data.set(key, value));
  if (data instanceof Set) return snapshotOfCollection(data, (member) => data.add(member));
  return snapshotOfRecord(data as Record<string, unknown>);
}

function snapshotOfList(list: unknown[]): Restore {
  const saved = list.slice();
  return () => {
    if (list.length !== saved.length) Reflect.set(list, "length", saved.length);
    for (let i = 0; i < saved.length; i++) if (list[i] !== saved[i]) Reflect.set(list, i, saved[i]);
  };
}

function snapshotOfRecord(record: Record<string, unknown>): Restore {
  const saved = Object.entries(record);
  const unchanged = () => {
    let at = 0;
    for (const key in record) {
      if (at === saved.length || key !== saved[at][0] || record[key] !== saved[at][1]) return false;
      at++;
    }
    return at === saved.length;
  };
  return () => {
    if (unchanged()) return;
    for (const key of Object.keys(record)) Reflect.deleteProperty(record, key);
    for (const [key, value] of saved)
      Reflect.defineProperty(record, key, { value, writable: true, enumerable: true, configurable: true });
  };
}

function snapshotOfCollection(
  collection: Map<unknown, unknown> | Set<unknown>,
  add: (key: unknown, value: unknown) => void,
): Restore {
  const saved = [...collection.entries()];
  return () => {
    collection.clear();
    for (const [key, value] of saved) add(key, value);
  };
}

/** The objects within these. It is `complete` unless a function or a class instance may hold more out of sight. */
export function objectsIn(roots: readonly unknown[]): { objects: Set<object>; complete: boolean } {
  const objects = new Set<object>();
  let complete = true;
  const meet = (data: unknown) => {
    if (typeof data === "function") complete = false;
    else if (typeof data === "object" && data !== null) objects.add(data);
  };
  roots.forEach(meet);
  // A set's iterator also visits what is added on the way.
  for (const data of objects) {
    if (Array.isArray(data) || data instanceof Set) data.forEach(meet);
    else if (data instanceof Map) [...data].flat().forEach(meet);
    else if (data instanceof LazyCopy) complete = false;
    else if (!ArrayBuffer.isView(data)) {
      if (!isPlain(data) && !(data instanceof Valuation)) complete = false;
      for (const { value, get } of Object.values(Object.getOwnPropertyDescriptors(data))) meet(get ?? value);
    }
  }
  return { objects, complete };
}

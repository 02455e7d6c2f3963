import type { InputPath } from "../../common/errors.ts";
import { type Bundle, bundleOf } from "../bundle.ts";
import type { Clause } from "./clauses.ts";

/** Gives meaning to the names and amounts in a file. */
export interface Reader<Amount> {
  items(names: readonly string[], pathOf: (index: number) => InputPath): number[];
  amount(written: unknown, path: InputPath): Amount;
  /** Present for a seller, who values nothing else. */
  own?: Bundle;
}

/** A part of a written valuation that has passed its kind's schema, and the path that errors point to. */
export interface Cursor<Amount> {
  own?: Bundle;
  at(key: string | number): Cursor<Amount>;
  list(): Cursor<Amount>[];
  amount(): Amount;
  items(): Bundle;
  amountByItem(): Clause<Amount>;
  amountsByItem(): Clause<Amount[]>;
}

export function cursorAt<Amount>(data: unknown, path: InputPath, reader: Reader<Amount>): Cursor<Amount> {
  const at = (key: string | number) =>
    cursorAt((data as Record<string, unknown>)[key], [...path, key], reader);
  function byItem<Entry>(read: (entry: Cursor<Amount>) => Entry): Clause<Entry> {
    const written: Map<string, unknown> =
      data instanceof Map ? data : new Map(Object.entries(data as object));
    const names = [...written.keys()];
    const pairs = reader
      .items(names, (i) => [...path, names[i]])
      .map((item, i) => ({ item, entry: read(cursorAt(written.get(names[i]), [...path, names[i]], reader)) }))
      .sort((first, second) => first.item - second.item);
    return { items: pairs.map(({ item }) => item), amounts: pairs.map(({ entry }) => entry) };
  }
  return {
    own: reader.own,
    at,
    list: () => (data as unknown[]).map((_, i) => at(i)),
    amount: () => reader.amount(data, path),
    items: () => bundleOf(reader.items(data as string[], (i) => [...path, i])),
    amountByItem: () => byItem((entry) => entry.amount()),
    amountsByItem: () => byItem((entry) => entry.list().map((unit) => unit.amount())),
  };
}

// Code under test takes `use(data)`, which gives a copy to work with. In one twin it then ruins the original.
import { expect } from "vitest";

/** Empties every list and overwrites every field within reach, as strict code: freezing would throw. */
export function ruin(data, seen = new Set()) {
  if (typeof data !== "object" || data === null || seen.has(data)) return;
  seen.add(data);
  for (const key of Object.keys(data)) {
    ruin(data[key], seen);
    data[key] = 77;
  }
  if (Array.isArray(data)) data.length = 0;
  else if (!ArrayBuffer.isView(data)) data.added = 77;
}

const copying = (data) => structuredClone(data);

function ruining(data) {
  const copy = structuredClone(data);
  ruin(data);
  return copy;
}

export async function expectTwinsToAgree(resultOf) {
  const expected = await resultOf(copying);
  expect(await resultOf(ruining)).toEqual(expected);
  return expected;
}

export const MARKET = {
  buyers: [
    { id: "ann", prior: { additive: { a: 6, b: { discrete: { values: [1, 5] } }, c: 1 } } },
    { id: "bo", prior: { xos: [{ a: 2 }, { b: 3, c: 3 }] } },
  ],
  sellers: [
    { id: "sue", items: ["a", "b"], prior: { additive: { a: 1, b: { discrete: { values: [1, 4] } } } } },
    { id: "c", prior: { value: 1 } },
  ],
  check: ["dsic", "ex-post-ir", "wbb"],
};

/** A number that changes with nearly any change in the data. */
export function digestOf(data) {
  return (
    [...JSON.stringify(data)].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 1009, 0) / 1009
  );
}

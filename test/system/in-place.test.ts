import { expect, test } from "vitest";
import { folderWith } from "../support/files.ts";
import { deviations, resultsIn } from "./support.ts";

/** `own` gives the list itself, or in the twin a copy. */
const files = (own) => ({
  "m.mjs": `const own = ${own};
    export default { run({ steps }, { market, buyers: [buyer], auctioneer, trade }) {
      const cart = own(buyer.demand(own(market.items).reverse(), [5, 5, 5]));
      const price = cart.length === 3 ? own(steps).pop() : 5;
      while (cart.length > 0) trade([cart.pop()], auctioneer, buyer, price);
    } };`,
  "s.mjs": `const own = ${own};
    export default { deviations: ({ market }) => [{ label: "asking for all", select(honest) {
      own(honest).length = 0;
      return own(market.items).splice(0);
    } }] };`,
  "a.json": {
    mechanism: { name: "./m.mjs", steps: [4, 1] },
    strategies: ["./s.mjs", "search"],
    items: ["a", "b", "c"],
    buyers: [{ id: "buyer", prior: { additive: { a: 7, b: 2, c: 1 } } }],
    check: ["dsic"],
  },
});

test("files that work in place get the results of twins that copy", async () => {
  const results = [];
  for (const own of ["(list) => list", "(list) => [...list]"]) {
    const folder = folderWith(files(own));
    await deviations(folder, "run", ".", "--workers", "1");
    results.push(resultsIn(folder));
  }
  // All three at 1 each leave her 7, against 2 from the first alone.
  expect(results[0].scenarios[0].claims.dsic.witness.gain).toBe(5);
  expect(results[0]).toEqual(results[1]);
});

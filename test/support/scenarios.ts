/** Ann values the lot at 40 or 100, and Bo at 50. */
export function duel(mechanism, rest = {}) {
  const buyers = [
    { id: "ann", prior: { value: { discrete: { values: [40, 100] } } } },
    { id: "bo", prior: { value: 50 } },
  ];
  return { mechanism, items: ["lot"], buyers, check: ["dsic", "wbb"], ...rest };
}

/** The plug-in adds a byte to its tally file at every such number of runs. */
const TALLY_STEP = 1000;

/** A scenario whose plug-in the tests can watch and stall. */
export const WATCHED = {
  "price.mjs": "export const price = 0.5;\n",
  "posted.mjs": `
import { appendFileSync, writeFileSync } from "node:fs";
import { price } from "./price.mjs";

const { TALLY, STALLED, STALL_AT } = process.env;
let runs = 0;

export default {
  name: "posted",
  claims: ["ex-post-ir"],
  run(_, { buyers: [buyer], sellers: [seller], trade }) {
    if (++runs % ${TALLY_STEP} === 0 && TALLY) appendFileSync(TALLY, ".");
    if (STALLED && runs === Number(STALL_AT) * ${TALLY_STEP}) {
      writeFileSync(STALLED, "");
      for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    }
    if (seller.sells(seller.items, price) && buyer.buys(seller.items, price)) {
      trade(seller.items, seller, buyer, price);
    }
  },
};
`,
  "watched.yaml": `
mechanism: ./posted.mjs
markets: 20000
check: [dsic, ex-post-ir]
strategies: [{name: scale, factors: [0.5, 2]}]
buyers: [{id: buyer, prior: {value: {uniform: [0, 1]}}}]
sellers: [{id: seller, prior: {value: {uniform: [0, 1]}}}]
`,
};

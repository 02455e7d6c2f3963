import { DEFAULT_OPTIONS } from "../../src/runner/job.ts";
import work from "../../src/runner/pool/work.ts";
import { runScenarios } from "../../src/runner/run.ts";
import { parseScenario } from "../../src/scenario/load.ts";

/** Built-in mechanisms need no thread of their own. */
const thisThread = {
  width: 1,
  run: (job) => work({ ...job, task: JSON.stringify(job.task) }),
  async close() {},
};

export function resultsOf(documents: object[], options = {}) {
  const scenarios = documents.flatMap((document) => parseScenario(document));
  return runScenarios(scenarios, { ...DEFAULT_OPTIONS, ...options }, thisThread);
}

/** The paper's example. At prices 21 and 20 the seller's regret is 9/4. */
export const WITHHOLDING = {
  name: "withholding",
  mechanism: { name: "m1-supply", prices: { a: 21, b: 20 } },
  buyers: [{ id: "buyer", prior: { xos: [{ a: 42 }, { b: 40 }] } }],
  sellers: [{ id: "seller", items: ["a", "b"], prior: { additive: { a: 10, b: 0 } } }],
  expect: { dsic: "violated" },
};

export const TRUTHFUL = {
  name: "truthful",
  mechanism: "m1-supply",
  buyers: [{ id: "buyer", prior: { value: 10 } }],
  sellers: [{ id: "seller", prior: { value: 1 } }],
};

/** VCG runs a deficit of 6 here. */
export const SURPRISE = {
  name: "deficit",
  mechanism: "vcg",
  buyers: [{ id: "buyer", prior: { value: 10 } }],
  sellers: [{ id: "seller", prior: { value: 4 } }],
  check: ["wbb"],
  expect: { wbb: "holds" },
};

export const uniform = (id: string, count: unknown) => [{ id, count, prior: { value: { uniform: [0, 1] } } }];

export const FIRST_PRICE = {
  name: "shading",
  mechanism: "first-price",
  items: ["lot"],
  buyers: uniform("bidder", 2),
  check: ["dsic", "bic"],
  strategies: [{ name: "scale", factors: [0.5, 0.8] }],
  markets: 300,
};

/** Values 2 or 10 against a rival's 4. Halving their values, the winner pays 2 or 5; truthfully, 4 or 10. */
export const HALVING = {
  name: "halving",
  mechanism: "first-price",
  items: ["lot"],
  buyers: [
    { id: "ann", prior: { value: { discrete: { values: [2, 10] } } } },
    { id: "bob", prior: { value: 4 } },
  ],
  baseline: { ann: { name: "linear", slope: 0.5 }, bob: { name: "linear", slope: 0.5 } },
  check: ["dsic", "equilibrium"],
};

/** The price is halfway between 175 and 265, so the seller is paid 220 and profits by 45. */
export const SELLER = {
  name: "seller",
  mechanism: "k-double",
  buyers: [{ id: "buyer", prior: { value: 265 }, strategic: false }],
  sellers: [{ id: "seller", prior: { value: 175 } }],
  check: ["dsic"],
};

export const NOTHING_TRIED = { ...TRUTHFUL, name: "untried", check: ["dsic", "bic"], strategies: [] };

export const HOSTILE = [
  "</script><script>window.pwned=1</script>",
  '"><img src=x onerror="window.pwned=1">',
  "__proto__",
  "constructor",
  "a.b[0]",
  "datum.x'+warn(1)+'",
  "=cmd|' /C calc'!A0",
  "<!-- $& $` &amp;",
];

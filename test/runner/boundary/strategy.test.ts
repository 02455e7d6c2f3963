import { expect, test } from "vitest";
import { isolatedStrategy } from "../../../src/runner/plug-ins/boundary/strategy.ts";
import { watchedStrategy } from "../../../src/runner/plug-ins/watched.ts";
import { analyseWith, executorOf, scenarioOf } from "../../support/analyse.ts";
import { digestOf, expectTwinsToAgree, MARKET } from "./support.ts";

/** Puts every kind of query, and pays for low answers. It is not behind copies, like a built-in one. */
const mechanism = {
  name: "asks-all",
  prepare: ({ itemNames }) => ({ prices: itemNames.map(() => 2), parcels: itemNames.map(() => 0) }),
  post: () => ({ prices: [{ item: 0, price: 2 }] }),
  run({ prices, parcels }, { market, agents, charge }) {
    for (const agent of agents) {
      const answers = [
        agent.bid(),
        agent.role === "buyer"
          ? agent.demand(market.items, prices, { parcels, chance: 0.5 }).length
          : agent.sellsAmong([{ items: agent.items, price: 9 }]).length,
        agent.report().value(market.items),
        agent.buys([0], 1),
      ];
      for (const answer of answers) charge(agent, +answer);
    }
  },
};

async function analysed(deviations) {
  const { scenario } = scenarioOf({ ...MARKET, mechanism, check: ["dsic"] });
  const strategy = watchedStrategy(isolatedStrategy({ deviations }), "twin.mjs");
  const strategies = [{ strategy, options: { steps: [1, 2] } }];
  return analyseWith(
    await executorOf(scenario, undefined, { mechanism, strategies, search: false }),
    scenario,
  );
}

const scaled = (type, factor) => type.map((value) => value * factor);

const WAYS = {
  "the setting and options": (use, ...given) => {
    const factor = digestOf(use(given));
    return { bid: (honest) => honest * factor };
  },
  "the setting and options, later": (use, setting, options) => ({
    bid: (honest) => honest * digestOf([use(setting), use(options)]),
  }),
  "her type": (use) => ({ pose: (type) => scaled(scaled(type, 1), digestOf(use(type))) }),
  "her honest report": (use) => ({ report: (honest, view) => scaled(view.type, digestOf(use(honest))) }),
  "her view and history": (use) => ({
    bid: (honest, view) => honest * digestOf(use(view)),
    report: (honest, view) => scaled(honest, digestOf(use(view))),
  }),
  "her honest selection and the query": (use) => ({
    select: (honest, query, view) => use([honest, query, view])[0].slice(1),
  }),
  "what it returned": (use) => {
    let last: unknown;
    const kept = (answer) => {
      use(last);
      last = answer;
      return answer;
    };
    return {
      pose: (type) => kept(scaled(type, 0.5)),
      select: (honest) => kept(honest.slice(0, 1)),
      report: (honest, { history }) => kept(scaled(honest, digestOf(history))),
    };
  },
};

test.each(Object.keys(WAYS))("a strategy may change %s", async (name) => {
  const { claims } = await expectTwinsToAgree((use) =>
    analysed((setting, options) => [{ label: "lying", ...WAYS[name](use, setting, options) }]),
  );
  expect(claims.dsic.verdict).toBe("violated");
});

test("a report that is changed in place and returned is her report", async () => {
  const report = (honest) => {
    honest.numbers.fill(0);
    return honest;
  };
  const { claims } = await analysed(() => [{ label: "reporting nothing", report }]);
  // She is charged what she reports, and Ann's values add up to 12 at most.
  expect(claims.dsic.agents.ann.max).toBe(12);
});

import { hunt } from "../../src/analysis/hunt.ts";
import { DEFAULT_CLASS } from "../../src/engine/counterexamples/generate.ts";
import { analyseScenario, executorOf } from "./analyse.ts";

export const ONE_LOT = { kind: "one-sided", items: [1, 1], buyers: [2, 3], valuations: ["value"] };

/** `mechanism` is a built-in one's name, or an object with a `run`. */
export async function huntFor(mechanism, claim, family, markets = 4000) {
  const [name, own] = mechanism.run ? ["vcg", mechanism] : [mechanism];
  const scenario = {
    name,
    description: "",
    mechanism: { name, options: {} },
    market: { kind: "two-sided", items: [], agents: [] },
    expect: {},
  };
  const tally = await hunt(
    { claim, family: { ...DEFAULT_CLASS, ...family }, seed: "1", markets },
    await executorOf(scenario, own),
  );
  return {
    ...tally,
    recheck: () => analyseScenario({ ...scenario, market: tally.found.market, check: [claim] }),
  };
}

import { describe, expect, it } from "vitest";
import { CASES, CLAIMS, load } from "../../analysis/paper-cases.ts";
import { analyseScenario } from "../../support/analyse.ts";

describe.each(Object.entries(CASES))("%s", (name, { welfare, regret = {}, broken = [] }) => {
  const scenario = load(name);
  const failing = [...broken, ...Object.keys(regret)];

  it("is sampled to the same verdicts, with intervals that hold the known figures", async () => {
    const { claims, welfare: sampled } = await analyseScenario(
      { ...scenario, check: CLAIMS },
      { method: "sampled", markets: 400 },
    );
    const expectWithin = ([low, high], figure) =>
      expect(low <= figure + 1e-9 && figure <= high + 1e-9, `${figure} in ${low} to ${high}`).toBe(true);
    expectWithin(sampled.intervals.mechanism, welfare[0]);
    expectWithin(sampled.intervals.optimal, welfare[1]);
    for (const claim of CLAIMS)
      expect(claims[claim].verdict, claim).toBe(failing.includes(claim) ? "violated" : "supported");
    for (const claim of ["dsic", "bic"]) {
      for (const { id } of scenario.market.agents)
        expectWithin(claims[claim].agents[id].interval, regret[claim]?.[id]?.[1] ?? 0);
    }
  });
});

// Truthful play is measured on the search's own runs where it can be. No market may be left out, or counted twice.
import { describe, expect, test } from "vitest";
import { analyseWith, auction, executorOf, run, scenarioOf, UNIFORM } from "../support/analyse.ts";

/** Second price, and `then` with the top bid and the winner. */
function secondPrice(then = () => {}, rest = {}) {
  const play = (_, round) => {
    const bids = round.rank("buyer");
    const [winner] = bids.keenest(1);
    round.trade(round.market.items, round.auctioneer, winner, bids.nth(2));
    then(bids.nth(1), winner, round);
  };
  return { name: "own", run: play, ...rest };
}

/** The same analysis, with how many markets each stage has added to the welfare. */
async function counted(document, options) {
  const { scenario, mechanism } = scenarioOf(document);
  const executor = await executorOf(scenario, mechanism);
  const counts = { truthful: 0, profiles: 0 };
  const counting = async (task) => {
    const output = await executor.run(task);
    const welfare = output.tally?.welfare ?? output.tally?.truthful?.welfare;
    if (welfare) counts[task.stage] += welfare.mechanism.count;
    return output;
  };
  return { result: await analyseWith({ width: 1, run: counting }, scenario, options), counts };
}

describe("welfare is that of each market once", () => {
  test.each([
    ["where the search covers them all", secondPrice(), ["dsic"], { truthful: 512, profiles: 2488 }],
    ["where two searches do", secondPrice(), ["dsic", "false-name-proof"], { truthful: 512, profiles: 2488 }],
  ])("%s", async (_, mechanism, check, wanted) => {
    const of = (claims) =>
      counted(auction({ ...mechanism, cost: () => 100 }, 2, UNIFORM, { check: claims }), { markets: 3000 });
    const [shared, alone] = [await of(check), await of(["wbb"])];
    expect([shared.counts, alone.counts]).toEqual([wanted, { truthful: 3000, profiles: 0 }]);
    for (const figure of ["mechanism", "optimal", "surplus"])
      expect(shared.result.welfare[figure]).toBeCloseTo(alone.result.welfare[figure], 12);
  });

  test("where the search stops short of them", async () => {
    const costly = secondPrice(undefined, { cost: () => 20_000 });
    const { result, counts } = await counted(auction(costly, 2, UNIFORM, { check: ["dsic"] }), {
      markets: 3000,
    });
    expect(result.coverage.searched).toBeGreaterThan(512);
    expect(result.coverage.searched).toBeLessThan(3000);
    expect(counts).toEqual({ truthful: 3000 - counts.profiles, profiles: result.coverage.searched - 512 });
  });
});

describe("what truthful play meets only in later markets", () => {
  /** Edge cases have round numbers and ends of ranges, so few meet this. About one market in 1,000 does. */
  const isRare = (top) => top > 0.7317 && top < 0.7324;
  const options = { markets: 8000 };

  test("is a breach, whichever pass has played them", async () => {
    const mechanism = secondPrice((top, winner, { charge }) => isRare(top) && charge(winner, -top), {
      cost: () => 100,
    });
    const of = async (check) => (await run(auction(mechanism, 2, UNIFORM, { check }), options)).claims.wbb;
    const [shared, alone] = [await of(["dsic", "wbb"]), await of(["wbb"])];
    expect(shared.verdict).toBe("violated");
    expect(shared.witness.evidence).toEqual(alone.witness.evidence);
  });
});

// One mechanism for each kind of deviation that a plain search misses, at the default settings.
// Values are uniform on [0, 1], and each mean is derived beside its mechanism.
import { expect, it } from "vitest";
import { evidence } from "../../../src/results/evidence.ts";
import { BOTH, capped, rule, vickrey } from "../../calibration/unseen/parts.ts";
import { auction, run, UNIFORM } from "../../support/analyse.ts";

const alone = (name, play) =>
  auction(
    rule(name, ({ market, buyers: [buyer], auctioneer, trade, coins }) =>
      play({
        buyer,
        coins,
        lot: market.items,
        sell: (price) => trade(market.items, auctioneer, buyer, price),
      }),
    ),
    1,
    UNIFORM,
    BOTH,
  );

it.each([
  // The truth leaves her nothing. Bidding high and then 0 leaves her v.
  [
    "two different bids",
    alone("two-bids", ({ buyer, sell }) => buyer.bid() >= 0.25 && sell(buyer.bid())),
    1 / 2,
  ],
  // She bids high, refuses and then buys. That gains 0.2 when v > 0.5, and v - 0.3 from 0.3 to 0.5.
  [
    "a bid together with a refusal",
    alone("haggle", ({ buyer, lot, sell }) => {
      if (buyer.bid() < 0.5) return;
      if (buyer.buys(lot, 0.5)) sell(0.5);
      else if (buyer.buys(lot, 0.3)) sell(0.3);
    }),
    0.1 + 0.02,
  ],
  // Refusing saves p/2 whenever p < v: v²/4 on average.
  [
    "a rule for prices that never recur",
    alone("half-price", ({ buyer, lot, sell, coins }) => {
      const price = coins.uniform();
      if (buyer.buys(lot, price)) sell(price);
      else if (buyer.buys(lot, price / 2)) sell(price / 2);
    }),
    1 / 12,
  ],
  // She expects vb - 3b²/4, so b = 2v/3 gains v²/12.
  [
    "a gain that is small beside the noise of one toss",
    alone("dear-lottery", ({ buyer, sell, coins }) => {
      const bid = capped(buyer.bid());
      if (coins.uniform() < bid) sell(0.75 * bid);
    }),
    1 / 36,
  ],
])("finds and measures %s", async (_, document, truth) => {
  const { claims } = await run(document);
  for (const { verdict, agents, witness } of [claims.dsic, claims.bic]) {
    expect(verdict).toBe("violated");
    expect(Math.abs(agents.b1.mean / truth - 1)).toBeLessThan(0.05);
    expect(agents.b1.interval[0]).toBeLessThan(truth);
    // What `replay` reads must be all that was stored.
    expect(evidence.parse(witness.evidence)).toEqual(witness.evidence);
  }
});

it("finds a type that one bidder in a million has", async () => {
  // Bids above 2 pay a fee of 0.5, which the rare type avoids by bidding 2.
  const mechanism = rule("luxury-fee", (round) => {
    const { first, top } = vickrey(round);
    if (top > 2) round.charge(round.buyers[first], 0.5);
  });
  const types = [
    { p: 1 - 1e-6, value: UNIFORM },
    { p: 1e-6, value: { uniform: [3, 4] } },
  ];
  const buyers = [
    { id: "rich", prior: { types } },
    { id: "other", prior: { value: UNIFORM } },
  ];
  const { witness } = (await run({ mechanism, items: ["lot"], buyers, check: ["bic"] })).claims.bic;
  expect(witness.agent).toBe("rich");
  expect(witness.gain).toBeGreaterThan(0.45);
  expect(witness.gain).toBeLessThan(0.5 + 1e-9);
});

it("does not take a premium for a loss when its rare rebate is fair", async () => {
  const mechanism = rule("insured", (round) => {
    const { first } = vickrey(round);
    round.charge(round.buyers[first], round.coins.flip(1e-6) ? 0.3 - 3e5 : 0.3);
  });
  const { claims, coverage } = await run(
    auction(mechanism, 2, UNIFORM, { check: ["dsic", "bic", "interim-ir"] }),
    { markets: 2000 },
  );
  expect(Object.values(claims).map(({ verdict }) => verdict)).not.toContain("violated");
  expect(coverage.statistics.intervals).toBe("asymptotic");
});

// A stake costs prize/tickets and wins the prize on one ticket, so every bid is as good as any other.
it.each([
  [1_000_000, 100_000],
  [300_000, 30],
])("raises no false alarm from few markets on one ticket in %i that pays %i", async (tickets, prize) => {
  const document = auction(
    rule("ticket", ({ buyers: [buyer], coins, charge }) => {
      const won = coins.pick(tickets) === 123_456;
      charge(buyer, capped(buyer.bid()) * prize * (1 / tickets - Number(won)));
    }),
    1,
    UNIFORM,
    BOTH,
  );
  const { claims } = await run(document, { markets: 200 });
  expect([claims.dsic.verdict, claims.bic.verdict]).not.toContain("violated");
});

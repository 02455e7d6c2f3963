import { expect, it } from "vitest";
import { capped, rule, vickrey } from "../../calibration/unseen/parts.ts";
import { huntFor, ONE_LOT } from "../../support/hunt.ts";

/** A second-price auction, after which a continuous coin may charge the winner a share of her bid. */
const withLevy = (share) =>
  rule("levy", (round) => {
    const { first, top } = vickrey(round);
    if (round.coins.uniform() < 0.5) round.charge(round.buyers[first], share * capped(top));
  });

it("samples a continuous coin, and finds the fault behind it", async () => {
  const { found } = await huntFor(withLevy(0.5), "dsic", ONE_LOT, 16);
  expect(found.witness.gain).toBeGreaterThan(0);
  expect(found.witness.evidence.sample.count).toBeGreaterThan(0);
});

it("says that it sampled, where it finds nothing", async () => {
  const { found, checked, sampled } = await huntFor(withLevy(0), "dsic", ONE_LOT, 16);
  expect({ found, checked, sampled }).toEqual({ found: undefined, checked: 16, sampled: 16 });
});

it("does not take a fee for a violation when a rare prize repays it", async () => {
  const mechanism = rule("prize", ({ buyers: [buyer], coins, charge }) => {
    const stake = capped(buyer.bid());
    charge(buyer, Math.abs(coins.uniform() - 0.6) < 5e-6 ? (0.1 - 1e4) * stake : 0.1 * stake);
  });
  await expect(huntFor(mechanism, "dsic", { ...ONE_LOT, buyers: [1, 1] }, 4)).rejects.toThrow(
    /rare large payments/,
  );
});

import { describe, expect, it } from "vitest";
import { BOTH, oneOf, rule } from "../calibration/unseen/parts.ts";
import { run } from "../support/analyse.ts";

const range = (count) => Array.from({ length: count }, (_, at) => at);
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);

/** Each of two bidders has the value s × e, all draws being equally likely. Bids are whole numbers up to 12. */
function bruteForce(shared, own, price) {
  const profiles = shared.flatMap((s) =>
    own.flatMap((first) => own.map((second) => [s * first, s * second])),
  );
  const utility = (value, bid, rival) => {
    const chance = bid === rival ? 0.5 : Number(bid > rival);
    return chance * value - price(bid, chance);
  };
  const regret = (value, rivals) => {
    const total = (bid) => sum(rivals.map((rival) => utility(value, bid, rival)));
    return (Math.max(...range(13).map(total)) - total(value)) / rivals.length;
  };
  const given = (value) => profiles.filter(([first]) => first === value).map(([, second]) => second);
  const figures = (regrets) => ({ max: Math.max(...regrets), mean: sum(regrets) / regrets.length });
  return {
    dsic: figures(profiles.map(([value, rival]) => regret(value, [rival]))),
    bic: figures(profiles.map(([value]) => regret(value, given(value)))),
  };
}

function marketOf(mechanism, shared, own, rest = {}) {
  const buyers = [{ id: "b", count: 2, draws: { e: oneOf(...own) }, prior: { value: "s * e" } }];
  return { mechanism, items: ["lot"], draws: { s: oneOf(...shared) }, buyers, ...rest };
}

describe.each([
  ["first-price", (bid, chance) => chance * bid],
  ["all-pay", (bid) => bid],
])("%s agrees with a brute force", (mechanism, price) => {
  it.each([
    [
      [1, 2],
      [1, 2, 4],
    ],
    [
      [1, 3],
      [0, 1, 3, 4],
    ],
    [
      [1, 2, 3],
      [2, 3],
    ],
  ])("for a shared draw of %j and own draws of %j", async (shared, own) => {
    const { claims } = await run(
      marketOf(mechanism, shared, own, { reports: { max: 12, step: 1 }, ...BOTH }),
    );
    for (const [claim, { max, mean }] of Object.entries(bruteForce(shared, own, price))) {
      expect(claims[claim].agents.b1.max).toBeCloseTo(max, 9);
      expect(claims[claim].agents.b1.mean).toBeCloseTo(mean, 9);
    }
  });
});

describe("a fine for disagreeing with the rival", () => {
  // Each is paid a tenth of her bid. With equal values, any lie costs the fine.
  const mechanism = rule("agreement", ({ buyers, charge }) => {
    const bids = buyers.map((buyer) => Math.min(2, buyer.bid()));
    for (const [at, buyer] of buyers.entries()) charge(buyer, Number(bids[0] !== bids[1]) - bids[at] / 10);
  });
  const rest = { reports: { min: 1, max: 2, step: 1 }, check: ["bic", "interim-ir"] };

  it("is proved truthful when values are the same", async () => {
    const { claims } = await run(marketOf(mechanism, [1, 2], [1], rest));
    expect([claims.bic.verdict, claims["interim-ir"].verdict]).toEqual(["proved", "proved"]);
  });

  it("is not, with the same priors drawn apart", async () => {
    const { claims } = await run(marketOf(mechanism, [1], [1, 2], rest));
    expect(claims.bic.witness.gain).toBeCloseTo(0.1, 12);
    expect(claims["interim-ir"].witness.gain).toBeCloseTo(0.5 - 0.1, 12);
  });
});

it.each(["m1-supply", "m-add", "m-bd", "m-sbb"])("%s refuses a shared draw", async (mechanism) => {
  const side = (id) => [{ id, prior: { value: "s" } }];
  await expect(
    run({ mechanism, draws: { s: oneOf(1, 2) }, buyers: side("b"), sellers: side("c") }),
  ).rejects.toThrow("needs independent priors");
});

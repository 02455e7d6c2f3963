// Each cause and payment is derived in the comment above it.
import { describe, expect, it } from "vitest";
import { defineMechanism } from "../../src/play/mechanism.ts";
import { BROKEN_AUCTIONS, sealed } from "../calibration/broken-auctions.ts";
import { BROKEN_COMBINATORIAL } from "../calibration/broken-combinatorial.ts";
import { auction, fixedValues, run, UNIFORM } from "../support/analyse.ts";

async function dsicOf(document) {
  const { dsic } = (await run({ ...document, check: ["dsic"] }, { markets: 400 })).claims;
  expect(dsic.verdict).toBe("violated");
  return dsic;
}

/** Her value, and the highest of her rivals'. */
function atWitness({ witness: { agent, types } }) {
  const rivals = Object.entries(types).filter(([id]) => id !== agent);
  return [types[agent].value, Math.max(...rivals.map(([, { value }]) => value))];
}

describe("the payment is at fault", () => {
  // In each the highest bid wins, so a winner should pay the next, and a loser nothing.
  it.each([
    "the price leans 1% on the winner's bid",
    "the price leans a millionth on the winner's bid",
    "a bid of exactly zero earns a refund",
    "a rival's zero makes the winner pay her bid",
    "1 toss in 1,000 is first-price",
    "bids over ten times any value get 1% off",
    "the winner pays the third price",
    "the price is rounded down to 0.001",
    "the runner-up's rebate rises with her own bid",
  ])("where %s", async (name) => {
    const dsic = await dsicOf(BROKEN_AUCTIONS[name]);
    const [value, next] = atWitness(dsic);
    expect(dsic.diagnosis.cause).toBe("payment");
    const due = value === next ? [0, next] : [value > next ? next : 0];
    expect(Math.min(...due.map((amount) => Math.abs(amount - dsic.diagnosis.truthfulPayment)))).toBeLessThan(
      1e-8,
    );
  });

  it("where a lottery charges too little", async () => {
    // She wins with chance b, so she should pay b²/2. The coins are sampled.
    const { diagnosis, witness } = await dsicOf(
      BROKEN_AUCTIONS["a continuous lottery charges 10% too little"],
    );
    expect(diagnosis.cause).toBe("payment");
    expect(diagnosis.truthfulPayment).toBeCloseTo(witness.types[witness.agent].value ** 2 / 2, 2);
  });

  it("where greedy allocation has Clarke payments", async () => {
    // Greedy is monotone for single-minded bidders.
    const { diagnosis } = await dsicOf(BROKEN_COMBINATORIAL["greedy allocation with Clarke payments"]);
    expect(diagnosis.cause).toBe("payment");
  });

  it("where VCG charges too little, with no sum named", async () => {
    const { diagnosis } = await dsicOf(BROKEN_COMBINATORIAL["vcg charges 99.9% of the Clarke payment"]);
    expect(diagnosis.cause).toBe("payment");
    expect(diagnosis.truthfulPayment).toBeUndefined();
  });

  it("where a seller is paid her ask", async () => {
    // She sells while she asks no more than the bid of 10.
    const { diagnosis, witness } = await dsicOf(fixedValues({ name: "k-double", k: 0 }, [10], [4]));
    expect(witness.agent).toBe("s1");
    expect(diagnosis.truthfulPayment).toBeCloseTo(-10, 6);
    expect(diagnosis.summary).toMatch(/is paid 4, and should be paid 10\.$/);
  });

  it.each([
    // She pays her bid of 10 and the fee. Without a fee, the ask of 4 would be the truthful price.
    [
      "buyer",
      /pays 11, and should pay 4\. That is if no money moves when she bids 0\. A fee or rebate that her bid /,
    ],
    // She gets her ask of 4 less the fee. Without a fee, the bid of 10 would be.
    [
      "seller",
      /is paid 3, and should be paid 10\. That is if no money moves when she asks too much to sell\./,
    ],
  ])("and says what it assumes, where a %s names the price and pays a fee of 1", async (role, summary) => {
    const withFee = defineMechanism({
      name: "with-fee",
      run(_, { buyers: [buyer], sellers: [seller], trade, charge }) {
        const [bid, ask] = [buyer.bid(), seller.bid()];
        if (bid >= ask) trade(seller.items, seller, buyer, role === "buyer" ? bid : ask);
        charge(role === "buyer" ? buyer : seller, 1);
      },
    });
    const { diagnosis } = await dsicOf(fixedValues(withFee, [10], [4]));
    expect(diagnosis.summary).toMatch(summary);
  });
});

describe("the allocation is at fault", () => {
  it("where high bids are thrown out", async () => {
    const capped = sealed(([own, next]) => (own > 0.8 ? undefined : next));
    const { diagnosis } = await dsicOf(auction(capped, 2, UNIFORM));
    expect(diagnosis).toMatchObject({
      cause: "allocation",
      reports: [{ wins: "{lot}" }, { wins: "nothing" }],
    });
    const [low, high] = diagnosis.reports.map(({ report }) => report.value);
    expect(low).toBeLessThanOrEqual(0.8);
    expect(high).toBeGreaterThan(0.8);
    expect(diagnosis.truthfulPayment).toBeUndefined();
  });

  it("where the last trade is kept only at a small margin", async () => {
    // The last buyer trades by bidding just over the ask, and not by bidding more.
    const name = "trade reduction keeps the last trade when its margin is under 0.01";
    expect((await dsicOf(BROKEN_AUCTIONS[name])).diagnosis.cause).toBe("allocation");
  });

  it("where VCG overlooks a clause", async () => {
    // A type whose worth is in her third clause wins nothing, and a weaker one with it first wins.
    expect((await dsicOf(BROKEN_COMBINATORIAL["vcg overlooks each third clause"])).diagnosis.cause).toBe(
      "allocation",
    );
  });
});

it("diagnoses nothing where she is offered prices", async () => {
  const dsic = await dsicOf(BROKEN_COMBINATORIAL["a buyer who refuses is asked again at 1% less"]);
  expect(dsic.diagnosis).toBeUndefined();
});

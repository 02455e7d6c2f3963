import { expect, test } from "vitest";
import { vcg } from "../../src/mechanisms/general/vcg.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { randomXos } from "../allocation/problems.ts";
import {
  additive,
  declared,
  doubleAuction,
  exchange,
  oneSided,
  outcomes,
  prepared,
  value,
  xor,
} from "./outcomes.ts";

test("bilateral trade runs a deficit", () => {
  expect(outcomes(vcg, doubleAuction([10], [4]))).toMatchObject([{ holders: [0], payments: [4, -10] }]);
});

test("two small bidders who beat a large one each pay what she needed to", () => {
  const market = oneSided(2, xor([[0, 1], 10]), xor([[0], 7]), xor([[1], 6]));
  expect(outcomes(vcg, market)).toMatchObject([{ holders: [1, 2], payments: [0, 4, 3] }]);
});

test("traders swap, and an item that nobody values stays with its owner", () => {
  // Alone, t0 would have 1 and t1 would have 2; together they have 5 and 7.
  const market = exchange(3, [[0, 2], additive(1, 5, 0)], [[1], additive(7, 2, 0)]);
  expect(outcomes(vcg, market)).toMatchObject([{ holders: [1, 0, 0], payments: [2 - 7, 1 - 5] }]);
});

test("it declares a balanced budget only when one-sided", () => {
  expect(declared(vcg, oneSided(1, value(1)))).toEqual({ claims: ["dsic", "ex-post-ir", "wbb"], ratio: 1 });
  expect(declared(vcg, doubleAuction([2], [1]))).toEqual({ claims: ["dsic", "ex-post-ir"], ratio: 1 });
});

test("it refuses a market whose optimum is out of reach", () => {
  const market = oneSided(64, ...randomXos(50, 3, 64, randomStream(1)));
  expect(() => prepared(vcg, market)).toThrow(/64 items among 50 agents, which is out of reach/);
});

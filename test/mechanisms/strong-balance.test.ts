import { describe, expect, test } from "vitest";
import { kDouble } from "../../src/mechanisms/double-auctions/k-double.ts";
import { mcafee } from "../../src/mechanisms/double-auctions/mcafee.ts";
import { sbba } from "../../src/mechanisms/double-auctions/sbba.ts";
import { withStrongBalance } from "../../src/mechanisms/general/strong-balance.ts";
import { stronglyBalanced } from "../../src/mechanisms/general/strongly-balanced.ts";
import { vcg } from "../../src/mechanisms/general/vcg.ts";
import { secondPrice } from "../../src/mechanisms/one-sided/second-price.ts";
import { declared, doubleAuction, oneSided, outcomes, prepared, value } from "./outcomes.ts";

const market = doubleAuction([9, 8, 7], [3, 4, 5]);
const payments = (...play) => outcomes(...play).map((one) => one.payments);

test("the agent left out gets the surplus of the rest, who keep their numbers", () => {
  expect(payments(withStrongBalance(mcafee), market)).toEqual([
    [-3, 7, 0, -4, 0, 0],
    [7, -3, 0, -4, 0, 0],
    [8, 0, -4, -4, 0, 0],
    [8, 0, 0, -3, -5, 0],
    [8, 0, 0, -5, -3, 0],
    [8, 0, 0, -4, 0, -4],
  ]);
});

test("nothing happens when nothing is left to trade", () => {
  expect(payments(withStrongBalance(vcg), doubleAuction([9], [3]))).toEqual([
    [0, 0],
    [0, 0],
  ]);
  expect(payments(withStrongBalance(secondPrice), oneSided(1, value(4)))).toEqual([[0]]);
});

test("it declares only what carries over", () => {
  const of = (inner) => declared(withStrongBalance(inner), market);
  expect(of(mcafee).claims).toEqual(["dsic", "bic", "ex-post-ir", "interim-ir", "sbb"]);
  expect(of(sbba).claims).toContain("dsbb");
  expect(of(kDouble).claims).toEqual(["ex-post-ir", "interim-ir", "dsbb", "sbb"]);
  // The agent left out bears VCG's deficit, and her absence costs welfare.
  expect(of(vcg)).toEqual({ claims: ["dsic", "bic", "sbb"], ratio: undefined });
});

test("it takes a user's mechanism, and does not hide an asynchronous one", () => {
  const toll = { name: "toll", run: (_, { agents, charge }) => charge(agents[0], 2) };
  const three = oneSided(1, value(1), value(1), value(1));
  expect(payments(withStrongBalance(toll), three)).toEqual([
    [-2, 2, 0],
    [2, -2, 0],
    [2, 0, -2],
  ]);
  expect(() => outcomes(withStrongBalance({ name: "late", run: async () => {} }), three)).toThrow(
    /asynchronous/,
  );
});

describe("from a scenario", () => {
  const named = stronglyBalanced([mcafee, kDouble]);

  test("the inner mechanism is a name, or a name with options", () => {
    expect(payments(named, market, { inner: "mcafee" })[0]).toEqual([-3, 7, 0, -4, 0, 0]);
    expect(payments(named, market, { inner: { name: "k-double", k: 1 } })[0]).toEqual([0, 5, 5, -5, -5, 0]);
    expect(declared(named, market, { inner: "mcafee" }).claims).toContain("dsic");
  });

  test("mistakes are named", () => {
    expect(() => prepared(named, market, { inner: "mcaffee" })).toThrow(/Did you mean "mcafee"/);
    expect(() => prepared(named, market, { inner: { name: "k-double", k: 2 } })).toThrow(
      /option k of k-double/,
    );
    expect(() => prepared(named, oneSided(1, value(1), value(2)), { inner: "mcafee" })).toThrow(
      /With b0 left out: mcafee is a double auction/,
    );
  });
});

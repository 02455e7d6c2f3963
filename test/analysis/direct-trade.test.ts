import { expect, it } from "vitest";
import { defineMechanism } from "../../src/play/mechanism.ts";
import { run } from "../support/analyse.ts";

// p owns a, q owns b, and r and s own nothing. Each case gives the new holders, and what p, q, r and s pay.
it.each([
  ["no trade", {}, [0, 0, 0, 0], true],
  ["two sales", { a: "r", b: "s" }, [-1, -2, 1, 2], true],
  ["a gift", { a: "r" }, [0, 0, 0, 0], true],
  ["a swap with money either way", { a: "q", b: "p" }, [3, -3, 0, 0], true],
  ["one buyer, two sellers", { a: "r", b: "r" }, [-1, -2, 3, 0], true],
  ["a seller who spends her takings and more", { a: "q", b: "r" }, [-5, 2, 3, 0], true],
  ["one trade subsidising another", { a: "r", b: "s" }, [-2, -2, 1, 3], false],
  ["money that goes the same way as the item", { a: "r" }, [1, 0, -1, 0], false],
  ["a bystander who is paid", { a: "r" }, [-1, 0, 2, -1], false],
  ["a fee", { a: "r" }, [-1, 0, 2, 0], false],
  ["an item left with the auctioneer", { a: "auctioneer" }, [0, 0, 0, 0], false],
])("dsbb of %s", async (_, holders, payments, direct) => {
  const mechanism = defineMechanism({
    name: "scripted",
    run(_, { market, agents, auctioneer, give, charge }) {
      for (const [item, id] of Object.entries(holders)) {
        give([market.itemNames.indexOf(item)], agents.find((agent) => agent.id === id) ?? auctioneer);
      }
      for (const agent of agents) charge(agent, payments[agent.index]);
    },
  });
  const traders = Object.entries({ p: ["a"], q: ["b"], r: [], s: [] }).map(([id, items]) => ({
    id,
    items,
    prior: { value: 1 },
  }));
  expect((await run({ mechanism, traders, check: ["dsbb"] })).claims.dsbb.verdict).toBe(
    direct ? "proved" : "violated",
  );
});

// A limit on work refuses a market before its first run. Met later, it must cost that scenario alone.
import { expect, test } from "vitest";
import { randomStream } from "../../src/numerics/random.ts";
import { auction, run } from "../support/analyse.ts";

const SMALL = ["a", "b", "c", "d", "e", "f"];
const each = (amount) => Object.fromEntries(SMALL.map((item) => [item, amount()]));

/** The sum of the six small items' laws is out of reach. All seven need no sum if `dear` alone covers any cost. */
function mill(worth, dear) {
  const random = randomStream(1);
  const costs = each(() => ({ discrete: { values: Array.from({ length: 400 }, random) } }));
  return {
    mechanism: { name: "m-add", prices: { ...each(() => 0.5), dear } },
    buyers: [{ id: "buyer", prior: { additive: each(() => worth) } }],
    sellers: [{ id: "mill", items: [...SMALL, "dear"], prior: { additive: costs } }],
    check: ["dsic"],
  };
}

const failing = (name, message) => ({ name, message: expect.stringMatching(message) });
const SUM = /^The chance that mill sells .* is out of reach\. The sum of \d discrete laws/;

test("a sum that is out of reach for a posted offer refuses the market", async () => {
  await expect(run(mill(2, 0.5))).rejects.toMatchObject({
    ...failing("InputError", SUM),
    path: ["mechanism"],
  });
});

test("one that a truthful request meets is a fault of the scenario", async () => {
  await expect(run(mill(2, 100))).rejects.toMatchObject(failing("Fault", SUM));
});

test("one that only a lie meets does not make that lie illegal", async () => {
  await expect(run(mill(0.1, 100), { markets: 50 })).rejects.toMatchObject(failing("Fault", SUM));
});

test("a prior that cannot be listed is bad input in `prepare`, and a fault in `run`", async () => {
  const list = (market) => void market.agents[0].prior.types();
  const message = /^A prior with endlessly many types cannot be listed/;
  await expect(run(auction({ prepare: list, run() {} }, 2))).rejects.toMatchObject(
    failing("InputError", message),
  );
  await expect(run(auction({ run: (_, { market }) => list(market) }, 2))).rejects.toMatchObject(
    failing("Fault", message),
  );
});

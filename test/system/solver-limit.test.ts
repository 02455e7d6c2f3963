import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/files.ts";
import { duel } from "../support/scenarios.ts";
import { deviations, resultsIn } from "./support.ts";

/** Bids of nearly one size, each for five of 40 items, leave the solver little to prune. */
function packing() {
  let state = 1;
  const below = (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
  const buyers = Array.from({ length: 150 }, (_, at) => {
    const items = new Set();
    while (items.size < 5) items.add(`i${below(40)}`);
    return { id: `b${at}`, prior: { xor: [{ items: [...items], value: 1000 + below(20) }] } };
  });
  return { mechanism: "vcg", items: Array.from({ length: 40 }, (_, at) => `i${at}`), buyers, check: ["wbb"] };
}

test("the solver's limit of nodes fails its own scenario, and the checkpoint stays", async () => {
  const folder = folderWith({
    "a.json": duel("vcg"),
    "hard.json": packing(),
    "z.json": duel("second-price"),
  });
  const { status, stderr } = await deviations(folder, "run", ".", "--workers", "2");
  expect(status, stderr).toBe(3);
  const { scenarios, failures } = resultsIn(folder);
  expect(scenarios.map(({ name }) => name)).toEqual(["a", "z"]);
  expect(failures).toEqual([
    {
      name: "hard",
      message:
        "The optimal allocation of 40 items among 150 agents is out of reach: the solver reached its limit of nodes. Use a smaller market.",
    },
  ]);
  expect(existsSync(join(folder, "reports/checkpoint.log"))).toBe(true);
});

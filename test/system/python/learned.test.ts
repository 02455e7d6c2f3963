import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { UNIFORM } from "../../support/analyse.ts";
import { CHECKOUT, folderWith, read } from "../../support/files.ts";
import { numbersIn } from "../command/support.ts";
import { deviations, resultsIn, succeed } from "../support.ts";
import { HAS_NUMPY, LEANING, runPython } from "./support.ts";

const GRID = `import numpy as np
from network import clear
steps = np.linspace(0, 1, 41)
lies = np.stack(np.meshgrid(steps, steps), -1).reshape(-1, 2)
def regret(values):
    reports = np.repeat(values[None], 1 + len(lies), 0)
    reports[1:, 0] = lies
    chances, payments = clear(reports)
    utilities = chances[:, 0] @ values[0] - payments[:, 0]
    return utilities.max() - utilities[0]
print(np.mean([regret(values) for values in np.random.default_rng(1).random((10000, 2, 2))]))`;

/** Myerson's payment for a logistic chance of each item, so truthful but for float32, and for a discount. */
const SMOOTH = `import numpy as np
def clear(reports, discount=0):
    score = 6 * (reports - 0.5)
    chances = 1 / (1 + np.exp(-score)) / reports.shape[1]
    payments = (chances * reports - np.logaddexp(0, score) / 6 / reports.shape[1]).sum(axis=2)
    payments -= discount * (np.abs(reports[:, :, 1] - 0.9) < 0.03)
    return chances.astype("f"), payments.astype("f")`;
const THREE_ITEMS = {
  items: ["a", "b", "c"],
  buyers: [{ id: "b", count: 2, prior: { additive: { a: UNIFORM, b: UNIFORM, c: UNIFORM } } }],
  reports: { min: 0, max: 1 },
  tolerance: 1e-5,
  check: ["dsic"],
  markets: 2000,
};

describe.skipIf(!HAS_NUMPY)("a function of arrays", () => {
  test("that is a network has the mean regret that a dense grid finds", async () => {
    const folder = folderWith();
    cpSync(join(CHECKOUT, "examples/learned"), folder, { recursive: true });
    const [grid, { status }] = await Promise.all([
      succeed(folder, "python3", "-c", GRID),
      deviations(folder, "run", "network.yaml"),
    ]);
    const { dsic } = resultsIn(folder).scenarios[0].claims;
    expect([status, dsic.verdict]).toEqual([0, "violated"]);
    expect(Math.abs(dsic.agents.bidder1.mean / Number(grid) - 1)).toBeLessThan(0.05);
  });

  test("that is truthful but for float32 is supported, with the same bytes on any workers", async () => {
    const [one, two] = await Promise.all(
      ["1", "2"].map((n) => runPython(SMOOTH, {}, THREE_ITEMS, "--workers", n)),
    );
    expect(one.result.claims.dsic.verdict).toBe("supported");
    expect(read(one.folder, "reports/results.json")).toBe(read(two.folder, "reports/results.json"));
  });

  test("that is smooth but for a jump has the jump found", async () => {
    // A value of v for b gains 0.01 by moving into the window, less what the move costs her.
    const rent = (bid) => Math.log1p(Math.exp(6 * (bid - 0.5))) / 12;
    const loss = (value, bid) => rent(value) - rent(bid) - (value - bid) / (1 + Math.exp(3 - 6 * bid)) / 2;
    const values = Array.from({ length: 1000 }, (_, at) => (at + 0.5) / 1000);
    const gains = values.map((value) =>
      Math.abs(value - 0.9) < 0.03 ? 0 : Math.max(0, 0.01 - loss(value, value < 0.9 ? 0.87 : 0.93)),
    );
    const { agents } = (await runPython(SMOOTH, { discount: 0.01 }, THREE_ITEMS)).result.claims.dsic;
    const truth = gains.reduce((sum, gain) => sum + gain) / 1000;
    // Two standard errors of 4,000 gains are 5% of their mean.
    expect(Math.abs((agents.b1.mean + agents.b2.mean) / 2 / truth - 1)).toBeLessThan(0.1);
  });

  test("whose rule only jumps has its regret found, in large batches", async () => {
    const rest = { buyers: [{ id: "b", count: 2, prior: { value: UNIFORM } }], check: ["dsic"] };
    const { result, folder } = await runPython(LEANING, { lean: 1 }, rest);
    expect(Math.abs(6 * result.claims.dsic.agents.b1.mean - 1)).toBeLessThan(0.05);
    const batches = numbersIn(folder, "batches");
    const runsIn = (sizes) => sizes.reduce((sum, size) => sum + size, 0);
    expect(runsIn(batches.filter((size) => size >= 1000)) / runsIn(batches)).toBeGreaterThan(0.5);
  });
});

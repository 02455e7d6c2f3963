// The entry points, from source. Each call starts threads of its own.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { analyse } from "../../src/index.ts";
import { HAS_NUMPY, LEANING } from "./python/support.ts";
import "../../src/vitest.ts";
import { blocksOf, CHECKOUT, folderWith } from "../support/files.ts";
import { duel } from "../support/scenarios.ts";

const ONE = { workers: 1 };

test("plug-ins import the running library, wherever they are, under both methods", async () => {
  const [mechanism, strategy] = blocksOf("extending.md", "ts");
  const posted = (value) => ({
    mechanism: { name: "./posted.ts", markup: 1.5 },
    buyers: [{ id: "b", count: 2, prior: { value } }],
    sellers: [{ id: "s", prior: { value: 4 } }],
    check: ["dsic", "dsbb"],
    markets: 200,
  });
  const folder = folderWith({
    "posted.ts": mechanism,
    "round-down.ts": strategy,
    "a.json": posted({ discrete: { values: [5, 10] } }),
    "b.json": posted({ uniform: [0, 10] }),
    "c.json": duel("first-price", {
      strategies: ["./round-down.ts"],
      buyers: [{ id: "b", prior: { value: 47 } }],
    }),
  });
  const { scenarios, failures } = await analyse(
    [pathToFileURL(folder), join(CHECKOUT, "examples/sealed-bid")],
    ONE,
  );
  expect(failures).toBeUndefined();
  const verdicts = scenarios.map(({ method, claims }) => `${method} ${claims.dsic.verdict}`);
  expect(verdicts).toEqual(["exact proved", "sampled supported", "exact violated", "exact supported"]);
  // The price is 6, so a buyer with 10 gets the item three times in four.
  expect(scenarios[0].welfare.mechanism).toBeCloseTo(0.75 * 10 + 0.25 * 4, 9);
  expect(scenarios[2].claims.dsic.witness).toMatchObject({
    gain: 47 - 25,
    deviation: { strategy: "round-down" },
  });
});

test("a matcher checks the claim named, whatever the scenario lists", async () => {
  await expect(duel("first-price", { check: ["wbb"] })).toViolateClaim("dsic", ONE);
  await expect(duel("second-price")).not.toViolateClaim("dsic", ONE);
});

test.skipIf(!HAS_NUMPY)("a matcher takes a Python file", async () => {
  await expect(duel("./m.py")).toViolateClaim("dsic", { ...ONE, folder: folderWith({ "m.py": LEANING }) });
});

test("a failure shows the small witness", async () => {
  const failure = await expect(duel("first-price"))
    .toSatisfyClaim("dsic", ONE)
    .catch((error) => error.message);
  expect(failure).toMatch(/dsic is violated.*Truthful play.*Deviating play.*Gain: /s);
  // One bidder is enough, and she is the only one in its priors.
  expect(failure).toMatch(/Priors\n {2}ann .*\n\n/);
});

test("no answer fails, also under not", async () => {
  const untried = duel("second-price", { strategies: [] });
  await expect(expect(untried).not.toSatisfyClaim("dsic", ONE)).rejects.toThrow(/inconclusive/);
  await expect(expect(untried).not.toViolateClaim("dsic", ONE)).rejects.toThrow(/inconclusive/);
  await expect(expect(untried).not.toSatisfyClaim("disc")).rejects.toThrow(/Did you mean "dsic"/);
  await expect(expect(untried).not.toViolateClaim("equilibrium")).rejects.toThrow(/needs a baseline/);
  const folder = folderWith({ "m.mjs": `export default { run() { throw new Error("oops"); } };` });
  await expect(expect(duel("./m.mjs")).not.toSatisfyClaim("dsic", { ...ONE, folder })).rejects.toThrow(
    /oops/,
  );
});

test("a negated matcher must hold for every scenario, and names those at fault", async () => {
  const mixed = folderWith({ "shaded.json": duel("first-price"), "sound.json": duel("second-price") });
  const failure = (matcher) => matcher("dsic", ONE).then(String, (error) => error.message);
  const violating = await failure((...inputs) => expect(mixed).not.toViolateClaim(...inputs));
  expect(violating).toMatch(/^shaded: dsic is violated/);
  expect(violating).not.toContain("sound:");
  const satisfying = await failure((...inputs) => expect(mixed).not.toSatisfyClaim(...inputs));
  expect(satisfying).toMatch(/^sound: dsic is (proved|supported)/);
  expect(satisfying).not.toContain("shaded:");
  const shaded = folderWith({ "a.json": duel("first-price"), "b.json": duel("first-price") });
  await expect(shaded).not.toSatisfyClaim("dsic", ONE);
});

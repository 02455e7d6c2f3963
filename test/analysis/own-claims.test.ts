import { join } from "node:path";
import { expect, it } from "vitest";
import { analyseFile } from "../support/analyse.ts";
import { blocksOf, folderWith } from "../support/files.ts";
import { duel } from "../support/scenarios.ts";

async function verdictOn(code, mechanism = "first-price", rest = {}) {
  const folder = folderWith({ "c.mjs": code, "s.json": duel(mechanism, { check: ["./c.mjs"], ...rest }) });
  return (await analyseFile(join(folder, "s.json"))).claims["./c.mjs"];
}

const envyFree = blocksOf("extending.md", "ts")
  .find((code) => code.includes("defineClaim"))
  .replace(/import.*/, "const defineClaim = (test) => test;");

it("the manual's envy-freeness is proved of second-price, and fails under all-pay", async () => {
  expect(await verdictOn(envyFree, "second-price")).toMatchObject({ verdict: "proved", met: true });
  // Ann pays 100 for 100 and Bo 50 for nothing. Or Ann pays 40 for nothing, and would rather have 40 for 50.
  const { verdict, met, witness } = await verdictOn(envyFree, "all-pay");
  expect([verdict, met, witness.gain]).toEqual(["violated", false, 30]);
  expect(witness.small.market.agents.map(({ prior }) => prior.length)).toEqual([1, 1]);
});

it("a number is money, which tolerance forgives, and a reason is not", async () => {
  const rest = { tolerance: 0.5 };
  expect(await verdictOn("export default () => 0.25", "vcg", rest)).toMatchObject({
    verdict: "proved",
    forgiven: 0.25,
  });
  expect(
    (await verdictOn('export default ({ surplus }) => surplus < 50 || "too dear"', "vcg", rest)).summary,
  ).toBe("One outcome of truthful play breaks ./c.mjs: too dear.");
});

it("what it changes is its own copy", async () => {
  const code = `export default ({ agents }) => {
    const intact = agents.length === 2 && agents[1].type.numbers[0] === 50;
    agents.pop().type.numbers[0] = 0;
    return intact;
  }`;
  expect((await verdictOn(code)).verdict).toBe("proved");
});

it.each([
  ["export default () => {}", "The claim ./c.mjs failed: it returned undefined"],
  ["export default () => NaN", "it returned NaN"],
  ["export default () => { throw new Error('oops') }", "The claim ./c.mjs failed: oops"],
  ["export default {}", "a function of the outcome"],
])("%s is no pass", async (code, cause) => {
  await expect(verdictOn(code)).rejects.toThrow(cause);
});

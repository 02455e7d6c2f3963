import { describe, expect, test } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { parseOptions } from "../../src/common/options.ts";
import { sweepPlot } from "../../src/report/charts/sweep.ts";
import { resolveCode } from "../../src/runner/scenario-code.ts";
import { parseScenario } from "../../src/scenario/load.ts";
import { fixedValues, run } from "../support/analyse.ts";

const market = (mechanism, rest = {}) => fixedValues(mechanism, [12], [0], { check: ["wbb"], ...rest });
const codeOf = (...parts) => resolveCode(parseScenario(market(...parts))[0].scenario, ".");

describe("built-in options take fractions and percentages", () => {
  test.each([
    [{ name: "k-double", k: "2/3" }, { k: 2 / 3 }],
    [{ name: "second-price", reserve: "$1,234.50" }, { reserve: 1234.5 }],
    [{ name: "gsp", rates: [1, "25%", "1/8"] }, { rates: [1, 0.25, 0.125] }],
    [{ name: "m1-supply", prices: { s1: "7/2" } }, { prices: { s1: 3.5 } }],
    [
      { command: ["run", "2/3"], ratio: "3/2", options: { k: "25%" } },
      { command: ["run", "2/3"], ratio: 1.5, options: { k: "25%" } },
    ],
    [{ name: "./network.py", k: "25%" }, { k: "25%" }],
  ])("%j", async (mechanism, options) => {
    const [{ scenario }] = parseScenario(market(mechanism));
    expect((await resolveCode(scenario, "examples/learned")).options).toMatchObject(options);
  });

  test("in strategies and baselines", async () => {
    const { strategies, baseline } = await codeOf("k-double", {
      strategies: [{ name: "shift", amounts: ["-1/2", "10%"] }],
      baseline: {
        b1: {
          name: "piecewise",
          points: [
            [0, 0],
            ["3/2", "75%"],
          ],
        },
      },
    });
    expect(strategies[0].options).toEqual({ amounts: [-0.5, 0.1] });
    expect(baseline[0].options).toEqual({
      points: [
        [0, 0],
        [1.5, 0.75],
      ],
    });
  });

  test("in a mechanism inside another", async () => {
    const inner = (k) =>
      run(
        fixedValues({ name: "strongly-balanced", inner: { name: "k-double", k } }, [12, 9], [0, 1], {
          check: ["dsic"],
        }),
      );
    expect((await inner("25%")).claims.dsic.agents).toEqual((await inner(0.25)).claims.dsic.agents);
  });

  test("in a sweep", async () => {
    const sweep = { parameter: "k", values: ["1/4", "50%", 1] };
    const points = parseScenario(market({ name: "k-double", k: "$k" }, { sweep }));
    const codes = await Promise.all(points.map(({ scenario }) => resolveCode(scenario, ".")));
    expect(codes.map(({ options }) => options.k)).toEqual([0.25, 0.5, 1]);
  });

  test("and the report plots such a sweep against the numbers", () => {
    const points = ["1/4", "50%", 1].map((value) => ({ result: { scenario: { sweep: { value } } } }));
    const { rows } = sweepPlot({ parameter: "k", points }, "regret", () => [{ series: "b", mean: 0 }]);
    expect(rows.map(({ setting }) => setting)).toEqual([0.25, 0.5, 1]);
  });

  test.each([
    ["3/2", /option k of k-double is wrong\. Too big/],
    ["1,234", /"1,234" could mean 1234 or 1\.234\. Write/],
    ["1/0", /expected number/],
    ["half", /expected number/],
  ])("but not %s", async (k, message) => {
    await expect(codeOf({ name: "k-double", k })).rejects.toThrow(message);
  });
});

describe.each([
  ["4", z],
  ["3", z3],
])("a plug-in's schema in zod %s", (_, z) => {
  const rule = (kind, x) => z.object({ kind: z.literal(kind), x, y: z.number() });

  test.each([
    [z.number().int().optional(), "6/2", 3],
    [z.coerce.number(), "25%", 0.25],
    [z.record(z.string(), z.array(z.number())), { a: ["1/2", 2] }, { a: [0.5, 2] }],
    [z.tuple([z.string(), z.number()]), ["1/2", "1/2"], ["1/2", 0.5]],
    [z.union([z.literal("auto"), z.number()]), "1/2", 0.5],
    [z.union([z.number(), z.array(z.number())]), ["1/2"], [0.5]],
    [z.union([z.number(), z.string()]), "1/2", "1/2"],
    [z.unknown(), "25%", "25%"],
    [z.number().transform((x) => 2 * x), "25%", 0.5],
    [
      z.union([rule("a", z.number()), rule("b", z.string())]),
      { kind: "b", x: "1/2", y: "1/2" },
      { kind: "b", x: "1/2", y: 0.5 },
    ],
  ])("reads case %#", (schema, written, meant) => {
    expect(parseOptions(z.object({ option: schema }), { option: written })).toEqual({
      data: { option: meant },
    });
  });
});

// Sampled figures, sentences and the choice of witness are left free, so that the search and statistics can improve.
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as library from "../../src/index.ts";
import { readBaselineFile } from "../../src/regression/baseline-file.ts";
import { compare } from "../../src/regression/compare.ts";
import { Scope } from "../../src/regression/scope.ts";
import { renderReport } from "../../src/report/page.ts";
import { readResults } from "../../src/report/read.ts";
import { Checkpoint } from "../../src/runner/checkpoint/checkpoint.ts";
import { inputsOf } from "../../src/runner/checkpoint/inputs.ts";
import { DEFAULT_OPTIONS } from "../../src/runner/job.ts";
import { Pool } from "../../src/runner/pool/pool.ts";
import { assign, executorFor, runScenarios } from "../../src/runner/run.ts";
import { loadScenarios } from "../../src/scenario/load.ts";
import { CHECKOUT, folderWith, read } from "../support/files.ts";
import { EXPORT_PATHS, FIXTURES, INTERRUPTED, MATCHERS, STORED, VALUES } from "./released.ts";
import "../../src/vitest.ts";

const SCENARIOS = join(FIXTURES, "scenarios");
const RESULTS = join(FIXTURES, "results.json");

const pool = new Pool({ workers: 1 });
afterAll(() => pool.close());

/** Matches data that has all of this, with its numbers to 1e-9. */
function closeTo(data) {
  if (typeof data === "number") return expect.closeTo(data, 9);
  if (typeof data !== "object") return data;
  const given = Object.entries(data).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, closeTo(value)]));
}

describe("the released scenarios", () => {
  let results: library.Results;
  beforeAll(async () => {
    results = await runScenarios(loadScenarios([SCENARIOS]), DEFAULT_OPTIONS, pool);
  });

  test("all run", () => {
    expect(results.failures).toBeUndefined();
    expect(results.scenarios.map(({ name }) => name)).toEqual(STORED.scenarios.map(({ name }) => name));
  });

  test.each(STORED.scenarios)("$name keeps its verdicts and its exact figures", (stored) => {
    const now = results.scenarios.find(({ name }) => name === stored.name);
    expect(now.method).toBe(stored.method);
    expect(Object.keys(now.claims).sort()).toEqual(Object.keys(stored.claims).sort());
    for (const [claim, { verdict, met }] of Object.entries(stored.claims))
      expect([now.claims[claim].verdict, now.claims[claim].met], claim).toEqual([verdict, met]);
    if (stored.method !== "exact") return;

    expect(now).toMatchObject(closeTo({ prices: stored.prices, welfare: stored.welfare }));
    for (const [claim, { agents, witness }] of Object.entries(stored.claims))
      expect(now.claims[claim], claim).toMatchObject(
        closeTo({ agents, witness: witness && { gain: witness.gain } }),
      );
  });

  test("pass against the released baseline", () => {
    const file = join(FIXTURES, "baseline.json");
    const { comparisons } = compare(readBaselineFile(file), results, new Scope([SCENARIOS], file));
    expect(comparisons.filter(({ status }) => status !== "same")).toEqual([]);
    expect(comparisons).toHaveLength(STORED.scenarios.flatMap(({ claims }) => Object.keys(claims)).length);
  });
});

describe("the released results", () => {
  const witnesses = readResults(RESULTS).scenarios.flatMap(({ name, scenario, claims }) =>
    Object.entries(claims).flatMap(([claim, { witness }]) => {
      if (!witness) return [];
      const whole = { title: `${claim} in ${name}`, scenario, witness };
      if (!witness.small) return [whole];
      const { market, witness: small } = witness.small;
      return [whole, { title: `${whole.title}, shrunk`, scenario: { ...scenario, market }, witness: small }];
    }),
  );

  test.each([
    ["a named strategy", ({ moves }) => moves?.[0].strategy],
    ["a searched bid", ({ moves }) => moves?.[0].bid],
    ["a searched report", ({ moves }) => moves?.[0].report],
    ["a rule for offers", ({ moves }) => moves?.[0].rules?.[0].query.kind === "sell"],
    ["a rule for requests", ({ moves }) => moves?.[0].rules?.[0].query.kind === "demand"],
    ["a pair", ({ team }) => typeof team?.partner === "number"],
    ["an alias", ({ team }) => team?.partner === "alias"],
    ["a sample", ({ sample }) => sample],
    ["tosses", ({ tosses }) => tosses?.length],
    ["a shrunk market", (_, { small }) => small],
  ])("hold a witness with %s", (_, has) => {
    const stored = STORED.scenarios.flatMap(({ claims }) =>
      Object.values(claims).flatMap(({ witness }) => witness ?? []),
    );
    expect(stored.some((witness) => has(witness.evidence, witness))).toBe(true);
  });

  test.each(witnesses)("replay $title, with the stored gain", async ({ scenario, witness }) => {
    const task = { stage: "replay", input: { evidence: witness.evidence } } as const;
    const replayed = await executorFor(pool, assign(scenario, SCENARIOS)).run(task);
    expect(replayed).toMatchObject(
      closeTo({ gain: witness.gain, agent: witness.agent, partner: witness.partner }),
    );
  });

  test("are drawn as a report", () => {
    const [markup] = renderReport(readResults(RESULTS)).match(/<main>.*<\/main>/s);
    for (const { name } of STORED.scenarios) expect(markup).toContain(name);
    expect(markup.replace(/<script.*?<\/script>/gs, "")).not.toMatch(/undefined|NaN|\[object/);
  });
});

test("the released checkpoint is refused for its version, and kept", async () => {
  const log = read(FIXTURES, "checkpoint.log");
  const out = folderWith({ "checkpoint.log": log });
  const { file, markets } = INTERRUPTED;
  const inputs = inputsOf(loadScenarios([join(FIXTURES, file)]), { ...DEFAULT_OPTIONS, markets });
  await expect(Checkpoint.open(inputs, { out, resume: true, say() {} })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining("made by deviations 0.1.0"),
  });
  expect(read(out, "checkpoint.log")).toBe(log);
});

test("the released functions, matchers and paths are still exported", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(VALUES));
  for (const name of MATCHERS) expect(expect("")[name], name).toBeTypeOf("function");
  const { exports, bin } = JSON.parse(read(CHECKOUT, "package.json"));
  expect(Object.keys(exports)).toEqual(expect.arrayContaining(EXPORT_PATHS));
  expect(bin).toHaveProperty("deviations");
});

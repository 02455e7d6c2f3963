import { CLAIMS, checkedClaims, requireBaseline } from "../claims/index.ts";
import { InputError } from "../common/errors.ts";
import type { Scenario } from "../results/scenario.ts";
import { readBaseline, readChoice } from "./choices.ts";
import type { DataFiles } from "./data-files.ts";
import { readMarket } from "./market.ts";
import { readRules } from "./rules.ts";
import type { ScenarioFields } from "./schema.ts";

const DEFAULT_ROUNDS = 4000;

function readExpectations({ check, expect = {}, baseline }: ScenarioFields): Scenario["expect"] {
  const expected = CLAIMS.filter((claim) => expect[claim]);
  for (const claim of expected) requireBaseline(claim, baseline, ["expect", claim]);
  for (const [position, claim] of check?.entries() ?? [])
    requireBaseline(claim, baseline, ["check", position]);
  const checked = checkedClaims({ check, baseline }).map(({ name }) => name);
  const unchecked = expected.find((claim) => !checked.includes(claim));
  if (unchecked) {
    throw new InputError(`expect names ${unchecked}, which is not checked. Add it to check.`, [
      "expect",
      unchecked,
    ]);
  }
  return Object.fromEntries(expected.map((claim) => [claim, expect[claim]]));
}

export function readScenario(fields: ScenarioFields, defaultName: string, files: DataFiles): Scenario {
  const { check, strategies, alpha, epsilon, precision, markets, baseline, learning } = fields;
  const mechanism = readChoice(fields.mechanism, ["mechanism"], files.folder);
  const market = readMarket(fields, files);
  return {
    name: fields.name ?? defaultName,
    description: fields.description ?? "",
    mechanism,
    market,
    ...(check && { check: [...new Set(check)] }),
    expect: readExpectations(fields),
    ...(strategies && {
      strategies: strategies.map((entry, i) => readChoice(entry, ["strategies", i], files.folder)),
    }),
    ...(alpha && { alpha }),
    ...(epsilon && { epsilon }),
    ...(precision && { precision }),
    ...readRules(fields),
    ...(markets && { markets }),
    ...(baseline && { baseline: readBaseline(baseline, market, files.folder) }),
    ...(learning && { learning: { rounds: (learning !== true && learning.rounds) || DEFAULT_ROUNDS } }),
  };
}

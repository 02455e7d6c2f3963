import { posix } from "node:path";
import { CLAIMS, checkedClaims, inClaimOrder, requireBaseline } from "../claims/index.ts";
import { isOwnClaim } from "../common/claim-file.ts";
import { InputError } from "../common/errors.ts";
import type { Claim } from "../play/mechanism.ts";
import type { Expectation, Scenario } from "../results/scenario.ts";
import { readBaseline } from "./baseline.ts";
import { portableName, readChoice } from "./choices.ts";
import type { DataFiles } from "./data-files.ts";
import { unusedDraws } from "./formulas.ts";
import { readMarket } from "./market.ts";
import { Names, quote } from "./names.ts";
import { readRules } from "./rules.ts";
import type { ScenarioFields } from "./schema.ts";

const DEFAULT_ROUNDS = 4000;

function readExpectations(
  { expect, baseline }: ScenarioFields,
  check: Claim[] | undefined,
  folder: string,
): Scenario["expect"] {
  const checked = checkedClaims({ check, baseline }).map(({ name }) => name);
  const known = new Names("claim", inClaimOrder([...CLAIMS, ...checked]));
  const expected = new Map<Claim, Expectation>();
  for (const [written, expectation] of expect ?? []) {
    const path = ["expect", written];
    // ./fair.ts and fair.ts are one file.
    const isSame = (claim: Claim) =>
      posix.normalize(claim) === posix.normalize(portableName(written, folder));
    const claim = isOwnClaim(written)
      ? (checked.find(isSame) ?? written)
      : (known.all[known.position(written, path)] as Claim);
    requireBaseline(claim, baseline, path);
    if (!checked.includes(claim))
      throw new InputError(`expect names ${claim}, which is not checked. Add it to check.`, path);
    if (expected.has(claim)) throw new InputError(`The key ${quote(claim)} is repeated.`, path);
    expected.set(claim, expectation);
  }
  return Object.fromEntries([...expected].sort(([a], [b]) => checked.indexOf(a) - checked.indexOf(b)));
}

export function readScenario(fields: ScenarioFields, defaultName: string, files: DataFiles): Scenario {
  const { strategies, alpha, epsilon, precision, markets, baseline, learning } = fields;
  const mechanism = readChoice(fields.mechanism, ["mechanism"], files.folder);
  const market = readMarket(fields, files);
  const check = fields.check?.map((name) => portableName(name, files.folder) as Claim);
  for (const [position, claim] of check?.entries() ?? [])
    requireBaseline(claim, baseline, ["check", position]);
  if (learning && market.agents.every(({ strategic }) => strategic === false))
    throw new InputError("There is no strategic agent to learn.", ["learning"]);
  const warnings = [...files.takeWarnings(), ...unusedDraws(market)];
  return {
    name: fields.name ?? defaultName,
    description: fields.description ?? "",
    mechanism,
    market,
    ...(check && { check: [...new Set(check)] }),
    expect: readExpectations(fields, check, files.folder),
    ...(strategies && {
      strategies: strategies.map((entry, i) => readChoice(entry, ["strategies", i], files.folder)),
    }),
    ...(alpha && { alpha }),
    ...(epsilon && { epsilon }),
    ...(precision && { precision }),
    ...readRules(fields),
    ...(markets && { markets }),
    ...(warnings.length > 0 && { warnings }),
    ...(baseline && readBaseline(baseline, market, files, fields.name ?? defaultName)),
    ...(learning && { learning: { rounds: (learning !== true && learning.rounds) || DEFAULT_ROUNDS } }),
  };
}

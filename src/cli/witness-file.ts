import { existsSync } from "node:fs";
import { basename, dirname, extname, relative, resolve, sep } from "node:path";
import { definitionOf } from "../claims/index.ts";
import { isOwnClaim } from "../common/claim-file.ts";
import { InputError } from "../common/errors.ts";
import { writeAtomically } from "../common/write-atomically.ts";
import type { Claim } from "../play/mechanism.ts";
import type { Choice, Scenario } from "../results/scenario.ts";
import { isPlugIn, namesCommand } from "../runner/plug-ins/load.ts";
import { writeScenario } from "../scenario/write.ts";
import { printable } from "./text.ts";

export function checkVacant(file: string): void {
  if (!/^\.ya?ml$/i.test(extname(file)))
    throw new InputError(`The scenario is written as YAML, so ${file} must end in .yaml.`);
  if (existsSync(file))
    throw new InputError(`${file} already exists. Remove it, or name another file with --out.`);
}

/** Writes a scenario that expects the claim to hold, and so fails until the mechanism is mended. */
export function writeWitness(
  scenario: Scenario,
  claim: Claim,
  summary: string,
  folder: string,
  file: string,
): void {
  if (namesCommand(scenario) && dirname(resolve(file)) !== resolve(folder)) {
    throw new InputError(`A command runs from its scenario's folder, so give --out a file in ${folder}.`);
  }
  const movedPath = (name: string) => {
    const path = relative(dirname(resolve(file)), resolve(folder, name)).replaceAll(sep, "/");
    return path.startsWith("../") ? path : `./${path}`;
  };
  const moved = (choice: Choice): Choice =>
    isPlugIn(choice) ? { ...choice, name: movedPath(choice.name) } : choice;
  const checked = isOwnClaim(claim) ? (movedPath(claim) as Claim) : claim;
  const { log } = scenario.market;
  const { mechanism, strategies, baseline, market, alpha, epsilon, tolerance, reports, markets } = scenario;
  const text = writeScenario({
    name: basename(file, extname(file)),
    description: `A counterexample to ${claim}. ${summary}`,
    mechanism: moved(mechanism),
    market: log
      ? { ...market, log: { ...log, source: { ...log.source, file: movedPath(log.source.file) } } }
      : market,
    check: [checked],
    expect: Object.fromEntries([[checked, "holds"]]),
    strategies: strategies?.map(moved),
    baseline:
      definitionOf(claim).needs === "baseline"
        ? baseline?.map((entry) => ({ ...entry, strategy: moved(entry.strategy) }))
        : undefined,
    ...{ alpha, epsilon, tolerance, reports, markets },
  });
  writeAtomically([[file, text]]);
  console.log(printable(`\nScenario: ${file}`));
}

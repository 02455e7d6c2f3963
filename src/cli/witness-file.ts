import { existsSync } from "node:fs";
import { basename, dirname, extname, relative, resolve, sep } from "node:path";
import { DEFINITIONS } from "../claims/index.ts";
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
  const moved = (choice: Choice): Choice => {
    if (!isPlugIn(choice)) return choice;
    const path = relative(dirname(resolve(file)), resolve(folder, choice.name)).replaceAll(sep, "/");
    return { ...choice, name: path.startsWith("../") ? path : `./${path}` };
  };
  const { mechanism, strategies, baseline, market, alpha, epsilon, tolerance, reports, markets } = scenario;
  const text = writeScenario({
    name: basename(file, extname(file)),
    description: `A counterexample to ${claim}. ${summary}`,
    mechanism: moved(mechanism),
    market,
    check: [claim],
    expect: { [claim]: "holds" },
    strategies: strategies?.map(moved),
    baseline:
      DEFINITIONS[claim].needs === "baseline"
        ? baseline?.map((entry) => ({ ...entry, strategy: moved(entry.strategy) }))
        : undefined,
    ...{ alpha, epsilon, tolerance, reports, markets },
  });
  writeAtomically([[file, text]]);
  console.log(printable(`\nScenario: ${file}`));
}

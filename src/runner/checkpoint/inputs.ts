// What a checkpoint was made from, and how that differs from another run.
import { listOf } from "../../common/wording.ts";
import { packedScenario } from "../../results/packing.ts";
import type { RunOptions } from "../../results/scenario.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { differingFiles, type Fingerprint, Fingerprints } from "../identity/fingerprint.ts";
import { currentRelease, describeRelease, type Release, sameRelease } from "../identity/release.ts";
import { digest } from "../job.ts";

interface ScenarioInputs {
  name: string;
  /** The digest of each top-level field. */
  fields: Record<string, string>;
  code: Fingerprint[];
}

export interface Inputs {
  release: Release;
  options: RunOptions;
  scenarios: ScenarioInputs[];
}

/** Users' code is read now, as they may edit it during the run. The rest is left until it is needed. */
export function inputsOf(scenarios: readonly LoadedScenario[], options: RunOptions): () => Inputs {
  const fingerprints = new Fingerprints();
  const code = scenarios.map((loaded) => fingerprints.of(loaded));
  return () => ({
    release: currentRelease(),
    options,
    scenarios: scenarios.map(({ scenario }, position) => {
      const { packed, ...rest } = packedScenario(scenario);
      const given = Object.entries({ ...rest, market: [rest.market, packed] }).filter(
        ([, value]) => value !== undefined,
      );
      const fields = Object.fromEntries(given.map(([field, value]) => [field, digest(value)]));
      return { name: scenario.name, fields, code: code[position] };
    }),
  });
}

/** A sentence for each difference. */
export function differences(before: Inputs, now: Inputs): string[] {
  const found: string[] = [];
  if (!sameRelease(before.release, now.release)) {
    found.push(
      `It was made by ${describeRelease(before.release)}, and this is ${describeRelease(now.release)}.`,
    );
  }
  for (const flag of changedKeys(before.options, now.options)) {
    const [old, given] = [before, now].map(({ options }) => JSON.stringify(options[flag]) ?? "not given");
    found.push(`--${flag} was ${old}, and is now ${given}.`);
  }
  const earlier = new Map(before.scenarios.map((scenario) => [scenario.name, scenario]));
  for (const scenario of now.scenarios) {
    const old = earlier.get(scenario.name);
    earlier.delete(scenario.name);
    const changed = old ? changedParts(old, scenario) : [];
    if (!old) found.push(`The scenario ${scenario.name} was not in that run.`);
    else if (changed.length > 0) found.push(`The scenario ${scenario.name} differs in ${listOf(changed)}.`);
  }
  return [...found, ...[...earlier.keys()].map((name) => `The scenario ${name} is missing from this run.`)];
}

function changedParts(before: ScenarioInputs, now: ScenarioInputs): string[] {
  const fields = changedKeys(before.fields, now.fields).map((field) =>
    field === "market" ? "its market (agents, priors or data files)" : `\`${field}\``,
  );
  const files = now.code.flatMap((code) =>
    before.code.filter(({ name }) => name === code.name).flatMap((old) => differingFiles(old, code)),
  );
  return [...fields, ...new Set(files)];
}

function changedKeys<Fields extends object>(before: Fields, now: Fields): (keyof Fields & string)[] {
  const keys = Object.keys({ ...before, ...now }) as (keyof Fields & string)[];
  return keys.filter((key) => before[key] !== now[key]);
}

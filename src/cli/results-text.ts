// All that `run` prints of its results.
import { countOf } from "../common/wording.ts";
import type { Results, ScenarioResult } from "../results/format.ts";
import { byMechanism } from "./by-mechanism.ts";
import { findings } from "./findings.ts";
import { printable } from "./text.ts";
import { verdictTable } from "./verdict-table.ts";

export function printResults({ scenarios, failures = [] }: Results): void {
  if (scenarios.length > 0) console.log(resultLines(scenarios).join("\n"));
  for (const { name, message } of failures) console.error(printable(`${name}: ${message}`));
}

export function resultLines(scenarios: readonly ScenarioResult[]): string[] {
  return [
    ...verdictTable(scenarios),
    ...scenarios.flatMap(findings),
    ...byMechanism(scenarios),
    "",
    tally(scenarios),
  ];
}

function tally(scenarios: readonly ScenarioResult[]): string {
  const expected = scenarios.flatMap(({ claims }) =>
    Object.values(claims).filter(({ met }) => met !== undefined),
  );
  const unmet = expected.filter(({ met }) => !met).length;
  if (expected.length === 0) return "Nothing was claimed or expected.";
  return `${expected.length - unmet} of ${countOf(expected.length, "expectation")} met.`;
}

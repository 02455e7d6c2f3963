import { countOf, listOf } from "../common/wording.ts";
import type { Results } from "../results/format.ts";
import { type Entry, entryOf } from "./baseline.ts";
import { type Comparison, compareClaims } from "./claims.ts";
import type { Scope } from "./scope.ts";

/** `updated` is the baseline that accepts this run. It keeps every entry that the run does not speak of. */
export function compare(baseline: readonly Entry[], { scenarios, failures = [] }: Results, scope: Scope) {
  const unseen = new Map(baseline.map((entry) => [entry.name, entry]));
  const comparisons: Comparison[] = [];
  const updated: Entry[] = [];
  const note = (scenario: string, status: Comparison["status"], text: string) =>
    comparisons.push({ scenario, subject: "scenario", status, text });

  for (const result of scenarios) {
    const before = unseen.get(result.name);
    const after = entryOf(result, scope.fileOf(result.name));
    unseen.delete(result.name);
    updated.push(after);
    if (before) comparisons.push(...compareClaims(before, after, result));
    else note(result.name, "changed", `It is new: ${verdictsOf(after)}.`);
  }
  const failed = new Set(failures.map(({ name }) => name));
  for (const { name, message } of failures) note(name, "failed", message);
  for (const entry of unseen.values()) {
    const { name, file } = entry;
    if (failed.has(name) || !scope.covers(entry)) updated.push(entry);
    if (failed.has(name)) continue;
    const stranded = `The folder of ${file} is gone. --update keeps its entry, so delete that by hand.`;
    if (scope.covers(entry)) note(name, "changed", `It is gone from ${file}.`);
    else if (scope.isStranded(entry)) note(name, "changed", stranded);
    else note(name, "skipped", "It is not among the paths given.");
  }
  return { comparisons, updated };
}

function verdictsOf({ claims }: Entry): string {
  return listOf(
    claims.map(({ claim, verdict, unmet }) => `${claim} ${verdict}${unmet ? " (not as expected)" : ""}`),
  );
}

export function countWith(comparisons: readonly Comparison[], status: Comparison["status"]): number {
  return comparisons.filter((comparison) => comparison.status === status).length;
}

/** All that a reader should see: what moved or failed, and what is accepted though not as expected. */
export function noteworthy(comparisons: readonly Comparison[]): Comparison[] {
  return comparisons.filter(({ status, text }) => status !== "skipped" && text !== "");
}

export function headline(comparisons: readonly Comparison[]): string {
  const [same, changed, failed, skipped] = (["same", "changed", "failed", "skipped"] as const).map((status) =>
    countWith(comparisons, status),
  );
  return [
    failed > 0 && `${countOf(failed, "scenario")} failed to run.`,
    `${changed > 0 ? countOf(changed, "change") : "No change"} from the baseline; ${countOf(same, "claim")} as before.`,
    skipped > 0 && `Not run: ${countOf(skipped, "scenario")} of the baseline, outside the paths given.`,
  ]
    .filter(Boolean)
    .join(" ");
}

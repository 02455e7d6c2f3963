// The closing screen of a long run: what its scenarios together found of each mechanism.
import { definitionOf, inClaimOrder } from "../claims/index.ts";
import { groupBy } from "../common/group-by.ts";
import { capitalised, countOf } from "../common/wording.ts";
import type { ScenarioResult, Verdict } from "../results/format.ts";
import { definitionList } from "./fitted-table.ts";
import { wrapped } from "./text.ts";

/** With fewer, the table itself is still in view. */
const FEWEST_SCENARIOS = 8;
/** A claim is told under the first of these that any scenario gave it. */
const WORST_FIRST: Verdict[] = ["violated", "inconclusive", "supported", "proved"];

export function byMechanism(scenarios: readonly ScenarioResult[]): string[] {
  if (scenarios.length < FEWEST_SCENARIOS) return [];
  // Two files may give their mechanisms one name.
  const groups = groupBy(scenarios, ({ mechanism, scenario }) =>
    JSON.stringify([mechanism.name, scenario.mechanism.name, scenario.mechanism.options.command]),
  );
  const checked = inClaimOrder(scenarios.flatMap(({ claims }) => Object.keys(claims)));
  return [
    "",
    "By mechanism, in these scenarios' markets only. Supported is no proof.",
    ...definitionList(
      [...groups.values()]
        .sort((a, b) => b.length - a.length)
        .map((group) => [group[0].mechanism.name, verdicts(group), ...example(group)]),
    ),
    ...wrapped(`${checked.map((claim) => `${claim}: ${definitionOf(claim).gloss}`).join("; ")}.`, ""),
  ];
}

function verdicts(group: readonly ScenarioResult[]): string {
  const told = inClaimOrder(group.flatMap(({ claims }) => Object.keys(claims))).map((claim) => {
    const all = group.flatMap(({ claims }) => claims[claim]?.verdict ?? []);
    const worst = WORST_FIRST.find((verdict) => all.includes(verdict));
    const count = all.filter((verdict) => verdict === worst).length;
    const held = worst === "supported" || worst === "proved";
    if (!held && count < all.length) return { worst, text: `${claim} in ${count} of ${all.length}` };
    return { worst, text: all.length < group.length ? `${claim} (checked in ${all.length})` : claim };
  });
  const settings = new Set(group.map(({ scenario }) => JSON.stringify(scenario.mechanism.options))).size;
  return [
    `${countOf(group.length, "scenario")}${settings > 1 ? `, with ${settings} settings of its options` : ""}.`,
    ...WORST_FIRST.flatMap((verdict) => {
      const claims = told.filter(({ worst }) => worst === verdict).map(({ text }) => text);
      return claims.length > 0 ? `${capitalised(verdict)}: ${claims.join(", ")}.` : [];
    }),
  ].join(" ");
}

/** One deviation that pays, where the mechanism is nearest to its defaults. */
function example(group: readonly ScenarioResult[]): string[] {
  const optionsSet = ({ scenario }: ScenarioResult) => Object.keys(scenario.mechanism.options).length;
  for (const { name, claims } of [...group].sort((a, b) => optionsSet(a) - optionsSet(b)))
    for (const { verdict, witness } of Object.values(claims))
      if (verdict === "violated" && witness?.deviation && !witness.partner)
        return [`In ${name}, ${witness.agent} can gain by ${witness.deviation.description}.`];
  return [];
}

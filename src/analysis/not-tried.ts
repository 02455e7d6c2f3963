// What applies to a scenario and was left out, each with the key that would try it.
import { DEFINITIONS } from "../claims/index.ts";
import { countOf, listOf } from "../common/wording.ts";
import { EACH_AGENT, strategicAgents } from "../engine/simulation/deviators.ts";
import { withWeakerClaims } from "../engine/simulation/property.ts";
import type { Analysis, ProfileStudy } from "../engine/studies/analysis.ts";
import type { Plan } from "../engine/studies/plan.ts";
import type { AgentSpec } from "../market/spec.ts";
import { kindsFor } from "../market/valuations/index.ts";
import { QUERY_BITS, REPORT_BITS } from "../play/query.ts";
import { MOST_FURTHER_UNITS } from "../search/further-units.ts";

export function notTriedIn(analysis: Analysis): string[] {
  const { plan, claims, profileStudies } = analysis;
  const { market } = plan.scenario;
  const checked = claims.map(({ name }) => name);
  const covered = withWeakerClaims(checked, DEFINITIONS);
  const alone = profileStudies.find(({ claim }) => claim.deviators === EACH_AGENT);
  const onRequest = Object.values(DEFINITIONS).map((claim) => {
    const { name, untried, leavesOut } = claim;
    const what = untried?.(market, checked);
    if (checked.includes(name)) return plan.groups(claim).length > 0 && leavesOut;
    return what && !covered.includes(name) && `${what}: add ${name} to \`check\`.`;
  });
  const entries = [
    !plan.exact &&
      !(plan.recurs && profileStudies.every(({ recurs }) => recurs)) &&
      "Profiles that were not drawn: `markets` draws more.",
    ...(alone
      ? gapsIn(plan, alone)
      : [!covered.includes("dsic") && "An agent's own deviations at single profiles: add dsic to `check`."]),
    ...(claims.some(({ deviators }) => deviators) ? reportsLeftOut(analysis) : []),
    ...analysis.alsoNotTried,
    strategicAgents(market).length > 1 &&
      profileStudies.some(({ claim }) => claim.dominance) &&
      "For dominant, the other plays of her rivals: where `reports` and the coins leave few, all are tried.",
    ...onRequest,
    market.agents.some(({ budget }) => budget !== undefined) &&
      `Deviations that could take her past her \`budget\`, and lies about it${plan.scenario.baseline ? "; and whether the baseline keeps to it" : ""}.`,
    market.agents.some(({ items }) => items.length > 0) &&
      "Hiding an endowment: the mechanism is told who owns what.",
    claims.some((claim) => (claim.screenedBy ?? claim).holdsFor === "outcome") &&
      "Budget balance and rationality when someone deviates.",
    plan.options.runs &&
      plan.pilot.batches &&
      "Whether other processes of the program give the same outcomes: `--runs` spends none on that.",
    "Any other market: `deviations hunt` tries some.",
    !plan.exact &&
      "Payments larger than any that was seen, though rare coins and types were followed on purpose: intervals assume none.",
  ];
  return entries.filter((entry) => typeof entry === "string");
}

function gapsIn(
  { pilot, exact }: Plan,
  { groups, tallies, recurs, sparse }: ProfileStudy,
): (string | false | undefined)[] {
  // The members of a pool share its edge cases.
  const sharing = Math.max(1, ...groups.map(({ agents }) => agents.length));
  const unmet = pilot.mostComponents - Math.floor((tallies[0]?.edges ?? 0) / sharing);
  const idle = groups
    .filter((_, i) => tallies[i].asked !== 0 && !tallies[i].departed)
    .map(({ name }) => name);
  return [
    sparse &&
      `The whole search past the first ${countOf(sparse.from, "market")}, so a gain in rare markets may be missing from the means: with \`markets\`, it is made in all.`,
    !exact &&
      !recurs &&
      pilot.mostComponents > 1 &&
      unmet > 0 &&
      `Up to ${countOf(unmet, "component")} of an agent's prior, which the edge cases did not reach.`,
    !pilot.search &&
      "The best-response search, since only the strategies listed were played: add search to `strategies`.",
    !pilot.search &&
      idle.length > 0 &&
      `Any deviation by ${listOf(idle)}: no strategy listed changed an answer.`,
    pilot.search &&
      tallies.some((tally) => tally.asked & REPORT_BITS && !tally.complete) &&
      "The reports between those searched: where `reports: {min, max, step}` leaves few, the exact method tries them all.",
  ];
}

function reportsLeftOut({ plan, asked }: Analysis): (string | false | undefined)[] {
  const { market, reports } = plan.scenario;
  // With one item, every kind says the same.
  const reporters = market.agents.filter(
    ({ role, items, strategic }) =>
      asked & QUERY_BITS.report &&
      strategic !== false &&
      ((role === "seller" ? items : market.items).length > 1 || market.supply !== undefined),
  );
  const lacksKinds = ({ prior }: AgentSpec) =>
    new Set(reports?.kinds ?? prior.map(({ kind }) => kind)).size < kindsFor(market).length;
  return [
    reporters.some(lacksKinds) &&
      `Reports of other kinds than ${reports?.kinds ? listOf(reports.kinds) : "those of her prior"}: list them in \`reports: {kinds}\`.`,
    reporters.length > 0 &&
      market.supply?.some((count) => count > MOST_FURTHER_UNITS) &&
      `Marginal bids for over ${countOf(MOST_FURTHER_UNITS, "unit")} past her own list: \`reports: {kinds}\` with additive bids for all.`,
    reporters.length > 0 && "Other spellings of the same report, such as another order of its bundles.",
    (asked & REPORT_BITS) !== 0 &&
      (Boolean(reports?.min) || reports?.max !== undefined || reports?.step !== undefined) &&
      "Numbers that `reports` does not allow.",
  ];
}

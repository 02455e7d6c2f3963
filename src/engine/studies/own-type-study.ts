import { SECOND } from "../../common/effort.ts";
import { countOf, listOf } from "../../common/wording.ts";
import { MENU_SIZE } from "../../search/bid-menu.ts";
import type { Candidate } from "../regret/candidate.ts";
import type { DeviatorGroup } from "../simulation/deviators.ts";
import { mergeTypes, noTypes, type TypeTally } from "../tallies/own-types.ts";
import { runAll, shardsOf } from "../tasks/executor.ts";
import type { Confirmation } from "../witness/confirm.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";
import type { Plan } from "./plan.ts";

/** A group whose own types need a look, with what profiles have shown of her. */
export interface Subject {
  group: DeviatorGroup;
  leads: Candidate[];
}

export interface TypeStudy {
  /** One of each for each subject. */
  tallies: TypeTally[];
  tests: Confirmation[];
}

/** Enough for a bound within the default epsilon. */
const OWN_TYPES = 400;
const EFFORT = 6 * SECOND;

export async function studyTypes(
  analysis: Analysis,
  claim: ClaimDefinition,
  subjects: Subject[],
  threshold: number,
): Promise<TypeStudy> {
  const { plan } = analysis;
  const tallies = await (plan.exact ? enumerate : sample)(analysis, claim, subjects);
  analysis.noteGains(tallies.map(({ regret }) => regret));
  const candidates = tallies.map((tally) =>
    tally.candidates.filter(({ gain }) => !plan.exact || gain > threshold),
  );
  const tests = plan.exact
    ? candidates.map(([confirmed]) => ({ confirmed }))
    : await analysis.confirm(claim.name, candidates, threshold, plan.everyCoinInAverages);
  return { tallies, tests };
}

async function enumerate(
  { plan, executor }: Analysis,
  claim: ClaimDefinition,
  subjects: Subject[],
): Promise<TypeTally[]> {
  const inputs = subjects.map(({ group }) => {
    const [agent] = group.agents;
    const size = plan.pilot.sizes?.[agent] ?? 0;
    const cost = (plan.markets / size) * (plan.searchCost(claim, [group]) + plan.playCost(true));
    return shardsOf({ from: 0, to: size }, cost).map((span) => ({
      ...span,
      claim: claim.name,
      agent,
      depth: plan.typeDepth,
    }));
  });
  return regroup(inputs, await runAll(executor, "exactTypes", inputs.flat()));
}

async function sample(analysis: Analysis, claim: ClaimDefinition, subjects: Subject[]): Promise<TypeTally[]> {
  const { plan } = analysis;
  const { total, runs, samples, menuRuns } = typeSizes(plan, subjects.length);
  const everyCoin = plan.everyCoinInAverages;
  if (subjects.length > 0) {
    const whose = listOf(
      subjects.map(({ group }) => group.name),
      4,
    );
    analysis.alsoTried.push(
      `For ${claim.name}, ${countOf(total, "own type")} each of ${whose}: each type's best play was chosen on some ` +
        `markets, and measured on ${countOf(samples, "fresh one")}.`,
    );
  }
  // Each shard learns a menu of its own, so there are few of them.
  const size = Math.min(total, OWN_TYPES / (subjects.length > 1 ? 1 : 2));
  const inputs = subjects.map(({ group, leads }) =>
    Array.from({ length: Math.ceil(total / size) }, (_, shard) => ({
      claim: claim.name,
      group,
      from: shard * size,
      to: Math.min(total, (shard + 1) * size),
      total,
      training: { seed: analysis.seed("types", claim.name, group.agents[0]), runs, menuRuns },
      samples,
      everyCoin,
      leads: (shard === 0 ? leads : []).flatMap(({ evidence: { team, types } }) =>
        team ? [{ agent: team.agent, type: types[team.agent] }] : [],
      ),
    })),
  );
  return regroup(inputs, await runAll(analysis.executor, "sampledTypes", inputs.flat()));
}

function regroup(inputs: readonly unknown[][], tallies: TypeTally[]): TypeTally[] {
  return inputs.map(({ length }) => tallies.splice(0, length).reduce(mergeTypes, noTypes()));
}

/** How many own types each subject gets, and the runs and fresh markets for each type. */
function typeSizes(plan: Plan, subjects: number) {
  const total = Math.min(plan.markets, Math.ceil(OWN_TYPES * Math.max(1, plan.budgetScale)));
  const effort = (EFFORT * Math.max(0.25, plan.budgetScale)) / (Math.max(1, subjects) * total);
  const within = (least: number, count: number, most: number) =>
    Math.ceil(Math.min(most, Math.max(least, count)));
  const runs = within(48, effort / plan.playCost(false) / 2, 2000);
  const samples = within(12, effort / plan.playCost(plan.everyCoinInAverages) / 3, 1000);
  return { total, runs, samples, menuRuns: within(64 * MENU_SIZE, 2.5 * total * runs, 12_000 * MENU_SIZE) };
}

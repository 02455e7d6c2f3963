import { SECOND } from "../../market/effort.ts";
import { countOf, listOf } from "../../market/notation.ts";
import type { Claim } from "../../play/claims.ts";
import type { Suspect } from "../evidence.ts";
import { runAll, shardsOf } from "../executor.ts";
import type { Inquiry } from "../inquiry.ts";
import type { Plan } from "../plan.ts";
import { MENU_SIZE } from "../search/bid-menu.ts";
import type { Confirmation } from "../stages/confirm.ts";
import { mergeTypes, noTypes, type TypeTally } from "../stages/types.ts";
import type { Unit } from "../units.ts";

/** A unit whose own types need a look, with what profiles have shown of her. */
export interface Subject {
  unit: Unit;
  leads: Suspect[];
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
  inquiry: Inquiry,
  claim: Claim,
  subjects: Subject[],
  threshold: number,
): Promise<TypeStudy> {
  const { plan } = inquiry;
  const tallies = await (plan.exact ? enumerate : sample)(inquiry, claim, subjects);
  inquiry.noteGains(tallies.map(({ regret }) => regret));
  const suspects = tallies.map((tally) =>
    tally.suspects.filter(({ gain }) => !plan.exact || gain > threshold),
  );
  const tests = plan.exact
    ? suspects.map(([confirmed]) => ({ confirmed }))
    : await inquiry.confirm(claim, suspects, threshold, plan.everyCoinInAverages);
  return { tallies, tests };
}

async function enumerate(
  { plan, executor }: Inquiry,
  claim: Claim,
  subjects: Subject[],
): Promise<TypeTally[]> {
  const inputs = subjects.map(({ unit }) => {
    const [agent] = unit.agents;
    const size = plan.survey.sizes?.[agent] ?? 0;
    const cost = (plan.markets / size) * (plan.searchCost("dsic", [unit]) + plan.playCost(true));
    return shardsOf({ from: 0, to: size }, cost).map((span) => ({
      ...span,
      claim,
      agent,
      depth: plan.typeDepth,
    }));
  });
  return regroup(inputs, await runAll(executor, "exactTypes", inputs.flat()));
}

async function sample(inquiry: Inquiry, claim: Claim, subjects: Subject[]): Promise<TypeTally[]> {
  const { plan } = inquiry;
  const { total, runs, samples, menuRuns } = typeSizes(plan, subjects.length);
  const everyCoin = plan.everyCoinInAverages;
  if (subjects.length > 0) {
    const whose = listOf(
      subjects.map(({ unit }) => unit.name),
      4,
    );
    inquiry.alsoTried.push(
      `For ${claim}, ${countOf(total, "own type")} each of ${whose}: each type's best play was chosen on some ` +
        `markets, and measured on ${countOf(samples, "fresh one")}.`,
    );
  }
  // Each shard learns a menu of its own, so there are few of them.
  const size = Math.min(total, OWN_TYPES / (subjects.length > 1 ? 1 : 2));
  const inputs = subjects.map(({ unit, leads }) =>
    Array.from({ length: Math.ceil(total / size) }, (_, shard) => ({
      claim,
      unit,
      from: shard * size,
      to: Math.min(total, (shard + 1) * size),
      total,
      training: { seed: inquiry.seed("types", claim, unit.agents[0]), runs, menuRuns },
      samples,
      everyCoin,
      leads: (shard === 0 ? leads : []).flatMap(({ evidence: { team, types } }) =>
        team ? [{ agent: team.agent, type: types[team.agent] }] : [],
      ),
    })),
  );
  return regroup(inputs, await runAll(inquiry.executor, "sampledTypes", inputs.flat()));
}

function regroup(inputs: readonly unknown[][], tallies: TypeTally[]): TypeTally[] {
  return inputs.map(({ length }) => tallies.splice(0, length).reduce(mergeTypes, noTypes()));
}

/** How many own types each subject gets, and the runs and fresh markets for each type. */
function typeSizes(plan: Plan, subjects: number) {
  const total = Math.min(plan.markets, Math.ceil(OWN_TYPES * Math.max(1, plan.zeal)));
  const effort = (EFFORT * Math.max(0.25, plan.zeal)) / (Math.max(1, subjects) * total);
  const within = (least: number, count: number, most: number) =>
    Math.ceil(Math.min(most, Math.max(least, count)));
  const runs = within(48, effort / plan.playCost(false) / 2, 2000);
  const samples = within(12, effort / plan.playCost(plan.everyCoinInAverages) / 3, 1000);
  return { total, runs, samples, menuRuns: within(64 * MENU_SIZE, 2.5 * total * runs, 12_000 * MENU_SIZE) };
}

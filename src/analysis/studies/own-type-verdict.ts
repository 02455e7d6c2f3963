// Verdicts on the claims that average over the others' types: bic, interim-ir and equilibrium.
import { chunk, mean } from "simple-statistics";
import { countOf, formatNumber } from "../../common/wording.ts";
import { average, standardError } from "../../numerics/statistics/moments.ts";
import { strongest } from "../../results/evidence.ts";
import type { ClaimResult } from "../../results/format.ts";
import type { TypeTally } from "../tallies/own-types.ts";
import type { Analysis } from "./analysis.ts";
import { boundedVerdict, nothingTried } from "./bounded-verdict.ts";
import type { OutcomeStudy } from "./outcome-study.ts";
import { type Subject, studyTypes, type TypeStudy } from "./own-type-study.ts";
import type { ProfileStudy } from "./profile-study.ts";
import { exactPass, uncertaintyOf, wasTried } from "./profile-verdict.ts";
import { byAgent, regretOf } from "./regrets.ts";

const PICKED = "the gain of the deviation picked for each own type";

/** A deviation that gains on average must gain at some profile, so only agents who did are looked at again. */
export async function bicVerdict(analysis: Analysis, profiles: ProfileStudy): Promise<ClaimResult> {
  const { plan } = analysis;
  const { groups, tallies } = profiles;
  const open = [...groups.keys()].filter((i) => tallies[i].hits > 0);
  const subjects = open.map((i) => ({ group: groups[i], leads: tallies[i].candidates }));
  const found = await examine(analysis, "bic", subjects, plan.pilot.negligible);
  const regrets = tallies.map(
    ({ regret }, i) => found.regrets[open.indexOf(i)] ?? regretOf(plan, regret, 0, false),
  );
  const agents = byAgent(plan, groups, regrets);
  if (found.violation) return { ...found.violation, agents };
  if (!wasTried(plan, profiles)) return { ...nothingTried(tallies), agents };
  const searches = tallies.map((tally, i) => found.tallies[open.indexOf(i)] ?? tally);
  if (plan.exact) return { ...exactPass(profiles.markets, "profile", searches), agents };
  return {
    ...boundedVerdict(analysis, {
      ...uncertaintyOf(plan, profiles, found.regrets, PICKED),
      suspicious: found.suspicious,
    }),
    agents,
  };
}

/** With `epsilon` given, it is an ε-equilibrium that is checked: gains up to that share of the largest value pass. */
export async function equilibriumVerdict(analysis: Analysis): Promise<ClaimResult> {
  const { plan } = analysis;
  const { scale, negligible, search, strategies } = plan.pilot;
  if (!search && strategies.length === 0) return nothingTried([]);
  const groups = plan.groups("dsic");
  const allowed = Math.max(negligible, (plan.scenario.epsilon ?? 0) * scale);
  const found = await examine(
    analysis,
    "equilibrium",
    groups.map((group) => ({ group, leads: [] })),
    allowed,
  );
  const agents = byAgent(plan, groups, found.regrets);
  if (found.violation) return { ...found.violation, agents };
  if (!found.tallies.some(({ tried }) => tried)) return { ...nothingTried(found.tallies), agents };
  if (!plan.exact) {
    const most = Math.max(...found.regrets.map(({ interval }) => interval?.[1] ?? 0));
    return {
      ...boundedVerdict(analysis, { gain: { most, of: PICKED }, suspicious: found.suspicious }),
      agents,
    };
  }
  const pass = exactPass(plan.markets, "profile", found.tallies);
  const most = Math.max(...found.regrets.map(({ max }) => max));
  if (most === 0) return { ...pass, agents };
  const summary = `The best deviation found gains ${formatNumber(most)}, within the ${formatNumber(allowed)} that epsilon allows.`;
  return { verdict: pass.verdict, summary, bound: { gain: most, confidence: 1 }, agents };
}

/** Likewise, only an agent who loses in some outcome can lose on average. */
export async function interimVerdict(analysis: Analysis, outcomes: OutcomeStudy): Promise<ClaimResult> {
  const { plan } = analysis;
  const { markets, losers, worst } = outcomes;
  const groups = plan.groups("interim-ir");
  const leads = worst["ex-post-ir"] ? [worst["ex-post-ir"]] : [];
  const subjects = groups
    .filter(({ agents }) => agents.some((agent) => losers.includes(agent)))
    .map((group) => ({
      group,
      leads: leads.filter(({ evidence }) => group.agents.includes(evidence.team?.agent ?? -1)),
    }));
  const found = await examine(analysis, "interim-ir", subjects, plan.pilot.negligible);
  if (found.violation) return { ...found.violation, byType: undefined };
  if (plan.exact) {
    const summary = `No type of any agent loses on average, over ${countOf(markets, "profile")} and every coin.`;
    return { verdict: "proved", summary };
  }
  const most = Math.max(...found.regrets.map(({ interval }) => interval?.[1] ?? 0));
  return boundedVerdict(analysis, {
    gain:
      subjects.length > 0
        ? { most, of: "the loss of the types that seemed to lose by taking part" }
        : undefined,
    unseen:
      subjects.length < groups.length
        ? { markets, finding: "no outcome leaves an agent below her endowment", event: "that happens" }
        : undefined,
    suspicious: found.suspicious,
  });
}

async function examine(
  analysis: Analysis,
  claim: "bic" | "interim-ir" | "equilibrium",
  subjects: Subject[],
  threshold: number,
) {
  const { plan } = analysis;
  const study = await studyTypes(analysis, claim, subjects, threshold);
  const { tallies, tests } = study;
  const regrets = tallies.map(({ regret }, i) =>
    regretOf(plan, regret, plan.exact ? regret.most : (tests[i].confirmed?.gain ?? 0), true),
  );
  const [best] = strongest(
    tests.flatMap(({ confirmed }) => confirmed ?? []),
    1,
  );
  const violation = best && { ...(await analysis.violated(best)), byType: byType(subjects, study) };
  const gainsOverall = tallies.some(({ regret }) => average(regret) > threshold + 4 * standardError(regret));
  return { tallies, regrets, violation, suspicious: gainsOverall || tests.some(({ doubtful }) => doubtful) };
}

const CHARTED = { agents: 6, points: 50 };

function byType(subjects: Subject[], { tallies, tests }: TypeStudy): ClaimResult["byType"] {
  return [...subjects.keys()]
    .filter((i) => tests[i].confirmed)
    .slice(0, CHARTED.agents)
    .flatMap((i) => thinned(tallies[i].points).map((point) => ({ agent: subjects[i].group.name, ...point })));
}

/** Where there are many types, each point is the mean of some neighbours. */
function thinned(points: TypeTally["points"]): TypeTally["points"] {
  const ascending = points.toSorted((a, b) => a.value - b.value);
  return chunk(ascending, Math.ceil(points.length / CHARTED.points)).map((near) => ({
    value: mean(near.map(({ value }) => value)),
    regret: Math.max(0, mean(near.map(({ regret }) => regret))),
  }));
}

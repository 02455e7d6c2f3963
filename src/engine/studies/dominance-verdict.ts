// Verdicts on the claims that must hold whatever her rivals do.
import { SECOND } from "../../common/effort.ts";
import { capitalised, countOf } from "../../common/wording.ts";
import { average, mergeMoments, noMoments } from "../../numerics/statistics/moments.ts";
import type { ClaimResult } from "../../results/format.ts";
import { strongest } from "../regret/candidate.ts";
import { EACH_AGENT } from "../simulation/deviators.ts";
import { RUNS_A_SEARCH } from "../tallies/contrasts.ts";
import type { DominanceTally } from "../tallies/whole-game.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";
import { boundedVerdict } from "./bounded-verdict.ts";
import { byAgent, regretInterval, regretOf } from "./regrets.ts";

const WHOLE_GAME = 16 * SECOND;

/** Undefined where the whole game is out of reach. `finding` is what holds if no breach is found. */
export async function wholeGameVerdict(
  analysis: Analysis,
  claim: ClaimDefinition,
  finding: string,
): Promise<ClaimResult | undefined> {
  const { plan } = analysis;
  const groups = EACH_AGENT.groups(plan.scenario.market, "none");
  const whole = await analysis.once(`whole game ${claim.name}`, async () => {
    // Obvious dominance is the easier to decide, so where that is out of reach, so is the other.
    const reach = analysis.once("whole game", () => ({ tooLarge: false }));
    if (reach.tooLarge) return undefined;
    const effort = WHOLE_GAME * (plan.options.method === "exact" ? 10 : 1);
    const input = {
      claim: claim.name,
      agents: groups.flatMap((group) => group.agents),
      seed: analysis.seed("whole game"),
      effort,
    };
    const [found] = await analysis.run("wholeGame", [input]);
    reach.tooLarge = !found && claim.dominance === "obvious";
    if (found)
      analysis.alsoTried.push(
        `For ${claim.name}, every legal answer of every agent under every coin, which makes ${countOf(found.outcomes, "outcome")}.`,
      );
    return found;
  });
  if (!whole) return undefined;
  const regrets = whole.tallies.map(({ regret, worst, types }) => ({
    max: Math.max(regret.most, worst?.gain ?? 0),
    mean: average(regret),
    interval: types ? regretInterval(plan, regret, [0, whole.ceiling]) : undefined,
  }));
  const agents = byAgent(plan, groups, regrets);
  const violation = await violationIn(analysis, claim, whole.tallies);
  if (violation) return { ...violation, agents };
  const drawn = whole.tallies.flatMap(({ types }) => types ?? []);
  if (drawn.length > 0) {
    const unseen = {
      markets: Math.min(...drawn),
      finding: `with every legal answer of all agents tried, under every coin, ${finding}`,
      event: "that fails for any one agent",
      ownTypes: true,
    };
    return boundedVerdict(analysis, { unseen }, agents);
  }
  const summary = `${capitalised(finding)}: every legal answer of all agents was tried, for each own type and under every coin.`;
  // Whoever asks for samples is promised no more than they could show.
  return plan.options.method === "sampled"
    ? { verdict: "supported", summary, bound: { gain: 0, confidence: 1 }, agents }
    : { verdict: "proved", summary, agents };
}

async function violationIn(analysis: Analysis, claim: ClaimDefinition, tallies: readonly DominanceTally[]) {
  const [worst] = strongest(
    tallies.flatMap((tally) => tally.worst ?? []),
    1,
  );
  return worst && analysis.violated(claim, worst);
}

export async function contrastVerdict(analysis: Analysis, claim: ClaimDefinition): Promise<ClaimResult> {
  const { plan } = analysis;
  const { groups, tallies, markets } = await analysis.once(claim.name, () =>
    searchContrasts(analysis, claim),
  );
  const regrets = tallies.map(({ regret, worst }, i) =>
    regretOf(plan, regret, Math.max(regret.most, worst?.gain ?? 0), [
      0,
      analysis.range("plain", groups[i])[1],
    ]),
  );
  const agents = byAgent(plan, groups, regrets);
  const violation = await violationIn(analysis, claim, tallies);
  if (violation) return { ...violation, agents };
  const finding =
    "no deviating run that was tried ended above a truthful one that she could not tell from it";
  if (!plan.exact)
    return boundedVerdict(
      analysis,
      { unseen: { markets, finding, event: "such a search would find one" } },
      agents,
    );
  const summary = `${capitalised(finding)}, over ${countOf(markets, "profile")}. Only some answers and coins were tried, so this is no proof.`;
  return { verdict: "supported", summary, bound: { gain: 0, confidence: 1 }, agents };
}

async function searchContrasts(analysis: Analysis, claim: ClaimDefinition) {
  const { plan } = analysis;
  const groups = plan.groups(claim);
  const cost = groups.length * RUNS_A_SEARCH * (2 * plan.pilot.costs.run + 5000);
  const rounds = plan.exact ? plan.rounds(cost) : 1;
  const { first, full } = plan.searchedMarkets(cost);
  let tallies = groups.map((): DominanceTally => ({ regret: noMoments() }));
  let markets = 0;
  for (const to of [first, full]) {
    const edges = markets === 0 ? analysis.edgeShards(analysis.edgesFor(first), cost, "plain") : [];
    const shards = [...analysis.shards({ from: markets, to }, cost * rounds, "plain"), ...edges];
    for (const found of await analysis.run(
      "contrasts",
      shards.map((shard) => ({ ...shard, claim: claim.name, groups, rounds })),
    ))
      tallies = tallies.map(({ regret, worst }, i) => ({
        regret: mergeMoments(regret, found[i].regret),
        worst: strongest([worst ?? [], found[i].worst ?? []].flat(), 1)[0],
      }));
    markets = to;
    if (tallies.some(({ worst }) => worst)) break;
  }
  analysis.alsoTried.push(
    `For ${claim.name}, ${countOf(rounds * RUNS_A_SEARCH, "run")} for each agent in each of ${countOf(markets, "market")}, with coins, lies and her rivals' plays drawn at random.`,
  );
  analysis.alsoNotTried.push(
    `For ${claim.name}, the other coins and plays of her rivals: where \`reports\` and the coins leave few, all are tried.`,
  );
  return { groups, tallies, markets };
}

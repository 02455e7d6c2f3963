// Turns evidence into a witness by playing it again. Nothing here is taken on trust from the search.
import { effortSpent, SECOND } from "../../market/effort.ts";
import { Fault } from "../../market/errors.ts";
import { seedFor } from "../../market/random.ts";
import { Valuation } from "../../market/valuation.ts";
import { UNREPEATABLE } from "../../play/branches.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import type { Bench } from "../bench.ts";
import { budgetBreach, isOutcomeClaim, lossOf, type OutcomeClaim } from "../breaches.ts";
import { type Evidence, isInterim, type Move } from "../evidence.ts";
import type { Play, Witness } from "../results.ts";
import { SEARCH } from "../scenario.ts";
import type { Contest } from "../search/contest.ts";
import { describeScript } from "../search/script.ts";
import { Trial } from "../search/trial.ts";
import { gainRange, meanInterval } from "../statistics/bounds.ts";
import { average } from "../statistics/moments.ts";
import type { World } from "../worlds.ts";
import { alternativesFor } from "./alternatives.ts";
import { Lottery } from "./lottery.ts";
import { firstDifference, showRun, writeTypes } from "./run.ts";

/** Undefined if the evidence does not show what it claims. */
export function replay(bench: Bench, { evidence }: { evidence: Evidence }): Witness | undefined {
  const { claim } = evidence;
  if (claim === "equilibrium") bench.adoptBaseline();
  const witness = isOutcomeClaim(claim)
    ? outcomeWitness(bench, claim, evidence)
    : incentiveWitness(bench, evidence);
  return witness && { ...witness, evidence };
}

/** For evidence that was only just found, which can fail to replay only if the mechanism is at fault. */
export function witnessFor(bench: Bench, evidence: Evidence): Witness {
  const witness = replay(bench, { evidence });
  if (witness) return witness;
  throw bench.table.blame(new Fault(`a violation of ${evidence.claim} did not replay: ${UNREPEATABLE}`));
}

function outcomeWitness(
  { table, setup }: Bench,
  claim: OutcomeClaim,
  { team, types, tosses = [] }: Evidence,
) {
  table.seat(types.map(Valuation.from));
  if (typeof tosses !== "number") table.branches.follow(tosses);
  const truthful = showRun(table, typeof tosses === "number" ? tosses : EVERY_COIN, team ? [team.agent] : []);
  const gain = team ? lossOf(table, team.agent) : budgetBreach(table, claim, setup.negligible);
  if (gain === undefined || (team && gain <= setup.negligible)) return undefined;
  const who = team && { agent: setup.spec.agents[team.agent].id };
  return { ...who, gain, types: writeTypes(setup.spec, types), truthful } satisfies Witness;
}

function incentiveWitness(bench: Bench, evidence: Evidence): Witness | undefined {
  const { spec, negligible } = bench.setup;
  const { moves, sample } = evidence;
  const trial = new Trial(bench, evidence);
  const { agent, partner } = trial.team;
  const worlds = sample ? undefined : trial.allWorlds();
  const gains = sample && trial.measure(sample.seed, sample.count, sample.everyCoin);
  const gain = gains ? average(gains) : trial.gain(worlds ?? []);
  if (gain <= negligible / 2) return undefined;

  const shown = tellingWorld(trial, worlds);
  const contest = trial.contest([shown]);
  const truthful = showPlay(bench, trial, worlds, shown, undefined);
  const witness: Witness = {
    agent: spec.agents[agent].id,
    gain,
    ...(gains && {
      interval: meanInterval(gains, gainRange(bench.market.scale), 2 * sample.alpha),
      samples: sample.count,
    }),
    types: writeTypes(spec, shown.profile.with(agent, contest.usual.type)),
    truthful,
  };
  if (!moves) return witness;

  const deviating = showPlay(bench, trial, worlds, shown, moves);
  const [own, accomplice] = moves.map((move) =>
    "strategy" in move ? move.label : describeScript(move, bench.market),
  );
  const partnerId = contest.sides[1]?.player.agent.id;
  const curveWorlds = worlds ?? curveSample(trial);
  const alternatives =
    partner === undefined && evidence.claim !== "equilibrium"
      ? bench.within(SECOND, () =>
          alternativesFor(trial.contest(curveWorlds).usual, bench.deviationFor(agent, moves[0]), shown),
        )
      : undefined;
  return {
    ...witness,
    deviation: {
      strategy: "strategy" in moves[0] ? moves[0].strategy : SEARCH,
      description: accomplice ? `${own}, with ${partnerId} ${accomplice}` : own,
    },
    partner: partnerId,
    deviating,
    partsAt: firstDifference(truthful.steps, deviating.steps),
    alternatives,
  };
}

/** One play: the run shown, and the lottery over all the runs that the gain was computed from. */
function showPlay(
  bench: Bench,
  trial: Trial,
  worlds: World[] | undefined,
  shown: World,
  moves?: Move[],
): Play {
  const { sample, claim } = trial.evidence;
  const lottery = new Lottery(bench.market.itemNames, !sample && (!isInterim(claim) || worlds?.length === 1));
  const act = <Result>(
    contest: Contest,
    work: (side: Contest["usual"], members: number[]) => Result,
  ): Result => {
    const side = moves ? contest.sides[0] : contest.usual;
    const members = contest.sides.filter(({ table }) => table === side.table).map(({ agent }) => agent);
    return contest.playing(moves ?? [], () => work(side, members.length > 0 ? members : [side.agent]));
  };
  for (let position = 0; position < (sample?.count ?? 1); position++) {
    const contest = trial.contest(
      sample ? [trial.world(sample.seed, position, sample.everyCoin)] : (worlds ?? []),
    );
    act(contest, (side, members) => lottery.add(side, members, 1 / (sample?.count ?? 1)));
  }
  const run = act(trial.contest([shown]), (side, members) => {
    side.enter(side.worlds[0]);
    return showRun(side.table, shown.coins, members);
  });
  return { ...run, utility: lottery.utility(), lottery: lottery.rows() };
}

const LOOKS = { usual: 64, most: 20_000 };
const SHOWN = seedFor("shown");

/** A single run in which the deviation pays, to be shown step by step. */
function tellingWorld(trial: Trial, worlds: World[] | undefined): World {
  const candidate = (position: number): World => {
    const drawn = trial.world(SHOWN, position, false);
    return worlds ? { ...drawn, profile: worlds[position % worlds.length].profile } : drawn;
  };
  let best = { world: candidate(0), gain: Number.NEGATIVE_INFINITY };
  const start = effortSpent();
  for (let position = 0; position < (best.gain > 0 ? LOOKS.usual : LOOKS.most); position++) {
    const world = candidate(position);
    const gain = trial.gain([world]);
    if (gain > best.gain) best = { world, gain };
    if (effortSpent() - start > SECOND / 4) break;
  }
  return best.world;
}

/** The first of the draws that the gain was measured on: as many as a curve can afford. */
function curveSample(trial: Trial): World[] {
  const { seed = 0, count = 0, everyCoin = false } = trial.evidence.sample ?? {};
  const worlds: World[] = [];
  const start = effortSpent();
  while (worlds.length < count && effortSpent() - start < SECOND / 100) {
    worlds.push(trial.world(seed, worlds.length, everyCoin));
    trial.gain(worlds.slice(-1));
  }
  return worlds;
}

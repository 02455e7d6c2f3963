// A search for breaches of obvious dominance. Any two runs that she cannot tell apart when she first lies make an
// exact witness, so it plays many, with the coins and her rivals' plays mixed and matched.
import { spend } from "../../common/effort.ts";
import { firstItems } from "../../market/bundle.ts";
import { isEven, largestAmount } from "../../market/tolerance.ts";
import { mix, pickFrom, type Random, randomStream } from "../../numerics/random.ts";
import { noMoments, record } from "../../numerics/statistics/moments.ts";
import type { Profile } from "../../play/game.ts";
import type { Claim } from "../../play/mechanism.ts";
import type { Evidence } from "../../results/evidence.ts";
import { RecordedPlay } from "../../search/recorded-play.ts";
import { TRUTH } from "../../search/script.ts";
import { type Candidate, strongest } from "../regret/candidate.ts";
import { type Run, utilityIn } from "../regret/single-run.ts";
import { type DeviatorGroup, drawCoalition } from "../simulation/deviators.ts";
import { forEachWorld, type Shard } from "../simulation/markets.ts";
import { drawRivals } from "../simulation/rivals.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { DominanceTally } from "./whole-game.ts";

export interface ContrastInput extends Shard {
  claim: Claim;
  groups: DeviatorGroup[];
  /** How often each profile is searched. */
  rounds?: number;
}

const SEEDS = 3;
const RIVALS_PLAYS = 6;
/** How many answers in a row a deviation changes. */
const SPANS = [1, 1, 2, 4, 32];
/** Of the truthful play and two deviations, in each pairing of coins and rivals. */
export const RUNS_A_SEARCH = 3 * SEEDS * RIVALS_PLAYS;

export function contrasts(simulator: Simulator, input: ContrastInput): DominanceTally[] {
  const { claim, groups, source, rounds = 1 } = input;
  const { allowance } = simulator.prepared;
  const random = randomStream(mix(source.seed, -1 - input.from));
  const tallies = groups.map((): DominanceTally => ({ regret: noMoments() }));
  forEachWorld(simulator, input, ({ profile, weight }) => {
    for (const [i, tally] of tallies.entries()) {
      const found = firstItems(rounds).flatMap(
        () => widestAt(simulator, claim, drawCoalition(groups[i], random).agent, profile, random) ?? [],
      );
      const rounding = Math.max(
        allowance.roundingAt(profile),
        allowance.digitsLostTo(simulator.game.takeLargestLie()),
      );
      const [widest = { gain: 0 }] = strongest(found, 1);
      const { gain } = widest;
      if (weight > 0) record(tally.regret, gain > rounding ? gain : 0, weight);
      if (gain <= allowance.given + rounding)
        simulator.forgive(claim, gain > allowance.noise(rounding) ? gain : 0);
      else if ("evidence" in widest && gain > (tally.worst?.gain ?? 0)) tally.worst = widest;
    }
  });
  return tallies;
}

function widestAt(
  simulator: Simulator,
  claim: Claim,
  agent: number,
  profile: Profile,
  random: Random,
): Candidate | undefined {
  const { game, market } = simulator;
  const situation = { agent, profile, tilted: true } as const;
  const newSeed = () => Math.floor(random() * 2 ** 50);
  const seeds = firstItems(SEEDS).map(newSeed);
  const scale = isEven(market) ? market.scale : Math.max(market.leastAmount, largestAmount(profile));
  const worst = new Map<number, Run & { utility: number }>();
  const deviations: (Run & { utility: number; play: RecordedPlay })[] = [];
  for (let at = 0; at < RIVALS_PLAYS; at++) {
    const rivals = at === 0 ? [] : drawRivals(simulator, agent, profile, random);
    for (const tosses of seeds) {
      const run = { rivals, tosses };
      const utilityOf = (play: RecordedPlay) => utilityIn(simulator, situation, run, play);
      const truth = new RecordedPlay(TRUTH, game, agent);
      const utility = utilityOf(truth);
      spend(3 * (3000 + 500 * truth.met.length));
      if (utility === undefined || truth.met.length === 0) continue;
      for (const key of truth.met)
        if (utility < (worst.get(key)?.utility ?? Infinity)) worst.set(key, { ...run, utility });
      // Her last answer is the one that most often decides.
      for (const from of [truth.met.length - 1, Math.floor(random() * truth.met.length)]) {
        const erratic = { seed: newSeed(), share: 1, scale };
        const play = new RecordedPlay({ erratic }, game, agent, [from, from + pickFrom(SPANS, random)]);
        deviations.push({ ...run, play, utility: utilityOf(play) ?? -Infinity });
      }
    }
  }
  let widest: Candidate | undefined;
  for (const { play, utility, ...otherRun } of deviations) {
    const truth = worst.get(play.firstLie ?? -1);
    if (!truth || utility - truth.utility <= (widest?.gain ?? 0)) continue;
    const moves = [play.spelledOut()];
    const isClosed = (tosses: number) =>
      utilityIn(simulator, situation, { ...otherRun, tosses }, new RecordedPlay(moves[0], game, agent)) ===
      undefined;
    // She cannot see the coins, so a play that any of them closes to her is not open.
    if (seeds.some(isClosed)) continue;
    const { rivals, tosses } = truth;
    const evidence: Evidence = {
      claim,
      team: { agent, rivals },
      types: [...profile],
      moves,
      tosses,
      otherRun,
      tilted: true,
      rarePaths: simulator.rarePaths,
    };
    widest = { gain: utility - truth.utility, evidence };
  }
  return widest;
}

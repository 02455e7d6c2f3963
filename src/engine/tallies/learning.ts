// Agents who adapt. Each scales her values by the factor that would have earned her the most so far, had she
// played it in every past market against what the others really did. She starts with the truth.
import { mean } from "simple-statistics";
import { formatNumber } from "../../common/wording.ts";
import { pickFrom, randomStream } from "../../numerics/random.ts";
import type { Deviation } from "../../play/strategy.ts";
import { sampledWorld } from "../../play/worlds.ts";
import type { Learning } from "../../results/format.ts";
import { DecisionProblem } from "../../search/decision-problem.ts";
import type { Simulator } from "../simulation/simulator.ts";

/** Nearest to the truth first, so that a tie never moves her from it. */
const FACTORS = [...Array.from({ length: 31 }, (_, i) => i / 20), 1.75, 2, 2.5, 3].sort(
  (a, b) => Math.abs(a - 1) - Math.abs(b - 1),
);
const PLAYS = FACTORS.map((factor): Deviation => {
  const scaled = (amount: number) => amount * factor;
  return { label: `scaling her values by ${factor}`, pose: (type) => type.map(scaled) };
});

/** In a larger market this many, drawn at random, learn from each round. */
const LEARNERS_A_ROUND = 8;
const POINTS = 40;

export function learning(simulator: Simulator, { rounds, seed }: { rounds: number; seed: number }): Learning {
  const { market, game, limits, prepared } = simulator;
  const random = randomStream(seed);
  const learners = market.agents
    .filter(({ strategic }) => strategic !== false)
    .map(({ id, index }) => ({
      id,
      index,
      earnings: FACTORS.map(() => 0),
      choice: 0,
      lateChoices: FACTORS.map(() => 0),
    }));
  const points: Learning["points"] = [];
  const lateRounds = Math.ceil(rounds / 4);
  let stretch = { rounds: 0, drift: 0, welfare: 0, truthfulWelfare: 0 };
  let lost = 0;

  for (let round = 1; round <= rounds; round++) {
    const world = sampledWorld(market, seed, round);
    const [truthfulWelfare, adaptedWelfare] = [false, true].map((adapted) => {
      for (const { index, choice } of learners)
        game.adopt(index, adapted && choice > 0 ? PLAYS[choice] : undefined);
      game.setTypes(world.profile);
      game.run(world.coins);
      return game.welfare();
    });
    const welfare = game.refused ? truthfulWelfare : adaptedWelfare;
    stretch.rounds++;
    stretch.drift += mean(learners.map(({ choice }) => Math.abs(FACTORS[choice] - 1)));
    stretch.welfare += welfare;
    stretch.truthfulWelfare += truthfulWelfare;
    if (round > rounds - lateRounds) {
      lost += (truthfulWelfare - welfare) / lateRounds;
      for (const { lateChoices, choice } of learners) lateChoices[choice]++;
    }
    if (stretch.rounds >= rounds / POINTS || round === rounds) {
      const { rounds: count, drift, ...sums } = stretch;
      const [welfare, truthfulWelfare] = [sums.welfare / count, sums.truthfulWelfare / count];
      points.push({ round, drift: drift / count, welfare, truthfulWelfare });
      stretch = { rounds: 0, drift: 0, welfare: 0, truthfulWelfare: 0 };
    }

    const few = learners.length <= LEARNERS_A_ROUND;
    const drawn = few ? learners : Array.from({ length: LEARNERS_A_ROUND }, () => pickFrom(learners, random));
    // A round that was refused is held again truthfully.
    if (game.refused) for (const { index } of learners) game.adopt(index, undefined);
    for (const learner of drawn) {
      const problem = new DecisionProblem(game, learner.index, [world], limits);
      for (const [i, play] of PLAYS.entries()) learner.earnings[i] += problem.expect(play);
      learner.choice = leader(learner.earnings, round * prepared.allowance.least);
    }
  }

  const agents = learners.map(({ id, lateChoices }) => {
    const meanFactor = lateChoices.reduce((sum, times, i) => sum + times * FACTORS[i], 0) / lateRounds;
    return [id, { favourite: FACTORS[leader(lateChoices, 0)], meanFactor }] as const;
  });
  const summary = summarise(agents, lost);
  return { rounds, agents: Object.fromEntries(agents), points, welfareLost: lost, summary };
}

function leader(scores: readonly number[], margin: number): number {
  return scores.reduce((best, score, i) => (score > scores[best] + margin ? i : best), 0);
}

function summarise(agents: (readonly [string, { meanFactor: number }])[], lost: number): string {
  const [id, { meanFactor }] = agents.reduce((first, second) =>
    Math.abs(second[1].meanFactor - 1) > Math.abs(first[1].meanFactor - 1) ? second : first,
  );
  if (meanFactor === 1) return "In the last quarter of the rounds every learner tells the truth.";
  return (
    `Learners drift from the truth, ${id} the furthest: she ends scaling her values by ${formatNumber(meanFactor, 3)}. ` +
    (lost === 0
      ? "No welfare is lost."
      : `Welfare ${lost > 0 ? "falls" : "rises"} by ${formatNumber(Math.abs(lost), 3)} a market.`)
  );
}

// Plays out a piece of evidence, on the worlds that it speaks of.

import { mean } from "simple-statistics";
import { firstItems } from "../../market/bundle.ts";
import { endowmentWorth } from "../../market/market.ts";
import { isEven, largestAmount } from "../../market/tolerance.ts";
import { Valuation } from "../../market/valuation.ts";
import { mix, stratumAt } from "../../numerics/random.ts";
import { gainRange, type Interval, meanInterval } from "../../numerics/statistics/bounds.ts";
import { type Moments, noMoments, record } from "../../numerics/statistics/moments.ts";
import { type CoinMethod, EVERY_COIN } from "../../play/coins.ts";
import {
  sampledWorld,
  stratifiedWorld,
  tossedWorld,
  type World,
  worldOf,
  worldsGiven,
} from "../../play/worlds.ts";
import type { Coalition, Evidence, Move } from "../../results/evidence.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { moveOf, policyGainsIn } from "./policy.ts";
import { RegretCalculator } from "./regret-calculator.ts";

export class EvidenceEvaluator {
  private readonly simulator: Simulator;
  readonly evidence: Evidence;
  readonly team: Coalition;
  /** Whether the evidence fixes her own type alone. */
  readonly interim: boolean;
  readonly #types: Valuation[];
  readonly #ownType: Valuation | undefined;

  constructor(simulator: Simulator, evidence: Evidence) {
    this.simulator = simulator;
    this.evidence = evidence;
    if (!evidence.team) throw new Error(`Evidence against ${evidence.claim} must name an agent.`);
    this.team = evidence.team;
    this.interim = simulator.property(evidence.claim).holdsFor === "own type";
    this.#types = evidence.types.map(Valuation.from);
    this.#ownType = this.interim ? this.#types[0] : undefined;
  }

  /** The size of the amounts at hand. */
  get scale(): number {
    const { market } = this.simulator;
    return isEven(market) ? market.scale : Math.max(market.leastAmount, largestAmount(this.#types));
  }

  calculator(worlds: readonly World[]): RegretCalculator {
    return new RegretCalculator(this.simulator, this.team, worlds, this.#ownType);
  }

  /** Every world, for an exact answer. */
  allWorlds(): World[] {
    if (this.#ownType) return worldsGiven(this.simulator.market, this.team.agent, this.#ownType);
    return [worldOf(this.#types, 1, EVERY_COIN)];
  }

  /** The nth draw of what the claim averages over: the coins, and perhaps the others' types. */
  world(seed: number, position: number, coins: CoinMethod): World {
    if (this.interim) return sampledWorld(this.simulator.market, seed, position, coins, "test");
    return tossedWorld(this.#types, 1, mix(seed, position), coins);
  }

  /** Evenly spread draws of the same, for choosing a deviation. */
  spread(seed: number, count: number, coins: CoinMethod): World[] {
    return firstItems(count).map((position) => this.spreadWorld(seed, position, coins));
  }

  spreadWorld(seed: number, position: number, coins: CoinMethod): World {
    if (this.interim) return stratifiedWorld(this.simulator.market, seed, position, coins);
    return tossedWorld(this.#types, 1, seed, coins, stratumAt(position));
  }

  /** With no moves, her alternative is to stay out and keep her endowment. It is -Infinity if the play is closed to her. */
  gain(worlds: readonly World[], moves = this.evidence.moves): number {
    const { claim, policy } = this.evidence;
    if (policy)
      return mean(
        worlds.map((world) => policyGainsIn(this.simulator, claim, [policy], this.team.agent, world)[0]),
      );
    const calculator = this.calculator(worlds);
    const { type, player } = calculator.usual;
    const utility = moves ? calculator.utility(moves) : endowmentWorth(player.agent, type);
    const reference = calculator.reference();
    return reference === -Infinity ? reference : utility - reference;
  }

  /** Undefined where her alternative is to stay out, and empty where she plays as usual. */
  movesIn({ profile }: World): Move[] | undefined {
    const { claim, policy, moves } = this.evidence;
    if (!policy || !this.simulator.property(claim).deviators) return moves;
    const move = moveOf(this.simulator, policy, this.team.agent, profile[this.team.agent]);
    return move ? [move] : [];
  }

  /** The gain that a sampled test must beat. */
  allowed(): number {
    const { allowance } = this.simulator.prepared;
    return (
      allowance.given +
      (allowance.even ? allowance.least : this.calculator(this.spread(0, 16, "plain")).rounding())
    );
  }

  /** Adds the gains on more draws of a seed, each played both ways. */
  measure(seed: number, count: number, coins: CoinMethod, gains: Moments = noMoments()): Moments {
    while (gains.count < count) record(gains, this.gain([this.world(seed, gains.count, coins)]));
    return gains;
  }
}

/** How the coins fell in the draws that sampled evidence was measured on. */
export function coinsOf({ sample, tilted }: Evidence): CoinMethod {
  return sample?.everyCoin ? "every" : tilted ? "tilted" : "plain";
}

/** A pair has two values and two sets of payments. */
export function rangeFor(largest: number, { partner }: Pick<Coalition, "partner">): Interval {
  return gainRange(partner === undefined ? largest : 2 * largest);
}

/** The interval of a sampled gain. Its test is one-sided, so the lower end gets all of `alpha`. */
export function testInterval(gains: Moments, largest: number, team: Coalition, alpha: number): Interval {
  return meanInterval(gains, rangeFor(largest, team), 2 * alpha);
}

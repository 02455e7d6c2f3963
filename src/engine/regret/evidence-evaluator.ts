// Plays out a piece of evidence, on the worlds that it speaks of.
import { Valuation } from "../../market/valuation.ts";
import { mix } from "../../numerics/random.ts";
import { type Moments, noMoments, record } from "../../numerics/statistics/moments.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import { othersWorlds, sampledWorld, type World } from "../../play/worlds.ts";
import type { Coalition, Evidence } from "../../results/evidence.ts";
import type { Simulator } from "../simulation/simulator.ts";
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

  calculator(worlds: readonly World[]): RegretCalculator {
    return new RegretCalculator(this.simulator, this.team, worlds, this.#ownType);
  }

  /** Every world, for an exact answer. */
  allWorlds(): World[] {
    if (this.#ownType) return othersWorlds(this.simulator.market, this.team.agent);
    return [{ profile: this.#types, weight: 1, coins: EVERY_COIN }];
  }

  /** The nth draw of what the claim averages over: the coins, and perhaps the others' types. */
  world(seed: number, position: number, everyCoin: boolean): World {
    if (this.#ownType) return sampledWorld(this.simulator.market, seed, position, everyCoin);
    return { profile: this.#types, weight: 1, coins: mix(seed, position) };
  }

  /** With no moves, her alternative is to stay out and keep her endowment. */
  gain(worlds: readonly World[], moves = this.evidence.moves): number {
    const calculator = this.calculator(worlds);
    const { type, player } = calculator.usual;
    return (moves ? calculator.utility(moves) : type.value(player.agent.items)) - calculator.reference();
  }

  /** Adds the gains on more draws of a seed, each played both ways. */
  measure(seed: number, count: number, everyCoin: boolean, gains: Moments = noMoments()): Moments {
    while (gains.count < count) record(gains, this.gain([this.world(seed, gains.count, everyCoin)]));
    return gains;
  }
}

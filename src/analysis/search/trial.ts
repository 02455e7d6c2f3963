// Plays out a piece of evidence, on the worlds that it speaks of.
import { mix } from "../../market/random.ts";
import { Valuation } from "../../market/valuation.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import type { Bench } from "../bench.ts";
import { type Evidence, isInterim, type Team } from "../evidence.ts";
import { type Moments, noMoments, record } from "../statistics/moments.ts";
import { othersWorlds, sampledWorld, type World } from "../worlds.ts";
import { Contest } from "./contest.ts";

export class Trial {
  readonly evidence: Evidence;
  readonly team: Team;
  readonly #bench: Bench;
  readonly #types: Valuation[];
  readonly #ownType: Valuation | undefined;

  constructor(bench: Bench, evidence: Evidence) {
    if (!evidence.team) throw new Error(`Evidence against ${evidence.claim} must name an agent.`);
    this.evidence = evidence;
    this.team = evidence.team;
    this.#bench = bench;
    this.#types = evidence.types.map(Valuation.from);
    this.#ownType = isInterim(evidence.claim) ? this.#types[0] : undefined;
  }

  contest(worlds: readonly World[]): Contest {
    return new Contest(this.#bench, this.team, worlds, this.#ownType);
  }

  /** Every world, for an exact answer. */
  allWorlds(): World[] {
    if (this.#ownType) return othersWorlds(this.#bench.market, this.team.agent);
    return [{ profile: this.#types, weight: 1, coins: EVERY_COIN }];
  }

  /** The nth draw of what the claim averages over: the coins, and perhaps the others' types. */
  world(seed: number, position: number, everyCoin: boolean): World {
    if (this.#ownType) return sampledWorld(this.#bench.market, seed, position, everyCoin);
    return { profile: this.#types, weight: 1, coins: mix(seed, position) };
  }

  /** For `interim-ir` the deviation is to stay at home with her endowment. */
  gain(worlds: readonly World[], moves = this.evidence.moves): number {
    const contest = this.contest(worlds);
    const { type, player } = contest.usual;
    return (moves ? contest.utility(moves) : type.value(player.agent.items)) - contest.reference();
  }

  /** Adds the gains on more draws of a seed, each played both ways. */
  measure(seed: number, count: number, everyCoin: boolean, gains: Moments = noMoments()): Moments {
    while (gains.count < count) record(gains, this.gain([this.world(seed, gains.count, everyCoin)]));
    return gains;
  }
}

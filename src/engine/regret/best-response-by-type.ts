import { effortSpent } from "../../common/effort.ts";
import type { Valuation } from "../../market/valuation.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import { type Moments, noMoments, record } from "../../numerics/statistics/moments.ts";
import type { CoinMethod } from "../../play/coins.ts";
import type { Claim } from "../../play/mechanism.ts";
import { stratifiedWorld, type World } from "../../play/worlds.ts";
import type { Anchor, Move } from "../../results/evidence.ts";
import type { SearchSettings } from "../../search/depth.ts";
import { TRUTH } from "../../search/script.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { EvidenceEvaluator } from "./evidence-evaluator.ts";
import { race } from "./race.ts";
/** One own type, examined on markets that took no part in choosing her move. */
export interface Examined extends Anchor {
  agent: number;
  type: Valuation;
  gains: Moments;
}

const WORLDS = { fewest: 32, most: 2048 };
/** Markets to choose among her options on, and to measure the choice on, for each that is searched. */
const HELD_OUT = 4;

/** Finds a deviation for one own type after another, on as many markets as the effort for each allows. */
export class BestResponseByType {
  private readonly simulator: Simulator;
  private readonly claim: Claim;
  private readonly coins: CoinMethod;
  private readonly seed: number;
  /** The queries put to any type so far, as `QUERY_BITS`. */
  asked = 0;
  /** Whether it has had any deviation to try. */
  tried: boolean;
  /** Set where the hints already hold her best report, so that a search could add nothing. */
  trustsHints = false;
  private readonly search: SearchSettings | undefined;
  private readonly practice: World[] = [];
  private readonly heldOut: World[] = [];
  /** What the last type took for each market. The next is sized from it. */
  private costPerWorld = Infinity;
  private count = 0;

  constructor(simulator: Simulator, claim: Claim, coins: CoinMethod, seed: number) {
    this.simulator = simulator;
    this.claim = claim;
    this.coins = coins;
    this.seed = seed;
    this.search = simulator.search("quick", randomStream(seed));
    this.tried = this.search !== undefined || !simulator.property(claim).deviators;
  }

  evaluator(agent: number, type: Valuation, move?: Move): EvidenceEvaluator {
    const { claim, simulator } = this;
    const moves = move && simulator.property(claim).deviators && [move];
    return new EvidenceEvaluator(simulator, { claim, team: { agent }, types: [type], moves });
  }

  examine(agent: number, type: Valuation, hints: readonly Move[], effort: number): Examined {
    const affordable = 2 ** Math.floor(Math.log2(effort / this.costPerWorld));
    const size = Math.min(WORLDS.most, Math.max(WORLDS.fewest, affordable));
    const [practice, heldOut] = [
      this.worlds(this.practice, 1, size),
      this.worlds(this.heldOut, 2, HELD_OUT * size),
    ];
    const start = effortSpent();
    const move = this.choose(this.evaluator(agent, type), hints, practice, heldOut);
    const gains = move
      ? this.evaluator(agent, type, move).measure(mix(this.seed, -++this.count), HELD_OUT * size, this.coins)
      : noMoments();
    this.costPerWorld = (effortSpent() - start) / size;
    return gains.sum === -Infinity ? { agent, type, gains: noMoments() } : { agent, type, move, gains };
  }

  /** Where her type says something of the rest: on given worlds, in which her type is near this one. */
  examineAmong(agent: number, type: Valuation, near: readonly World[]): Examined {
    const [practice, heldOut] = [near.filter((_, at) => at % 4 === 0), near.filter((_, at) => at % 4 > 0)];
    const move = this.choose(this.evaluator(agent, type), [], practice, heldOut);
    const gains = noMoments();
    if (move) record(gains, this.evaluator(agent, type, move).gain(heldOut));
    return { agent, type, move, gains };
  }

  private worlds(drawn: World[], key: number, count: number): World[] {
    const { market } = this.simulator;
    while (drawn.length < count)
      drawn.push(stratifiedWorld(market, mix(this.seed, key), drawn.length, this.coins));
    return drawn.slice(0, count);
  }

  /** Undefined where her usual play looks best. */
  private choose(
    evaluator: EvidenceEvaluator,
    hints: readonly Move[],
    practice: World[],
    heldOut: World[],
  ): Move | undefined {
    const { prepared } = this.simulator;
    if (!this.simulator.property(this.claim).deviators)
      return evaluator.gain(heldOut) > prepared.allowance.least ? TRUTH : undefined;
    const calculator = evaluator.calculator(practice);
    const reference = calculator.reference();
    const { asked } = calculator.usual.player;
    this.asked |= asked;
    this.tried ||= prepared.namedDeviations(evaluator.team.agent).some(({ queries }) => queries & asked);
    const { options } = calculator.best(this.trustsHints ? undefined : this.search, { reference, hints });
    const best = race([...options.flat(), ...hints], heldOut.length, (moves, from, to) => {
      const round = evaluator.calculator(heldOut.slice(from, to));
      const usual = round.reference();
      return moves.map((move) => (to - from) * (round.utility([move]) - usual));
    });
    return best && best.gain > prepared.allowance.least ? best.winner : undefined;
  }
}

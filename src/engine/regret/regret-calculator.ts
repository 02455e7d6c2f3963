import { firstItems } from "../../market/bundle.ts";
import type { Valuation } from "../../market/valuation.ts";
import { QUERY_BITS } from "../../play/query.ts";
import { wasStopped } from "../../play/run-counter.ts";
import type { Deviation } from "../../play/strategy.ts";
import type { World } from "../../play/worlds.ts";
import type { Coalition, Move } from "../../results/evidence.ts";
import { type Batch, batchOf, scoreSoon } from "../../search/batch.ts";
import { type BestResponse, bestResponse } from "../../search/best-response.ts";
import { bestBid } from "../../search/bid-search.ts";
import { DecisionProblem, noScore, type Score } from "../../search/decision-problem.ts";
import { type Choice, utilityOn } from "../../search/decision-tree.ts";
import type { SearchSettings } from "../../search/depth.ts";
import type { OutcomeOfBid, PosedBids } from "../../search/posed-bids.ts";
import { widened } from "../../search/report-space.ts";
import { type Found, type Script, ScriptedPlay, TRUTH } from "../../search/script.ts";
import { finish, type Steps } from "../../search/steps.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { problemsOfPair, rivalsOf } from "./teams.ts";

export interface Finding {
  /** Over her usual play, and never negative: that is always a candidate. */
  gain: number;
  moves: Move[];
  /** The gain, if a claim does not count it. One that may be rounding is here alone, and `gain` is 0. */
  forgiven: number;
  /** Whether nothing at all could gain more. */
  complete: boolean;
  /** `moves`, and plainer ones that gained too. On sampled worlds the best may only have fitted them best. */
  options: Move[][];
}

export interface Guidance {
  /** The utility of usual play. A caller who has it must have set `player.asked` too. */
  reference?: number;
  /** Of truthful play, where `PosedBids` may score her lies. */
  outcome?: OutcomeOfBid & { tossesNoCoin: boolean };
  /** Ways of playing that have gained elsewhere. The search also starts from the best of them. */
  hints?: readonly Move[];
}

/** A coalition's usual play against its deviations, in some worlds. */
export class RegretCalculator {
  private readonly simulator: Simulator;
  /** Without deviating. For a second name or a shill, this is the market without it. */
  readonly usual: DecisionProblem;
  /** Each member's choice, the other's being held fixed. A partner comes last. */
  readonly sides: DecisionProblem[];
  readonly team: Coalition;
  /** From `best` until the next: what each of her named deviations brings, by its position among them, if it applies. */
  named: (Score | undefined)[] = NO_SCORES;

  constructor(simulator: Simulator, team: Coalition, worlds: readonly World[], type?: Valuation) {
    this.simulator = simulator;
    this.team = team;
    if (team.partner === undefined) {
      const given = type || team.rivals ? { type, rivals: rivalsOf(simulator, team.rivals) } : undefined;
      this.usual = new DecisionProblem(simulator.game, team.agent, worlds, simulator.limits, given);
      this.sides = [this.usual];
    } else {
      ({ usual: this.usual, sides: this.sides } = problemsOfPair(simulator, team, worlds));
    }
  }

  /** The utility of usual play. It leaves in `player.asked` the queries that she meets. */
  reference(): number {
    const { player } = this.usual;
    player.clearAsked();
    return this.usual.expect(player.deviation);
  }

  utility(moves: readonly Move[]): number {
    const side = this.sides[0];
    if (moves.length === 1) return side.expect(this.simulator.deviationFor(side.agent, moves[0]));
    return this.playing(moves, () => side.expect(side.player.deviation));
  }

  /** Does some work while the coalition plays these moves. */
  playing<Result>(moves: readonly Move[], work: () => Result, member = 0): Result {
    if (member === moves.length) return work();
    const side = this.sides[member];
    return side.playing(this.simulator.deviationFor(side.agent, moves[member]), () =>
      this.playing(moves, work, member + 1),
    );
  }

  /** The same as `reference`, as a search that may wait. */
  *seekReference(): Steps<number> {
    const { usual } = this;
    const score = noScore();
    usual.player.clearAsked();
    const batch = scoreSoon(usual, usual.player.deviation, score);
    if (batch) yield batch;
    return score.utility;
  }

  best(search: SearchSettings | undefined, guidance?: Guidance): Finding {
    if (search || this.team.partner !== undefined || this.usual.game.batching)
      return finish(this.seekBest(search, guidance));
    // There is nothing to wait for, and generators would cost as much as the few runs.
    const reference = guidance?.reference ?? this.reference();
    return reference === -Infinity ? noFinding(false) : this.bestWithoutSearch(reference);
  }

  /** For one agent, whose runs are not batched. Those of her named deviations that are `posed` are scored already. */
  bestWithoutSearch(reference: number, posed?: PosedBids): Finding {
    this.usual.highest = -Infinity;
    this.askNamed(posed ? QUERY_BITS.bid : this.usual.player.asked, undefined, posed);
    return this.judged(this.bestNamed(reference), reference);
  }

  *seekBest(
    search: SearchSettings | undefined,
    { reference: known, outcome, hints = [] }: Guidance = {},
  ): Steps<Finding> {
    const reference = known ?? (yield* this.seekReference());
    if (reference === -Infinity) return noFinding(false);
    for (const side of this.sides) side.highest = -Infinity;
    if (this.team.partner !== undefined) return this.judged(this.bestTogether(search, reference), reference);
    const { simulator, usual } = this;
    const { asked } = usual.player;
    const response =
      search &&
      (yield* outcome?.tossesNoCoin && hints.length === 0
        ? bestBid(usual, simulator.posedBids, reference, search)
        : this.respond(search, reference, hints));
    usual.menu = undefined;
    const posed =
      outcome && !response?.tree
        ? simulator.posedBids.score(
            usual.worlds[0].profile,
            usual.agent,
            simulator.namedDeviations(usual.agent),
            outcome,
          )
        : undefined;
    const batch = this.askNamed(asked, response?.tree, posed);
    if (batch) yield batch;
    const named = this.bestNamed(reference);
    return this.judged(response ? this.better(named, response, reference) : named, reference);
  }

  /** Says how much of a gain is forgiven. */
  private judged(finding: Finding, reference: number): Finding {
    if (finding.gain > 0 && !this.isRounding(finding.gain, finding.moves)) {
      if (!this.counts(finding.gain)) finding.forgiven = finding.gain;
      return finding;
    }
    const none = finding.moves.length > 0 ? noFinding(finding.complete) : finding;
    const most = Math.max(this.sides[0].highest, this.sides[this.sides.length - 1].highest) - reference;
    if (most > 0 && most > this.simulator.prepared.allowance.noise(this.rounding())) none.forgiven = most;
    return none;
  }

  /** A gain this small may be rounding, among the types at hand. */
  rounding(): number {
    const { allowance } = this.simulator.prepared;
    return allowance.even ? allowance.least : this.usual.meanOver((profile) => allowance.roundingAt(profile));
  }

  /** Whether a gain breaks a claim. */
  counts(gain: number, moves?: readonly Move[]): boolean {
    return !this.isRounding(gain - this.simulator.prepared.allowance.given, moves);
  }

  /** A wild overbid, hers or a rival's, brings rounding of its own. */
  private isRounding(gain: number, moves?: readonly Move[]): boolean {
    const { prepared, market } = this.simulator;
    if (gain <= this.rounding()) return true;
    if (!moves || gain > prepared.allowance.digitsLostTo(WILDEST * market.scale)) return false;
    const { game } = this.sides[0];
    game.takeLargestLie();
    this.utility(moves);
    return gain <= prepared.allowance.digitsLostTo(game.takeLargestLie());
  }

  /** Of some moves, those that do best here, and what they gain. */
  bestOf(options: readonly Move[][]): { moves: Move[]; gain: number } {
    const { tolerance, player } = this.usual;
    const [side] = this.sides;
    batchOf(side)?.prefetch(() => {
      this.usual.forEachRun(player.deviation, () => {});
      for (const moves of options)
        this.playing(moves, () => side.forEachRun(side.player.deviation, () => {}));
    });
    const reference = this.reference();
    return options
      .map((moves) => ({ moves, gain: this.utility(moves) - reference }))
      .reduce((best, other) => (other.gain > best.gain + tolerance ? other : best));
  }

  private *respond(search: SearchSettings, reference: number, hints: readonly Move[]): Steps<BestResponse> {
    const { usual } = this;
    const truthful = usual.player.deviation ? usual.expect(undefined) : reference;
    const response = yield* bestResponse(usual, { script: TRUTH, utility: truthful }, search);
    if (response.complete || hints.length === 0) return response;
    const scripts = hints.filter((hint): hint is Script => !("strategy" in hint));
    const hinted = scripts.map((script) => ({ script, ...noScore() }));
    const [batch] = hinted.map((found) => scoreSoon(usual, new ScriptedPlay(found.script), found));
    if (batch) yield batch;
    let start: Found = response;
    for (const found of hinted) if (found.utility > start.utility + usual.tolerance) start = found;
    return start === response ? response : yield* bestResponse(usual, start, search);
  }

  /** Scores the named deviations that suit the queries `asked`: at once, or else when the batch is flushed. */
  private askNamed(asked: number, tree: Choice | undefined, posed?: PosedBids): Batch | undefined {
    const { usual } = this;
    const deviations = this.simulator.namedDeviations(usual.agent);
    const batch = batchOf(usual);
    this.named = new Array(deviations.length);
    // With a batch, other searches are scored before these are read.
    const spare = batch ? [] : SPARE_SCORES;
    while (spare.length < deviations.length) spare.push(noScore());
    for (let at = 0; at < deviations.length; at++)
      this.named[at] = deviations[at].queries & asked && !posed?.has(at) ? spare[at] : undefined;
    if (tree || batch) {
      for (const [at, score] of this.named.entries())
        if (score) this.ask(deviations[at].deviation, tree, score);
    } else if (!posed?.complete) usual.scoreEach(deviations, this.named);
    if (posed) this.takeScores(posed, spare);
    return batch;
  }

  private takeScores(posed: PosedBids, spare: readonly Score[]): void {
    const { usual } = this;
    for (let at = 0; at < posed.count; at++) {
      if (!posed.has(at)) continue;
      const score = spare[at];
      score.utility = posed.utilities[at];
      score.departed = posed.departed(at);
      usual.departed ||= score.departed;
      this.named[at] = score;
    }
    usual.highest = Math.max(usual.highest, posed.highest);
  }

  private ask(deviation: Deviation, tree: Choice | undefined, score: Score): void {
    const { usual } = this;
    usual.player.departed = false;
    const utility = tree && this.lookUp(tree, deviation);
    if (utility === undefined) scoreSoon(usual, deviation, score);
    else {
      score.utility = utility;
      score.departed = utility > -Infinity && usual.player.departed;
      usual.departed ||= score.departed;
    }
  }

  private bestNamed(reference: number): Finding {
    const { named, usual } = this;
    const best = noFinding(false);
    for (let position = 0; position < named.length; position++) {
      const score = named[position];
      if (!score) continue;
      const gain = score.utility - reference;
      if (gain <= best.gain + usual.tolerance) continue;
      const { strategy, label } = this.simulator.namedDeviations(usual.agent)[position];
      best.gain = gain;
      best.moves = [{ strategy, label }];
    }
    if (best.gain > 0 && this.isRounding(best.gain, best.moves)) best.gain = 0;
    if (best.gain > 0) best.options = [best.moves];
    return best;
  }

  /** On a tie the named deviation stands, since it is the easier to explain. */
  private better(
    named: Finding,
    { script, general, utility, complete }: BestResponse,
    reference: number,
  ): Finding {
    const gain = utility - reference;
    named.complete = complete;
    if (gain <= named.gain + this.usual.tolerance) return named;
    if (named.gain > 0 && this.isRounding(gain, [script])) return named;
    const options = [
      ...named.options,
      ...(general === script || general === TRUTH ? [] : [[general]]),
      [script],
    ];
    return { gain, moves: [script], forgiven: 0, complete, options };
  }

  /** The search has already played most of the answers that a named deviation gives. */
  private lookUp(tree: Choice, deviation: Deviation): number | undefined {
    const { usual } = this;
    return usual.playing(deviation, () => {
      try {
        return utilityOn(tree, usual.player);
      } catch (error) {
        if (wasStopped(error)) throw usual.game.blame(error);
        // A real run meets the same failure, and names the market.
        return undefined;
      }
    });
  }

  /** From each of several openings for the partner, the members answer each other in turn. */
  private bestTogether(search: SearchSettings | undefined, reference: number): Finding {
    let best = noFinding(false);
    if (!search) return best;
    const { sides } = this;
    const movers = [...sides.keys()];
    if (this.team.partner === "shill" && sides.length > 1) {
      // A lie that pays without the shill is no fault of shills.
      const alone = finish(bestResponse(this.usual, { script: TRUTH, utility: reference }, search));
      movers.reverse().length = this.isRounding(alone.utility - reference) ? 2 : 1;
    }
    for (const side of sides) side.player.clearAsked();
    sides[0].expect(undefined);
    for (const opening of this.openings()) {
      const scripts = sides.map(() => TRUTH).with(-1, opening);
      let utility = this.utility(scripts);
      for (const member of movers) {
        const start = { script: scripts[member], utility };
        ({ script: scripts[member], utility } = this.playing(scripts, () =>
          finish(bestResponse(sides[member], start, search)),
        ));
      }
      const gain = utility - reference;
      if (gain > best.gain + this.usual.tolerance)
        best = { gain, moves: scripts, forgiven: 0, complete: false, options: [scripts] };
    }
    return best;
  }

  /** Some gains need both to move at once: the partner may also drop out, overbid, or want one thing only. */
  private openings(): Script[] {
    const { type, player } = this.sides[this.sides.length - 1];
    const high = 2 * this.simulator.market.scale;
    const openings = [TRUTH];
    if (player.asked & QUERY_BITS.bid) openings.push({ bid: 0 }, { bid: high });
    if (player.asked & QUERY_BITS.report) {
      const { kind, bundles, numbers } = widened(type, player.agent);
      const wanted = [-1, ...firstItems(Math.min(numbers.length, MOST_OPENINGS))];
      for (const one of wanted)
        openings.push({
          report: { kind, bundles, numbers: numbers.map((_, at) => (at === one ? high : 0)) },
        });
    }
    return openings;
  }
}

/** Shared, and never added to. */
const [NO_MOVES, NO_OPTIONS, NO_SCORES]: [Move[], Move[][], Score[]] = [[], [], []];
const SPARE_SCORES: Score[] = [];
const MOST_OPENINGS = 6;
/** No bid that is tried passes this many times the largest value. */
const WILDEST = 1e4;

export function noFinding(complete: boolean): Finding {
  return { gain: 0, moves: NO_MOVES, forgiven: 0, complete, options: NO_OPTIONS };
}

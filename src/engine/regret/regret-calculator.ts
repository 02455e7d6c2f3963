import { firstItems } from "../../market/bundle.ts";
import type { Valuation } from "../../market/valuation.ts";
import { QUERY_BITS } from "../../play/query.ts";
import type { Deviation } from "../../play/strategy.ts";
import type { World } from "../../play/worlds.ts";
import type { Coalition, Move } from "../../results/evidence.ts";
import { bestResponse } from "../../search/best-response.ts";
import { DecisionProblem } from "../../search/decision-problem.ts";
import { type Choice, utilityOn } from "../../search/decision-tree.ts";
import { widened } from "../../search/report-space.ts";
import type { SearchSettings } from "../../search/reports.ts";
import { type Script, ScriptedPlay, TRUTH } from "../../search/script.ts";
import type { Simulator } from "../simulation/simulator.ts";

export interface Finding {
  /** Over her usual play, and never negative: that is always a candidate. */
  gain: number;
  moves: Move[];
  /** Whether nothing at all could gain more. */
  complete: boolean;
}

/** Told what each of her named deviations gains, by its position in her repertoire, if it changed an answer. */
export interface Scorer {
  score(position: number, gain: number): void;
}

/** A coalition's usual play against its deviations, in some worlds. */
export class RegretCalculator {
  private readonly simulator: Simulator;
  /** Without deviating. For an alias this is the market without it. */
  readonly usual: DecisionProblem;
  /** Each member's choice, the other's being held fixed. */
  readonly sides: DecisionProblem[];

  constructor(
    simulator: Simulator,
    { agent, partner }: Coalition,
    worlds: readonly World[],
    type?: Valuation,
  ) {
    this.simulator = simulator;
    const { limits } = simulator;
    if (partner === undefined) {
      this.usual = new DecisionProblem(simulator.game, agent, worlds, limits, type);
      this.sides = [this.usual];
      return;
    }
    const alias = partner === "alias";
    const second = alias ? simulator.market.agents.length : partner;
    const game = alias ? simulator.aliasGame(agent) : simulator.game;
    const joined = alias
      ? worlds.map((world) => ({ ...world, profile: [...world.profile, world.profile[agent]] }))
      : worlds;
    this.sides = [
      new DecisionProblem(game, agent, joined, limits, undefined, { agent: second, alias }),
      new DecisionProblem(game, second, joined, limits, undefined, { agent, alias }),
    ];
    this.usual = alias ? new DecisionProblem(simulator.game, agent, worlds, limits) : this.sides[0];
  }

  /** The utility of usual play. It leaves in `player.asked` the queries that she meets. */
  reference(): number {
    const { player } = this.usual;
    player.clearAsked();
    return this.usual.expect(player.deviation);
  }

  utility(moves: readonly Move[]): number {
    return this.playing(moves, () => this.sides[0].expect(this.sides[0].player.deviation));
  }

  /** Does some work while the coalition plays these moves. */
  playing<Result>(moves: readonly Move[], work: () => Result, member = 0): Result {
    if (member === moves.length) return work();
    const side = this.sides[member];
    return side.playing(this.simulator.deviationFor(side.agent, moves[member]), () =>
      this.playing(moves, work, member + 1),
    );
  }

  /** The best deviation found. A caller who has `reference` must have set `player.asked` too. */
  best(search: SearchSettings | undefined, reference = this.reference(), scorer?: Scorer): Finding {
    const finding =
      this.sides.length > 1
        ? this.bestTogether(search, reference)
        : this.bestAlone(search, reference, scorer);
    const real =
      finding.gain > 0 && finding.gain > this.simulator.prepared.negligibleAt(this.usual.worlds[0].profile);
    return real ? finding : { gain: 0, moves: [], complete: finding.complete };
  }

  private bestAlone(search: SearchSettings | undefined, reference: number, scorer?: Scorer): Finding {
    const { usual } = this;
    const { player } = usual;
    const { tolerance } = this.simulator.market;
    const asked = player.asked;
    const truthful = search && player.deviation ? usual.expect(undefined) : reference;
    const response = search && bestResponse(usual, { script: TRUTH, utility: truthful }, search);

    const best: Finding = { gain: 0, moves: [], complete: response?.complete ?? false };
    const namedDeviations = this.simulator.prepared.namedDeviations(usual.agent);
    let everDeparted = false;
    for (let position = 0; position < namedDeviations.length; position++) {
      const { strategy, label, deviation, queries } = namedDeviations[position];
      if ((queries & asked) === 0) continue;
      player.departed = false;
      const gain =
        ((response?.tree && this.lookUp(response.tree, deviation)) ?? usual.expect(deviation)) - reference;
      if (player.departed) scorer?.score(position, gain);
      everDeparted ||= player.departed;
      if (gain > best.gain + tolerance) {
        best.gain = gain;
        best.moves = [{ strategy, label }];
      }
    }
    player.departed = everDeparted;
    // On a tie the named deviation stands, since it is the easier to explain.
    if (!response || response.utility - reference <= best.gain + tolerance) return best;
    return { ...best, gain: response.utility - reference, moves: [response.script] };
  }

  /** The search has already played most of the answers that a named deviation gives. */
  private lookUp(tree: Choice, deviation: Deviation): number | undefined {
    const { usual } = this;
    return usual.playing(deviation, () => {
      try {
        return utilityOn(tree, usual.player);
      } catch {
        // A real run meets the same failure, and names the market.
        return undefined;
      }
    });
  }

  /** From each of several openings for the partner, the two answer each other in turn. */
  private bestTogether(search: SearchSettings | undefined, reference: number): Finding {
    let best: Finding = { gain: 0, moves: [], complete: false };
    if (!search) return best;
    for (const side of this.sides) side.player.clearAsked();
    this.sides[0].expect(undefined);
    for (const opening of this.openings()) {
      const scripts = [TRUTH, opening];
      let utility = this.utility(scripts);
      for (const [member, side] of this.sides.entries()) {
        const start = { script: scripts[member], utility };
        const response = this.sides[1 - member].playing(new ScriptedPlay(scripts[1 - member]), () =>
          bestResponse(side, start, search),
        );
        scripts[member] = response.script;
        utility = response.utility;
      }
      const gain = utility - reference;
      if (gain > best.gain + this.simulator.market.tolerance)
        best = { gain, moves: scripts, complete: false };
    }
    return best;
  }

  /** Some gains need both to move at once: the partner may also drop out, overbid, or want one thing only. */
  private openings(): Script[] {
    const { type, player } = this.sides[1];
    const high = 2 * this.simulator.market.scale;
    const openings = [TRUTH];
    if (player.asked & QUERY_BITS.bid) openings.push({ bid: 0 }, { bid: high });
    if (player.asked & QUERY_BITS.report) {
      const { kind, bundles, numbers } = widened(type, player.agent.scope);
      const wanted = [-1, ...firstItems(Math.min(numbers.length, MOST_OPENINGS))];
      for (const one of wanted)
        openings.push({
          report: { kind, bundles, numbers: numbers.map((_, at) => (at === one ? high : 0)) },
        });
    }
    return openings;
  }
}

const MOST_OPENINGS = 6;

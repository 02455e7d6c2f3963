import { wantsAnyItem } from "../../market/valuation.ts";
import { mix, type Random, randomStream } from "../../numerics/random.ts";
import { QUERY_BITS } from "../../play/query.ts";
import { sampledWorlds, type World } from "../../play/worlds.ts";
import type { Move } from "../../results/evidence.ts";
import { bestResponse } from "../../search/best-response.ts";
import { BidMenu, MENU_SIZE } from "../../search/bid-menu.ts";
import type { SearchSettings } from "../../search/reports.ts";
import { TRUTH } from "../../search/script.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { EvidenceEvaluator } from "./evidence-evaluator.ts";

export interface Training {
  seed: number;
  /** Runs for choosing each type's deviation. */
  runs: number;
  /** Runs for the menu that all types share, where she reports a single number. */
  menuRuns: number;
}

/** The worlds to train on hold about this many types in all, and more if one type's training needs it. */
const TYPES_HELD = 8192;

/** Picks a deviation for each own type, on worlds that are kept apart from those that will measure it. */
export class BestResponseByType {
  private readonly simulator: Simulator;
  private readonly training: Training;
  readonly #search: SearchSettings | undefined;
  /** Each type trains on a different stretch of these, so that one unlucky draw cannot mislead them all. */
  readonly #worlds: World[];
  readonly #random: Random;
  /** What the last search took for each world. The next is sized from it. */
  #runsPerWorld = 100;
  #menu: BidMenu | undefined;
  /** The queries put to any type so far, as `QUERY_BITS`. */
  asked = 0;
  /** Whether it has had any deviation to try. */
  tried: boolean;

  constructor(simulator: Simulator, training: Training) {
    this.simulator = simulator;
    this.training = training;
    const { seed, runs } = training;
    this.#random = randomStream(seed);
    this.#search = simulator.search("quick", this.#random);
    this.tried = this.#search !== undefined;
    const count = Math.max(2 * runs, Math.ceil(TYPES_HELD / simulator.market.agents.length));
    this.#worlds = sampledWorlds(simulator.market, mix(seed, 1), count);
  }

  /** Undefined where her usual play looks best. */
  choose(evaluator: EvidenceEvaluator): Move | undefined {
    const { runs } = this.training;
    const start = Math.floor(this.#random() * (this.#worlds.length - runs));
    // The search fits its worlds too well to be judged on them, so the race has its own.
    const track = this.#worlds.slice(start, start + runs / 4);
    const practice = this.#worlds.slice(start + runs / 4, start + runs);
    const scout = evaluator.calculator(track.slice(0, 16));
    scout.reference();
    const { player } = scout.usual;
    this.asked |= player.asked;
    if (this.asked === 0) return undefined;
    const { prepared } = this.simulator;
    const scalar = this.#search ? this.#scalarKind(player.agent.index) : undefined;
    // Any strategy comes down to one report, so the menu stands in for them all.
    if (scalar)
      return this.#race(evaluator, track, [this.#menuFor(evaluator, scalar).bestFor(scout.usual.type)]);
    const named = prepared
      .namedDeviations(player.agent.index)
      .filter(({ queries }) => queries & this.asked)
      .map(({ strategy, label }) => ({ strategy, label }));
    this.tried ||= named.length > 0;
    return this.#race(
      evaluator,
      track,
      this.#search ? [...named, this.#bestResponse(evaluator, practice, this.#search)] : named,
    );
  }

  #scalarKind(agent: number): "bid" | "report" | undefined {
    if (this.asked === QUERY_BITS.bid) return "bid";
    const { oneNumber, components } = this.simulator.market.agents[agent].prior;
    return this.asked === QUERY_BITS.report && oneNumber && wantsAnyItem(components[0])
      ? "report"
      : undefined;
  }

  #menuFor(evaluator: EvidenceEvaluator, kind: "bid" | "report"): BidMenu {
    if (!this.#menu) {
      const { seed, menuRuns } = this.training;
      const worlds = sampledWorlds(this.simulator.market, mix(seed, 3), Math.ceil(menuRuns / MENU_SIZE));
      this.#menu = new BidMenu(evaluator.calculator(worlds).usual, this.simulator.prices, kind);
    }
    return this.#menu;
  }

  #bestResponse(evaluator: EvidenceEvaluator, practice: World[], search: SearchSettings): Move {
    const worlds = practice.slice(0, Math.ceil(this.training.runs / this.#runsPerWorld));
    const { usual } = evaluator.calculator(worlds);
    const before = usual.game.runs;
    usual.player.clearAsked();
    const { script } = bestResponse(usual, { script: TRUTH, utility: usual.expect(undefined) }, search);
    this.#runsPerWorld = (usual.game.runs - before) / worlds.length;
    return script;
  }

  /**
   * Successive halving: each heat drops the worse half and gives those still in doubt twice the worlds. One
   * who has changed no answer goes first, or her 0 would beat a deviation whose gains are rare but large.
   */
  #race(evaluator: EvidenceEvaluator, track: World[], moves: Move[]): Move | undefined {
    let field = moves.map((move) => ({ move, total: 0, differs: false }));
    let used = 0;
    while (used < track.length && field.length > 0) {
      const size = field.length === 1 ? track.length : Math.ceil(track.length / (2 * field.length));
      const heat = track.slice(used, used + size);
      const calculator = evaluator.calculator(heat);
      const reference = calculator.reference();
      for (const entrant of field) {
        const gain = calculator.utility([entrant.move]) - reference;
        entrant.total += heat.length * gain;
        entrant.differs ||= gain !== 0;
      }
      used += heat.length;
      field.sort((a, b) => Number(b.differs) - Number(a.differs) || b.total - a.total);
      field = field.slice(0, Math.ceil(field.length / 2));
    }
    return field.length > 0 && field[0].total > used * this.simulator.prepared.negligible
      ? field[0].move
      : undefined;
  }
}

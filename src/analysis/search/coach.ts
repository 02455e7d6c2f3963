import { mix, type Random, randomStream } from "../../market/random.ts";
import { QUERY_BITS } from "../../play/query.ts";
import type { Bench } from "../bench.ts";
import { type Move, TRUTH } from "../evidence.ts";
import { sampledWorlds, type World } from "../worlds.ts";
import { bestResponse } from "./best-response.ts";
import { BidMenu, MENU_SIZE } from "./bid-menu.ts";
import type { Quest } from "./reports.ts";
import type { Trial } from "./trial.ts";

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
export class Coach {
  readonly #bench: Bench;
  readonly #training: Training;
  readonly #quest: Quest | undefined;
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

  constructor(bench: Bench, training: Training) {
    const { seed, runs } = training;
    this.#bench = bench;
    this.#training = training;
    this.#random = randomStream(seed);
    this.#quest = bench.quest("quick", this.#random);
    this.tried = this.#quest !== undefined;
    const count = Math.max(2 * runs, Math.ceil(TYPES_HELD / bench.market.agents.length));
    this.#worlds = sampledWorlds(bench.market, mix(seed, 1), count);
  }

  /** Undefined where her usual play looks best. */
  choose(trial: Trial): Move | undefined {
    const { runs } = this.#training;
    const start = Math.floor(this.#random() * (this.#worlds.length - runs));
    // The search fits its worlds too well to be judged on them, so the race has its own.
    const track = this.#worlds.slice(start, start + runs / 4);
    const practice = this.#worlds.slice(start + runs / 4, start + runs);
    const scout = trial.contest(track.slice(0, 16));
    scout.reference();
    const { player } = scout.usual;
    this.asked |= player.asked;
    if (this.asked === 0) return undefined;
    const { setup } = this.#bench;
    const scalar = this.#quest ? this.#scalarKind(player.agent.index) : undefined;
    // Any strategy comes down to one report, so the menu stands in for them all.
    if (scalar) return this.#race(trial, track, [this.#menuFor(trial, scalar).bestFor(scout.usual.type)]);
    const named = setup
      .repertoire(player.agent.index)
      .filter(({ queries }) => queries & this.asked)
      .map(({ strategy, label }) => ({ strategy, label }));
    this.tried ||= named.length > 0;
    return this.#race(
      trial,
      track,
      this.#quest ? [...named, this.#search(trial, practice, this.#quest)] : named,
    );
  }

  #scalarKind(agent: number): "bid" | "report" | undefined {
    if (this.asked === QUERY_BITS.bid) return "bid";
    const [first, ...rest] = this.#bench.market.agents[agent].prior.components;
    const oneNumber = first.kind === "value" && rest.every(({ kind }) => kind === "value");
    return this.asked === QUERY_BITS.report && oneNumber && first.bundles.length === 0 ? "report" : undefined;
  }

  #menuFor(trial: Trial, kind: "bid" | "report"): BidMenu {
    if (!this.#menu) {
      const { seed, menuRuns } = this.#training;
      const worlds = sampledWorlds(this.#bench.market, mix(seed, 3), Math.ceil(menuRuns / MENU_SIZE));
      this.#menu = new BidMenu(trial.contest(worlds).usual, this.#bench.prices, kind);
    }
    return this.#menu;
  }

  #search(trial: Trial, practice: World[], quest: Quest): Move {
    const worlds = practice.slice(0, Math.ceil(this.#training.runs / this.#runsPerWorld));
    const { usual } = trial.contest(worlds);
    const before = usual.table.runs;
    usual.player.clearAsked();
    const { script } = bestResponse(usual, { script: TRUTH, utility: usual.expect(undefined) }, quest);
    this.#runsPerWorld = (usual.table.runs - before) / worlds.length;
    return script;
  }

  /**
   * Successive halving: each heat drops the worse half and gives those still in doubt twice the worlds. One
   * who has changed no answer goes first, or her 0 would beat a deviation whose gains are rare but large.
   */
  #race(trial: Trial, track: World[], moves: Move[]): Move | undefined {
    let field = moves.map((move) => ({ move, total: 0, differs: false }));
    let used = 0;
    while (used < track.length && field.length > 0) {
      const size = field.length === 1 ? track.length : Math.ceil(track.length / (2 * field.length));
      const heat = track.slice(used, used + size);
      const contest = trial.contest(heat);
      const reference = contest.reference();
      for (const entrant of field) {
        const gain = contest.utility([entrant.move]) - reference;
        entrant.total += heat.length * gain;
        entrant.differs ||= gain !== 0;
      }
      used += heat.length;
      field.sort((a, b) => Number(b.differs) - Number(a.differs) || b.total - a.total);
      field = field.slice(0, Math.ceil(field.length / 2));
    }
    return field.length > 0 && field[0].total > used * this.#bench.setup.negligible
      ? field[0].move
      : undefined;
  }
}

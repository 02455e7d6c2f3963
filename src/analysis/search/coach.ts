import { mix, randomStream } from "../../market/random.ts";
import { QUERY_BITS, REPORT_BITS } from "../../play/query.ts";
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

/** Picks a deviation for each own type, on worlds that are kept apart from those that will measure it. */
export class Coach {
  readonly #bench: Bench;
  readonly #training: Training;
  readonly #quest: Quest | undefined;
  /** The search fits its worlds too well to be judged on them, so the race has its own. */
  readonly #searchWorlds: World[];
  readonly #raceWorlds: World[];
  #menu: BidMenu | undefined;
  /** The queries put to any type so far, as `QUERY_BITS`. */
  asked = 0;
  /** Whether it has had any deviation to try. */
  tried: boolean;

  constructor(bench: Bench, training: Training) {
    const { seed, runs } = training;
    this.#bench = bench;
    this.#training = training;
    this.#quest = bench.quest("quick", randomStream(seed));
    this.tried = this.#quest !== undefined;
    this.#searchWorlds = sampledWorlds(bench.market, mix(seed, 1), Math.ceil(runs / 60));
    this.#raceWorlds = sampledWorlds(bench.market, mix(seed, 2), Math.ceil(runs / 4));
  }

  /** Undefined where her usual play looks best. */
  choose(trial: Trial): Move | undefined {
    const scout = trial.contest(this.#raceWorlds.slice(0, 16));
    scout.reference();
    const { player } = scout.usual;
    this.asked |= player.asked;
    if (this.asked === 0) return undefined;
    const { setup } = this.#bench;
    const scalar = this.#quest ? this.#scalarKind(player.agent.index) : undefined;
    // Any strategy comes down to one report, so the menu stands in for them all.
    if (scalar) return this.#race(trial, [this.#menuFor(trial, scalar).bestFor(scout.usual.type)]);
    const named = setup
      .repertoire(player.agent.index)
      .filter(({ queries }) => queries & this.asked)
      .map(({ strategy, label }) => ({ strategy, label }));
    this.tried ||= named.length > 0;
    return this.#race(trial, this.#quest ? [...named, this.#search(trial, this.#quest)] : named);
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

  #search(trial: Trial, quest: Quest): Move {
    const share = this.asked & REPORT_BITS ? 0.5 : 1;
    const { usual } = trial.contest(
      this.#searchWorlds.slice(0, Math.ceil(share * this.#searchWorlds.length)),
    );
    usual.player.asked = 0;
    return bestResponse(usual, { script: TRUTH, utility: usual.expect(undefined) }, quest).script;
  }

  /** Successive halving: each heat drops the worse half and gives those still in doubt twice the worlds. */
  #race(trial: Trial, moves: Move[]): Move | undefined {
    const worlds = this.#raceWorlds;
    let field = moves.map((move) => ({ move, total: 0 }));
    let used = 0;
    while (field.length > 0 && used < worlds.length) {
      const size = field.length === 1 ? worlds.length - used : Math.ceil(worlds.length / (2 * field.length));
      const heat = worlds.slice(used, used + size);
      const contest = trial.contest(heat);
      const reference = contest.reference();
      for (const entrant of field)
        entrant.total += heat.length * (contest.utility([entrant.move]) - reference);
      used += heat.length;
      field = field.sort((a, b) => b.total - a.total).slice(0, Math.ceil(field.length / 2));
    }
    return field.length > 0 && field[0].total > used * this.#bench.setup.negligible
      ? field[0].move
      : undefined;
  }
}

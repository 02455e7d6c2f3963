// The lines along which a script can be changed: each number of each answer, and some numbers together.

import { type Bundle, firstItems } from "../market/bundle.ts";
import { scopeWorth } from "../market/market.ts";
import { Valuation } from "../market/valuation.ts";
import { shuffled } from "../numerics/random.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import { furtherUnits, withoutFurtherUnits } from "./further-units.ts";
import { type Margin, marginFor } from "./margins.ts";
import { groupsOfNumbers, largestOf, moved } from "./report-space.ts";
import { atTurn, copyOf, type Script, type Turns, withBid, withReport } from "./script.ts";

export interface Direction {
  /** Where a script lies on the line, from 0 up. */
  levelOf(script: Script): number;
  moved(script: Script, level: number): Script;
  /** Margins are not amounts that rivals' values compare with. */
  isMargin?: true;
}

/** Beyond this many queries of a kind, a search takes a random few of them singly. */
const MOST_TURNS = 8;

export function directionsFor(
  problem: DecisionProblem,
  script: Script,
  turns: Turns,
  truth: Valuation,
  search: SearchSettings,
): Direction[] {
  const { type, player, game } = problem;
  /** `undefined` stands for all her turns at once. */
  const eachOf = (count: number): (number | undefined)[] => {
    if (count <= 1) return count === 1 ? [undefined] : [];
    const all = firstItems(count);
    return [
      undefined,
      ...(count > MOST_TURNS ? [0, ...shuffled(all.slice(1), search.random).slice(1 - MOST_TURNS)] : all),
    ];
  };
  return [
    ...eachOf(turns.bids).map((turn) => bidDirection(scopeWorth(player.agent, type), turn)),
    ...eachOf(turns.reports).flatMap((turn) => [
      ...groupsOfNumbers(withoutFurtherUnits(reportOf(script, truth, turn), truth)).map((group) =>
        reportDirection(truth, turn, group),
      ),
      ...furtherUnits(truth, player.agent, search.random).map((units) =>
        furtherDirection(truth, turn, units),
      ),
    ]),
    ...eachOf(turns.selections.length).flatMap((turn) => {
      // A lone offer is named as her first, since a deviation may bring on a second.
      const named = turns.selections.length === 1 ? 0 : turn;
      const { options = [], items: item = false } = named === undefined ? {} : turns.selections[named];
      const singly =
        options.length > 1 ? shuffled(options, search.random).slice(0, search.depth.options) : [];
      const places = [{ turn: named }, ...singly.map((option) => ({ turn: named, option, item }))];
      return places.map((place) => marginDirection(game.market.scale, place));
    }),
  ];
}

function bidDirection(honest: number, turn: number | undefined): Direction {
  return {
    levelOf: ({ bid, bids }) => bids?.[turn ?? -1] ?? bid ?? honest,
    moved(script, bid) {
      if (turn === undefined) return withBid(script, bid);
      const copy = copyOf(script);
      copy.bids = atTurn(script.bids, turn, bid);
      return copy;
    },
  };
}

function reportOf({ report, reports }: Script, truth: Valuation, turn: number | undefined): Valuation {
  const given = reports?.[turn ?? -1] ?? report ?? truth;
  return given instanceof Valuation ? given : Valuation.from(given);
}

export function reportDirection(
  truth: Valuation,
  turn: number | undefined,
  group: readonly number[],
): Direction {
  // A restart may have given the report another shape.
  const within = (report: Valuation) => group.filter((position) => position < report.numbers.length);
  return {
    levelOf(script) {
      const report = reportOf(script, truth, turn);
      return largestOf(report, within(report));
    },
    moved(script, level) {
      const before = reportOf(script, truth, turn);
      return withReportAt(script, turn, moved(before, within(before), level));
    },
  };
}

/** One bid for each of some further units. */
function furtherDirection(truth: Valuation, turn: number | undefined, units: readonly Bundle[]): Direction {
  return {
    levelOf: (script) => reportOf(script, truth, turn).numbers[truth.numbers.length] ?? 0,
    moved(script, level) {
      const own = withoutFurtherUnits(reportOf(script, truth, turn), truth);
      if (level === 0 || own.kind !== truth.kind) return withReportAt(script, turn, own);
      const numbers = [...own.numbers, ...units.map(() => level)];
      return withReportAt(script, turn, new Valuation(own.kind, [...own.bundles, ...units], numbers));
    },
  };
}

function withReportAt(script: Script, turn: number | undefined, report: Valuation): Script {
  if (turn === undefined) return withReport(script, report);
  const copy = copyOf(script);
  copy.reports = atTurn(script.reports, turn, report);
  return copy;
}

/** The line search's grid, from 0 to 1.2 times the scale, then spans margins of up to the scale either way. */
const HONEST_LEVEL = 0.6;

function marginDirection(scale: number, place: Omit<Margin, "amount">): Direction {
  const { turn, option, item } = place;
  const honest = HONEST_LEVEL * scale;
  const levelOf = ({ margins = [] }: Script) => {
    const amount = marginFor(margins, turn, option);
    return amount === "accept"
      ? 0
      : amount === "refuse"
        ? 2 * scale
        : Math.max(0, honest + HONEST_LEVEL * amount);
  };
  return {
    isMargin: true,
    levelOf,
    moved(script, level) {
      if (level === levelOf(script)) return script;
      const amount = level === 0 ? "accept" : level >= 2 * scale ? "refuse" : (level - honest) / HONEST_LEVEL;
      const others =
        script.margins?.filter((margin) => margin.turn !== turn || margin.option !== option) ?? [];
      const copy = copyOf(script);
      copy.margins = [...others, { turn, option, item, amount }];
      return copy;
    },
  };
}

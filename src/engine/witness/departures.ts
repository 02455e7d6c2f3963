// Where, in one run, a deviation gives another answer than the truth.
import { type Bundle, sameBundle } from "../../market/bundle.ts";
import { legalAmount, withLegalAmounts } from "../../market/reports.ts";
import type { Valuation } from "../../market/valuation.ts";
import { kindOf } from "../../market/valuations/index.ts";
import { BID, type QueryKind, REPORT, type Selection, sameAnswer } from "../../play/query.ts";
import type { Deviation, View } from "../../play/strategy.ts";
import type { World } from "../../play/worlds.ts";
import type { DecisionProblem } from "../../search/decision-problem.ts";
import { InformationSet, snapshot } from "../../search/information-set.ts";
import { describeUnits } from "../../search/unit-wording.ts";

export type Departure =
  | { kind: "bid"; bid: number; turn: number }
  | { kind: "report"; report: Valuation; turn: number }
  | { kind: "selection"; key: number; query: Selection; truth: Bundle; answer: Bundle };

/** The same deviation, with the last word on each selection given to `review`. */
export function overseen(
  deviation: Deviation,
  review: (key: number, query: Selection, answer: Bundle) => Bundle,
): Deviation {
  const seen = new InformationSet();
  return {
    label: deviation.label,
    pose: deviation.pose?.bind(deviation),
    bid: deviation.bid?.bind(deviation),
    report: deviation.report?.bind(deviation),
    select: (honest, query, view) =>
      review(seen.asked(view.history, query), query, deviation.select?.(honest, query, view) ?? honest),
  };
}

/** Undefined unless her one lie, in the world shown, is a report of marginal values. */
export function describeReportOfUnits(
  problem: DecisionProblem,
  deviation: Deviation,
  shown: World,
): string | undefined {
  const { type, player, game } = problem;
  const [lie, ...others] = kindOf(type).perUnit ? departuresOf(problem, deviation, shown) : [];
  return lie?.kind === "report" && others.length === 0
    ? describeUnits(lie.report, type, player.agent, game)
    : undefined;
}

export function departuresOf(problem: DecisionProblem, deviation: Deviation, shown: World): Departure[] {
  const { game, player } = problem;
  const { reports } = game.market;
  const departures: Departure[] = [];
  const watched = overseen(deviation, (key, query, given) => {
    const truth = player.truthfulAnswer(query) as Bundle;
    const answer = given.slice().sort((a, b) => a - b);
    if (!sameBundle(answer, truth))
      departures.push({ kind: "selection", key, query: snapshot(query), truth, answer });
    return answer;
  });
  const turnOf = (kind: QueryKind, { history }: View) =>
    history.filter(({ query }) => query.kind === kind).length;
  watched.bid = (honest, view) => {
    const bid = legalAmount(reports, deviation.bid?.(honest, view) ?? honest);
    if (bid !== player.truthfulAnswer(BID)) departures.push({ kind: "bid", bid, turn: turnOf("bid", view) });
    return bid;
  };
  watched.report = (honest, view) => {
    const report = withLegalAmounts(reports, deviation.report?.(honest, view) ?? honest);
    if (!sameAnswer(report, player.truthfulAnswer(REPORT)))
      departures.push({ kind: "report", report, turn: turnOf("report", view) });
    return report;
  };
  problem.playing(watched, () => {
    problem.enter(shown);
    game.run(shown.coins, shown);
  });
  return departures;
}

// Her utility for the answers that she did not give: the curve on which truth and the deviation both lie.
import { compareBundles, sameBundle, subsets } from "../../market/bundle.ts";
import { legalAmount } from "../../market/reports.ts";
import { largestAmount } from "../../market/tolerance.ts";
import { sameShape, type Valuation } from "../../market/valuation.ts";
import { BID, isSelection, optionsOf } from "../../play/query.ts";
import type { Deviation } from "../../play/strategy.ts";
import { describeAnswer, describeQuery } from "../../play/transcript.ts";
import type { World } from "../../play/worlds.ts";
import type { Alternatives } from "../../results/witness.ts";
import type { DecisionProblem } from "../../search/decision-problem.ts";
import { nudge, rivalAmounts } from "../../search/landmarks.ts";
import { widened } from "../../search/report-space.ts";
import { atTurn, type Script, ScriptedPlay, TRUTH } from "../../search/script.ts";
import { type Departure, departuresOf, overseen } from "./departures.ts";

const POINTS = 48;
const MOST_OPTIONS = 4;

/** Varies the first untruthful answer that she gives in the world shown. */
export function alternativesFor(
  problem: DecisionProblem,
  deviation: Deviation,
  shown: World,
): Alternatives | undefined {
  const [departure] = departuresOf(problem, deviation, shown);
  const { type, player } = problem;
  if (!departure) return undefined;
  if (departure.kind === "selection") return answers(problem, deviation, departure);
  const truth = player.truthfulAnswer(BID) as number;
  const base = deviation instanceof ScriptedPlay ? deviation.script : TRUTH;
  if (base.rules?.some(({ query }) => !isSelection(query))) return undefined;
  const { turn } = departure;
  // Where she answers each query differently, the curve varies this one and keeps the rest.
  const withBid = (bid: number): Script =>
    base.bids ? { ...base, bids: atTurn(base.bids, turn, bid) } : { ...base, bid };
  const withReport = (report: Valuation): Script =>
    base.reports ? { ...base, reports: atTurn(base.reports, turn, report) } : { ...base, report };
  const lies = Object.values(base)
    .flat()
    .filter((part) => part !== undefined && part !== null);
  const rest = lies.length > 1 ? ", her other answers deviating" : "";
  if (departure.kind === "bid") return amounts(problem, truth, departure.bid, withBid, rest);
  const { report } = departure;
  if (report.numbers.length === 1 && type.numbers.length === 1)
    return amounts(problem, truth, report.numbers[0], (at) => withReport(report.with([at])), rest);
  const from = [type, widened(type, player.agent)].find((own) => sameShape(own, report));
  if (!from) return undefined;
  const points = Array.from({ length: POINTS + 1 }, (_, i) => {
    const at = (2 * i) / POINTS - 0.5;
    const blend = from.map((amount, position) => (1 - at) * amount + at * report.numbers[position]);
    return { at, utility: problem.expect(new ScriptedPlay(withReport(blend))) };
  });
  const axis = `report, from the truth (0) to the deviation (1)${rest}`;
  return { kind: "reports", axis, truth: 0, chosen: 1, points: points.filter(isLegal) };
}

function amounts(
  problem: DecisionProblem,
  truth: number,
  chosen: number,
  script: (at: number) => Script,
  rest: string,
): Alternatives {
  const { tolerance } = problem;
  const { market } = problem.game;
  const scale = tolerance < market.tolerance ? problem.meanOver(largestAmount) : market.scale;
  const top = Math.max(1.1 * scale, 1.1 * chosen, 1.1 * truth);
  const rivals = [...rivalAmounts(problem, [])];
  const beside = (at: number) => [at - nudge(at, tolerance), at + nudge(at, tolerance)];
  const edges = rivals.length <= 12 ? rivals.flatMap(beside) : [];
  const grid = Array.from({ length: POINTS + 1 }, (_, i) => (top * i) / POINTS);
  const points = [...new Set([...grid, ...edges, truth, chosen].map((at) => legalAmount(market.reports, at)))]
    .filter((at) => at >= 0 && at <= top)
    .sort((a, b) => a - b)
    .map((at) => ({ at, utility: problem.expect(new ScriptedPlay(script(at))) }))
    .filter(isLegal);
  return { kind: "reports", axis: `her report${rest}`, truth, chosen, points };
}

function answers(
  problem: DecisionProblem,
  deviation: Deviation,
  departure: Departure & { kind: "selection" },
): Alternatives {
  const { key, query, truth, answer } = departure;
  const { itemNames } = problem.game.market;
  const options = optionsOf(query);
  const tried = options.length <= MOST_OPTIONS ? subsets(options) : [[], truth, answer, options];
  const points = [...new Map(tried.map((bundle) => [bundle.join(), bundle])).values()]
    .sort(compareBundles)
    .map((bundle) => ({
      answer: describeAnswer(query, bundle, itemNames),
      utility: problem.expect(overseen(deviation, (at, _, usual) => (at === key ? bundle : usual))),
      truthful: sameBundle(bundle, truth),
      chosen: sameBundle(bundle, answer),
    }))
    .filter(isLegal);
  return { kind: "answers", question: describeQuery(query, itemNames), points };
}

function isLegal({ utility }: { utility: number }): boolean {
  return utility > -Infinity;
}

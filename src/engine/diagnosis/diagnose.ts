// Whose fault a profitable lie is. If her allocation is not weakly monotone in her report, no payments can make the
// truth best. Otherwise the payments are what to change.

import { effortSpent, SECOND } from "../../common/effort.ts";
import { formatNumber } from "../../common/wording.ts";
import { firstItems } from "../../market/bundle.ts";
import { endowmentWorth } from "../../market/market.ts";
import { describeValuation, writeValuation } from "../../market/notation.ts";
import { withLegalAmounts } from "../../market/reports.ts";
import { largestAmount } from "../../market/tolerance.ts";
import { sameShape, type Valuation } from "../../market/valuation.ts";
import { pickFrom, randomStream, seedFor } from "../../numerics/random.ts";
import { withLargest } from "../../play/bid-function.ts";
import { QUERY_BITS, REPORT, SELECTION_BITS } from "../../play/query.ts";
import { runsAreScarce } from "../../play/run-limit.ts";
import { describeBid } from "../../play/transcript.ts";
import type { Diagnosis } from "../../results/diagnosis.ts";
import type { Evidence } from "../../results/evidence.ts";
import { landmarksAround, rivalAmounts } from "../../search/landmarks.ts";
import { restart, widened, withTotal } from "../../search/report-space.ts";
import { EvidenceEvaluator } from "../regret/evidence-evaluator.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { departuresOf } from "../witness/departures.ts";
import { allocationCurve, type BidPoint, myersonPayments } from "./myerson.ts";
import { type Deal, ReportTrial } from "./report-trial.ts";

const REPORTS = { usual: 320, scarce: 4 };
const CHARTED = 160;
const BLENDS = 24;

/** Undefined unless she is asked only for bids or reports. */
export function diagnose(simulator: Simulator, { evidence }: { evidence: Evidence }): Diagnosis | undefined {
  const [move] = evidence.moves ?? [];
  if (!move) return undefined;
  simulator.follow(evidence.rarePaths);
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const trial = new ReportTrial(evaluator);
  const { problem, agent } = trial;
  const { type, player, worlds } = problem;
  player.clearAsked();
  const lies = departuresOf(problem, simulator.deviationFor(agent.index, move), worlds[0]);
  if (player.asked === 0 || player.asked & SELECTION_BITS) return undefined;

  const said = lies.map((lie) =>
    lie.kind === "report"
      ? lie.report
      : lie.kind === "bid"
        ? withTotal(type.numbers.some(Boolean) ? type : withLargest(type, 1), agent, lie.bid)
        : type,
  );
  const [lie = type] = said;
  const oneNumber = type.numbers.length === 1 && said.every((report) => sameShape(report, type));
  const found = (oneNumber ? alongBids : amongReports)(simulator, trial, evaluator.scale, lie);
  const where = evaluator.interim
    ? " These are averages over her rivals."
    : trial.estimated
      ? " These are estimates, since the coins are sampled."
      : "";
  return found && { ...found, summary: found.summary + where };
}

/** The pair that breaks monotonicity and is easiest to follow: the truth and the lie, or the truth and another, or any. */
function breakingPair(
  { prepared }: Simulator,
  trial: ReportTrial,
  deals: Deal[],
  truth: Deal,
  lie: Deal | undefined,
) {
  const { allowance } = prepared;
  const coarse = trial.problem.game.sawFractions ? 1e-6 : 0;
  const worstOf = (pairs: [Deal, Deal][]) => {
    let worst: [Deal, Deal] | undefined;
    let most = 0;
    for (const pair of pairs) {
      const breach = trial.breach(...pair);
      if (breach <= most) continue;
      const size = largestAmount(pair.map(({ report }) => report));
      if (breach > 2 * (allowance.given + allowance.roundingBeside(size) + coarse * size))
        [worst, most] = [pair, breach];
    }
    return worst && trial.breachIsSure(...worst) ? worst : undefined;
  };
  return (
    worstOf(lie ? [[truth, lie]] : []) ??
    worstOf(deals.map((other) => [truth, other])) ??
    worstOf(deals.flatMap((first, at) => deals.slice(0, at).map((second): [Deal, Deal] => [second, first])))
  );
}

function allocationAtFault(
  { prepared }: Simulator,
  trial: ReportTrial,
  pair: Deal[],
  sentence: string,
): Diagnosis {
  return {
    cause: "allocation",
    summary: `The allocation is at fault, and no payments can mend it. ${sentence}`,
    reports: pair.map((deal) => ({
      report: writeValuation(deal.report, prepared.spec.items),
      wins: trial.describe(deal),
    })),
  };
}

function alongBids(
  simulator: Simulator,
  trial: ReportTrial,
  scale: number,
  lie: Valuation,
): Diagnosis | undefined {
  const { problem, agent } = trial;
  const unit = withLargest(problem.type, 1);
  const [value, bid] = [problem.type.numbers[0], lie.numbers[0]];
  const owned = endowmentWorth(agent, unit);
  const points = allocationCurve(
    trial,
    unit,
    [value, bid],
    Math.max(2 * scale, value, bid),
    simulator.prices,
  );
  const [truth, chosen] = [value, bid].map((at) => points.find((point) => point.at === at));
  if (!truth) return undefined;
  const shown = thinned(points, [truth, chosen]);
  // Where she has one number, a fall shows between some neighbours.
  const falls = points.filter(
    (point, at) => point.wins > points[at + 1]?.wins || point.wins < points[at - 1]?.wins,
  );
  const deals = [...new Set([...shown, ...falls.slice(0, CHARTED)])].map(({ deal }) => deal);
  const pair = breakingPair(simulator, trial, deals, truth.deal, chosen?.deal)?.sort(
    (a, b) => a.report.numbers[0] - b.report.numbers[0],
  );
  const due = pair ? undefined : myersonPayments(points, owned);
  const tidy = (amount: number) => (Math.abs(amount) < 1e-9 * scale ? 0 : Number(amount.toPrecision(9)));
  const dueAt = (point: BidPoint) => due && tidy(due[points.indexOf(point)]);
  const noun = agent.role === "seller" ? "ask" : "bid";
  const breach = noun === "ask" ? "sells more" : "wins less";
  const show = (amount: number) => describeBid(amount, problem.tolerance);
  const marked = pair?.map(({ report }) => report.numbers[0]) ?? [];
  const curve = {
    axis: `her ${noun}`,
    wins: owned > 0 ? "chance or share that she keeps" : "chance or share that she wins",
    marks: [
      { at: value, label: "truth" },
      { at: bid, label: "deviation" },
      ...marked.filter((at) => at !== value && at !== bid).map((at) => ({ at, label: "compared" })),
    ],
    points: shown
      .filter(({ at }) => at <= 1.1 * Math.max(scale, value, bid, ...marked))
      .map((point) => ({ at: point.at, wins: point.wins, pays: point.deal.pays, should: dueAt(point) })),
  };
  if (pair) {
    const [low, high] = pair.map(
      (deal) =>
        `${noun === "ask" ? "asking" : "bidding"} ${show(deal.report.numbers[0])} she ends with ${trial.describe(deal)}`,
    );
    return {
      ...allocationAtFault(
        simulator,
        trial,
        pair,
        `By ${low}, but by ${high}: under a truthful rule, a higher ${noun} never ${breach}.`,
      ),
      curve,
    };
  }

  const negligible =
    simulator.prepared.allowance.given / 2 +
    (trial.estimated || problem.game.sawFractions ? 1e-5 : 2e-9) * scale;
  const sentence = (point: BidPoint | undefined, whose: string) => {
    const should = point && dueAt(point);
    if (should === undefined || !point) return undefined;
    const gap = Math.abs(should - point.deal.pays);
    if (gap <= negligible) return undefined;
    const digits = Math.max(4, Math.min(9, 2 + Math.ceil(Math.log10(Math.abs(should) / gap))));
    const sign = owned > 0 ? -1 : 1;
    const [actual, right] = [point.deal.pays, should].map((amount) =>
      formatNumber(sign * amount + 0, digits),
    );
    const verb = owned > 0 ? ["is paid", "be paid"] : ["pays", "pay"];
    const mean = point.deal.lottery.size > 1 ? " on average" : "";
    return `${whose} ${noun} of ${show(point.at)} ${verb[0]} ${actual}${mean}, and should ${verb[1]} ${right}.`;
  };
  const remedy =
    sentence(truth, "Her truthful") ??
    sentence(chosen, "A deviating")?.replace(/^/, "Her truthful payment is right. ");
  // Myerson's payments are fixed only up to a constant, which matters once the mechanism has one of its own.
  const outside = points[owned > 0 ? points.length - 1 : 0];
  const proviso =
    remedy && Math.abs(outside.deal.pays) > negligible
      ? ` That is if no money moves when she ${owned > 0 ? "asks too much to sell" : "bids 0"}. A fee or rebate that her ${noun} does not affect may be added.`
      : "";
  return {
    cause: "payment",
    summary:
      due && !remedy
        ? `The payment is at fault. The steady ${noun}s compared are charged rightly, but she gains by answering differently when she is asked again.`
        : `The payment is at fault: no higher ${noun} that was tried ${breach}. ${remedy ?? ""}${proviso}`.trim(),
    truthfulPayment: dueAt(truth),
    curve,
  };
}

/** Few enough to draw and to compare in pairs, with both sides of each jump. */
function thinned(points: BidPoint[], kept: (BidPoint | undefined)[]): BidPoint[] {
  const width = points[points.length - 1].at / CHARTED;
  const jump = Math.max(...points.map(({ wins }) => wins)) / 8;
  let last = -Infinity;
  return points.filter((point, at) => {
    const jumps = [points[at - 1], points[at + 1]].some(
      (other) => !other || Math.abs(other.wins - point.wins) > jump,
    );
    if (!jumps && !kept.includes(point) && point.at < last + width) return false;
    last = point.at;
    return true;
  });
}

function amongReports(
  simulator: Simulator,
  trial: ReportTrial,
  scale: number,
  lie: Valuation,
): Diagnosis | undefined {
  const { problem, agent } = trial;
  const { reports: legal, itemNames } = simulator.market;
  const { type, player } = problem;
  const random = randomStream(seedFor("diagnosis"));
  const [truth] = trial.dealsFor([player.truthfulAnswer(REPORT) as Valuation]);
  const [chosen] = trial.dealsFor([lie]);
  if (!truth) return undefined;
  const start = [type, widened(type, agent)].find((own) => sameShape(own, lie));
  const blend = (share: number) => (start ?? lie).map((own, at) => own + share * (lie.numbers[at] - own));
  const shares = start && !runsAreScarce() ? firstItems(BLENDS + 1).map((at) => (2 * at) / BLENDS - 0.5) : [];
  const line = shares.flatMap((at) =>
    trial.dealsFor([withLegalAmounts(legal, blend(at))]).map((deal) => ({ at, deal })),
  );
  const deals = [truth, ...(chosen ? [chosen] : []), ...line.map(({ deal }) => deal)];
  const wide = widened(type, agent);
  const marks = [
    0,
    ...landmarksAround(rivalAmounts(problem, simulator.prices), problem.tolerance, legal, false),
  ];
  // A bid says only what everything is worth, so her types differ by their size alone.
  const another = () => {
    if (!(player.asked & QUERY_BITS.report)) return withLargest(type, 2 * scale * random());
    if (random() < 0.3) return restart(wide, agent, scale, random);
    const from = random() < 0.4 ? wide : pickFrom(deals, random).report;
    const changed = Math.floor(random() * from.numbers.length);
    const level = pickFrom(
      [pickFrom(marks, random), 1.2 * scale * random(), 2 * from.numbers[changed] * random()],
      random,
    );
    return from.map((own, at) => (at === changed ? level : own));
  };
  const deadline = effortSpent() + SECOND / 2;
  const most = runsAreScarce() ? REPORTS.scarce : REPORTS.usual;
  while (trial.tried < most && effortSpent() < deadline)
    deals.push(
      ...trial.dealsFor(
        firstItems(Math.min(16, most)).map(() =>
          withLegalAmounts(
            legal,
            another().map((own) => Number(own.toPrecision(8))),
          ),
        ),
      ),
    );

  const pair = breakingPair(simulator, trial, deals, truth, chosen);
  const curve =
    line.length > 1
      ? {
          axis: "her report, from the truth (0) to the deviation (1)",
          wins: "true worth of what she ends with",
          marks: [
            { at: 0, label: "truth" },
            { at: 1, label: "deviation" },
          ],
          points: line.map(({ at, deal }) => ({ at, wins: trial.worth(type, deal), pays: deal.pays })),
        }
      : undefined;
  if (!pair)
    return {
      cause: "payment",
      summary: `The payments look at fault: no two of the ${deals.length} reports tried break weak monotonicity. With several numbers, that is no proof that other payments would mend the rule.`,
      curve,
    };
  const [first, second] = pair.map(
    (deal) => `${describeValuation(deal.report, itemNames)} she ends with ${trial.describe(deal)}`,
  );
  const sentence = `By reporting ${first}, and by reporting ${second}. Those two types would together gain ${formatNumber(trial.breach(...pair))} by swapping what they end with, so one of them lies at any prices.`;
  return { ...allocationAtFault(simulator, trial, pair, sentence), curve };
}

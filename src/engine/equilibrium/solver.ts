// Finds bid functions that are best responses to each other, knowing only outcomes. Each round measures what every
// class's bids bring against the others' curves, and lets the curves adapt for a while (`dynamics.ts`).
import { SECOND } from "../../common/effort.ts";
import { legalAmount } from "../../market/reports.ts";
import { sortedDistinct } from "../../numerics/series.ts";
import type { BidFunction } from "../../play/bid-function.ts";
import type { BidderClass } from "../../results/solution.ts";
import type { Analysis } from "../studies/analysis.ts";
import { bidsAround, evenValues, through } from "./curves.ts";
import { adapt, type Measured } from "./dynamics.ts";
import { CurveRegrets } from "./regrets.ts";
import type { Bidders } from "./responses.ts";

interface Round {
  cells: number;
  markets: number;
  time: number;
  step: number;
}

const rounds = (count: number, round: Round) => Array<Round>(count).fill(round);
/** Coarse curves come first. In some games only they are stable, so the best curves of any round are kept. */
const ROUNDS = [
  ...rounds(5, { cells: 4, markets: 1024, time: 1, step: 0.02 }),
  ...rounds(3, { cells: 8, markets: 1024, time: 1, step: 0.01 }),
  ...rounds(3, { cells: 16, markets: 2048, time: 1, step: 0.005 }),
  ...rounds(2, { cells: 16, markets: 16_384, time: 1.5, step: 0.005 }),
  ...rounds(1, { cells: 16, markets: 16_384, time: 0.7, step: 0.002 }),
];
const MARKETS_A_CELL = 16;
const CHECKED_ON = 8192;
/** The most that a type of a solution may gain, as a share of the largest value. */
export const SOLVED = 0.002;
/** Likewise, for a class to keep to the truth. */
const TRUTHFUL = 1e-5;
/** The cells that are halved in a round, of those whose types gain most. */
const SPLITS = 3;
/** The most effort for one class, in the largest round. */
const MOST_EFFORT = 8 * SECOND;

export interface Solved {
  classes: BidderClass[];
  /** The most that any type gains, in markets of the solver's own. */
  gain: number;
}

export async function solveEquilibrium(analysis: Analysis): Promise<Solved> {
  const { plan } = analysis;
  const { scale } = plan.pilot;
  const { reports } = plan.scenario;
  const coins = plan.averageCoins === "every" ? "every" : "plain";
  const [laws] = await analysis.run("bidderClasses", [{ coins }]);
  let last: Measured[] = [];
  let turn = 0;

  async function measure(
    curves: readonly BidFunction[],
    moving: readonly boolean[],
    markets: number,
    marketsACell = 0,
  ): Promise<Measured[]> {
    const classes = laws.map(({ agents }, at): Bidders => {
      const wins = last[at]?.bids.map((bid, i) => [bid, last[at].response.lines.slopes[i]] as const) ?? [
        [0, 0],
      ];
      const others = curves.flatMap((points, of) =>
        laws[of].atoms ? points.flatMap(([, bid]) => [bid, bid + 1e-5 * scale]) : [],
      );
      const bids = [
        ...bidsAround(curves[at], wins, scale, reports),
        ...[...others].map((bid) => legalAmount(reports, bid)),
      ];
      return { agents, points: curves[at], moves: moving[at], bids: sortedDistinct(bids) };
    });
    const share = Math.min(
      1,
      MOST_EFFORT / Math.max(0, ...last.map(({ response }) => response.cost)) / 16_384,
    );
    const offset = (0.5 + 0.618 * turn++) % 1;
    // A class that keeps to the truth is only watched.
    const sizes = (moves: boolean) => ({
      markets: Math.max(32, Math.ceil(share * (moves ? markets : 256))),
      marketsACell: moves ? Math.ceil(share * marketsACell) : 0,
    });
    const found = await analysis.run(
      "responses",
      classes.map(({ moves }, own) => ({ classes, own, offset, coins, ...sizes(moves) }) as const),
    );
    last = classes.map((own, at) => ({ ...own, law: laws[at], response: found[at] }));
    return last;
  }

  const bounded = reports && { ...reports, step: undefined };
  let curves = laws.map(
    (law): BidFunction =>
      evenValues(law, ROUNDS[0].cells).map((value) => [value, legalAmount(bounded, value)]),
  );
  let moving = laws.map(() => false);
  await measure(curves, moving, 0);
  let best = { curves, regret: Infinity };
  let splits = laws.map((): number[] => []);
  for (const { cells, markets, ...pace } of ROUNDS) {
    moving = last.map((own) => own.moves || gainAtBids(own) > TRUTHFUL * scale + plan.tolerance);
    if (!moving.some(Boolean)) break;
    const measured = await measure(curves, moving, markets, MARKETS_A_CELL);
    const regrets = measured.map((own) => new CurveRegrets(own));
    const regret = Math.max(...regrets.map(({ mean }, at) => (moving[at] ? mean : 0)));
    if (regret < best.regret) best = { curves, regret };
    if (cells >= 16)
      splits = splits.map((own, at) => [
        ...own,
        ...regrets[at].worstCells((SOLVED / 4) * scale).slice(0, SPLITS),
      ]);
    const finer = measured.map((own, at) =>
      own.moves
        ? { ...own, points: through(own.points, [...evenValues(own.law, cells), ...splits[at]]) }
        : own,
    );
    curves = adapt(finer, pace, scale);
  }

  const finished = async (start: BidFunction[]) => {
    const rough = (await measure(start, moving, CHECKED_ON)).map((own) => new CurveRegrets(own));
    const mended = start.map((points, at) =>
      moving[at] ? rough[at].withJumps((SOLVED / 2) * scale, scale) : points,
    );
    const same = mended.every((points, at) => points.length === start[at].length);
    const regrets = same
      ? rough
      : (await measure(mended, moving, CHECKED_ON)).map((own) => new CurveRegrets(own));
    const gainOf = (all: CurveRegrets[]) =>
      Math.max(0, ...all.map(({ most }, at) => (moving[at] ? most : 0)));
    return gainOf(regrets) < gainOf(rough)
      ? { curves: mended, gain: gainOf(regrets) }
      : { curves: start, gain: gainOf(rough) };
  };
  let result = await finished(curves);
  if (result.gain > (SOLVED / 2) * scale && best.curves !== curves) {
    const other = await finished(best.curves);
    if (other.gain < result.gain) result = other;
  }
  return {
    classes: laws.map(({ agents }, at) => ({ agents, points: result.curves[at] })),
    gain: result.gain,
  };
}

/** For a class that is truthful: the most that one gains whose value is among the bids measured. */
function gainAtBids({ bids, law, response: { lines } }: Measured): number {
  const [[low], [high]] = [law.shares[0], law.shares[law.shares.length - 1]];
  const gains = bids.map((value, own) => {
    if (law.atoms ? !law.atoms.includes(value) : value < low || value > high) return 0;
    const utilities = lines.slopes.map((slope, at) => value * slope + lines.intercepts[at]);
    return Math.max(...utilities) - utilities[own];
  });
  return Math.max(...gains);
}

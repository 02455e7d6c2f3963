// Finds bid functions that are best responses to each other, knowing only outcomes. Each round measures what every
// class's bids bring against the others' curves, and lets the curves adapt for a while (`dynamics.ts`).
import { SECOND } from "../../common/effort.ts";
import { legalAmount } from "../../market/reports.ts";
import { sortedDistinct } from "../../numerics/series.ts";
import type { BidFunction } from "../../play/bid-function.ts";
import type { BidderClass } from "../../results/solution.ts";
import type { Analysis } from "../studies/analysis.ts";
import { bidsAround, evenValues, meanCurve, through, withEndContinued } from "./curves.ts";
import { type Measured, movingBids, movingShares, type Pace } from "./dynamics.ts";
import { mostGained } from "./regrets.ts";
import type { Bidders } from "./responses.ts";

type Round = Pace & { markets: number };

const rounds = <Kind extends Round>(count: number, round: Kind) => Array<Kind>(count).fill(round);
/** Coarse curves come first. In some games only they are stable, so the best curves of any round are kept. */
const COARSE = [
  ...rounds(5, { cells: 4, markets: 1024, time: 1, step: 0.02 }),
  ...rounds(3, { cells: 8, markets: 1024, time: 1, step: 0.01 }),
  ...rounds(2, { cells: 16, markets: 2048, time: 1, step: 0.005 }),
  ...rounds(2, { cells: 16, markets: 16_384, time: 1, step: 0.005 }),
];
/** Fine curves have nothing to smooth away the noise in how rivals' bids matter. */
const MARKETS_A_CELL = { coarse: 64, fine: 128 };
const CHECKED_ON = 8192;
const CLEARLY_LESS = 0.75;
/** The most that a type of a solution may gain, as a share of the largest value. */
export const SOLVED = 0.002;
/** Likewise, for the solver to look no further. */
const GOOD = SOLVED / 8;
/** For what coarse curves leave unsolved. A round is left out once no gain is over `enough`. */
const FINE = [
  ...rounds(5, { markets: 4096, time: 0.6, step: 0.004, enough: GOOD }),
  ...rounds(2, { markets: 16_384, time: 1.5, step: 0.004, enough: GOOD }),
  ...rounds(1, { markets: 16_384, time: 0.7, step: 0.002, enough: GOOD }),
  ...rounds(6, { markets: 8192, time: 1, step: 0.003, enough: SOLVED / 3 }),
];
/** Likewise, for a class to keep to the truth. */
const TRUTHFUL = 1e-5;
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
      // What she wins jumps at an atom's bid, and bends at another class's highest.
      const others = curves.flatMap((points, of) => {
        if (laws[of].atoms) return points.flatMap(([, bid]) => [bid, bid + 1e-5 * scale]);
        return of === at ? [] : [points[points.length - 1][1]];
      });
      const bids = [
        ...bidsAround(curves[at], wins, scale, reports),
        ...others.map((bid) => legalAmount(reports, bid)),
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
      evenValues(law, COARSE[0].cells).map((value) => [value, legalAmount(bounded, value)]),
  );
  let moving = laws.map(() => false);
  await measure(curves, moving, 0);
  const gainOf = (measured: Measured[]) =>
    Math.max(0, ...measured.map((own) => (own.moves ? mostGained(own, reports) : 0)));
  const next = (markets: number, marketsACell: number) => {
    moving = last.map((own) => own.moves || gainAtBids(own) > TRUTHFUL * scale + plan.tolerance);
    return measure(curves, moving, markets, marketsACell);
  };
  const checked = async (candidate: BidFunction[]) => ({
    curves: candidate,
    gain: gainOf(await measure(candidate, moving, CHECKED_ON)),
  });
  const better = <Found extends { gain: number }>(first: Found, second: Found) =>
    second.gain < first.gain ? second : first;

  let best = { curves, gain: Infinity };
  for (const { cells, ...round } of COARSE) {
    const measured = await next(round.markets, MARKETS_A_CELL.coarse);
    best = better(best, { curves, gain: gainOf(measured) });
    if (!moving.some(Boolean)) break;
    const finer = measured.map((own) =>
      own.moves ? { ...own, points: through(own.points, evenValues(own.law, cells)) } : own,
    );
    curves = movingBids(finer, round, scale);
  }
  const early = best.curves;
  best = await checked(curves);
  if (best.gain > GOOD * scale) best = better(best, await checked(early));
  if (laws.every(({ atoms }, at) => !atoms || !moving[at])) {
    const coarse = best;
    const reached: BidFunction[][] = [];
    curves = coarse.curves;
    for (const { enough, ...round } of FINE) {
      if (best.gain <= enough * scale) break;
      curves = movingShares(await next(round.markets, MARKETS_A_CELL.fine), round, scale);
      if (round.markets < CHECKED_ON) continue;
      // Unlike bidders' curves swing about the equilibrium, and their mean is nearer to it.
      if (laws.length > 1 && reached.push(curves) > 1)
        best = better(best, await checked(laws.map((_, at) => meanCurve(reached.map((all) => all[at])))));
      best = better(best, await checked(curves.map(withEndContinued)));
      best = better(best, await checked(curves));
    }
    // Where utility is flat, fine curves wander and gain nothing by it.
    if (best.gain > CLEARLY_LESS * coarse.gain) best = coarse;
  }
  return { classes: laws.map(({ agents }, at) => ({ agents, points: best.curves[at] })), gain: best.gain };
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

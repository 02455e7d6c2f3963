// A gain in a narrow window shows at no other point. Where a profile is searched only once, these look for one.
import { firstItems } from "../market/bundle.ts";
import { legalAmount } from "../market/reports.ts";
import type { LegalReports } from "../market/spec.ts";
import type { Valuation } from "../market/valuation.ts";
import { pickFrom, type Random } from "../numerics/random.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import type { Direction } from "./directions.ts";
import { GRID_SPAN, reachOf } from "./line-search.ts";
import { type Script, withReport } from "./script.ts";

/** Of a line's points. */
const OVERBID_SHARE = 1 / 8;

interface Space {
  from: Script;
  lines: readonly Direction[];
  /** Her true values, if she is asked for them. */
  truth: Valuation | undefined;
  scale: number;
}

/** In lots: a grid along each line, and where she reports several numbers, as many again that lie on none. */
export function* finePoints(
  { game, player }: DecisionProblem,
  { from, lines, truth, scale }: Space,
  { finePoints: count, random }: SearchSettings,
): Generator<Script[]> {
  const offLines = truth && truth.numbers.length > 1 ? count >> 1 : 0;
  const each = Math.floor((count - offLines) / lines.length);
  for (const line of lines)
    yield fineGrid(each, scale, game.market.reports, random()).map((level) => line.moved(from, level));
  if (!truth) return;
  // One number of many may be far below the worth of them all.
  const own = player.agent.prior.largestAmount || scale;
  const tops = [own, 2 * own, scale].map((top) => GRID_SPAN * top);
  yield firstItems(offLines).map(() => withReport(from, scattered(truth, pickFrom(tops, random), random)));
}

/** Each number is anywhere up to `top`, or now and then true, or 0. */
function scattered(truth: Valuation, top: number, random: Random): Valuation {
  return truth.map((amount) => {
    const draw = 8 * random();
    return draw < 1 ? 0 : draw < 2 ? amount : top * random();
  });
}

/** Up to `count` legal amounts, ascending: even steps over the usual grid's span, and then a few in even ratios. */
function fineGrid(count: number, scale: number, reports: LegalReports | undefined, offset: number): number[] {
  const [top, reach] = [GRID_SPAN * scale, reachOf(scale, reports)];
  const beyond = reach > top ? Math.floor(OVERBID_SHARE * count) : 0;
  const within = count - beyond;
  const amounts: number[] = [];
  for (let i = 0; i < count; i++) {
    const amount = legalAmount(
      reports,
      i < within ? (top * (i + offset)) / within : top * (reach / top) ** ((i - within + offset) / beyond),
    );
    if (amount !== amounts.at(-1)) amounts.push(amount);
  }
  return amounts;
}

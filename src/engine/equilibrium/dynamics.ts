// Best responses taken whole go round in circles. Taken in very small steps they settle, and a model of how each
// class's lines follow the others' bids makes such steps cheap.

import { firstItems } from "../../market/bundle.ts";
import { firstAtLeast, isotonic } from "../../numerics/series.ts";
import { type BidFunction, bidAt, inverted, pointAbove } from "../../play/bid-function.ts";
import { upperEnvelope } from "../../search/envelope.ts";
import { type Lines, noLines } from "../../search/trace.ts";
import type { ValueClass } from "./classes.ts";
import type { Bidders, ClassResponse } from "./responses.ts";

/** A class, and what was measured for it. */
export interface Measured extends Bidders {
  law: ValueClass;
  response: ClassResponse;
}

/** Among bids that are all as good, as those that never win are, she takes the nearest to her value. */
const HONESTY = 1e-9;
/** Types in each cell of a curve, whose best responses move its ends. */
const TYPES = 8;
/** Near the least or the greatest bid, a pull is at most this many times the room that is left. */
const HELD = 32;

/** The curves after `time` times the whole way to a best response, in steps of that share of it. */
export function adapt(
  classes: readonly Measured[],
  { time, step }: { time: number; step: number },
  scale: number,
): BidFunction[] {
  const start = classes.map((own) => sharesUnder(own, own.points));
  const stepped = (from: BidFunction[], at: BidFunction[]) => {
    const changes = classes.map((own, of) =>
      own.moves ? sharesUnder(own, at[of]).map((share, bid) => share - start[of][bid]) : [],
    );
    return classes.map((own, of) => {
      if (!own.moves) return from[of];
      const pulls = pullsOn(own, at[of], linesAfter(own, changes, scale));
      const bids = isotonic(from[of].map(([, bid], point) => bid + step * pulls[point]));
      return from[of].map(
        ([value], point) =>
          [value, Math.max(own.bids[0], Math.min(own.bids[own.bids.length - 1], bids[point]))] as const,
      );
    });
  };
  let curves = classes.map(({ points }) => points);
  // Responding to where a step would lead damps the swings that plain steps feed.
  for (let done = 0; done < time; done += step) curves = stepped(curves, stepped(curves, curves));
  return curves;
}

/** For each of her class's bids, the share of it that bids less. */
function sharesUnder({ bids, law }: Measured, points: BidFunction): number[] {
  const values = inverted(points);
  return bids.map((bid, at) => {
    if (at === 0 || bid < points[0][1]) return 0;
    if (at === bids.length - 1 || bid >= points[points.length - 1][1]) return 1;
    return bidAt(law.shares, law.atoms ? values[pointAbove(values, bid) - 1][1] : bidAt(values, bid));
  });
}

function linesAfter({ response, bids }: Measured, changes: readonly number[][], scale: number): Lines {
  const { slopes, intercepts } = noLines(bids.length);
  for (let at = 0; at < bids.length; at++) {
    slopes[at] = response.lines.slopes[at] + (2 * HONESTY * bids[at]) / scale;
    intercepts[at] = response.lines.intercepts[at] - (HONESTY * bids[at] ** 2) / scale;
  }
  for (const [of, effects] of response.effects.entries()) {
    for (let bid = 0; bid < effects.length; bid++) {
      const change = changes[of][bid];
      const effect = effects[bid];
      for (let at = 0; change !== 0 && at < effect.slopes.length; at++) {
        slopes[effect.from + at] += change * effect.slopes[at];
        intercepts[effect.from + at] += change * effect.intercepts[at];
      }
    }
  }
  return { slopes, intercepts };
}

/**
 * For each point: how far the types around it lie above those for whom their bids are best, on average. Unlike the
 * distance to her own best bid, that changes by degrees where many bids are about as good.
 */
function pullsOn({ bids, law }: Measured, points: BidFunction, lines: Lines): number[] {
  const { from, kept } = upperEnvelope(lines, firstItems(bids.length));
  if (law.atoms)
    return points.map(([value, bid]) => bids[kept[Math.max(0, firstAtLeast(from, value) - 1)]] - bid);
  const far = 0.5 * (points[points.length - 1][0] - points[0][0]);
  let next = 0;
  // The type who is indifferent between two neighbouring bids bids halfway between them.
  const bidders = bids.slice(1).map((bid, at) => {
    while (next < kept.length && kept[next] <= at) next++;
    return [
      (bid + bids[at]) / 2,
      Math.min(from[next] ?? Infinity, points[points.length - 1][0] + far),
    ] as const;
  });
  const leadOf = (value: number, bid: number) => {
    const lead = Math.min(far, Math.max(-far, value - bidAt(bidders, bid)));
    return Math.min(HELD * (bids[bids.length - 1] - bid), Math.max(HELD * (bids[0] - bid), lead));
  };
  const [sums, weights] = [points.map(() => 0), points.map(() => 0)];
  for (let cell = 0; cell + 1 < points.length; cell++) {
    const [[left, low], [right, high]] = [points[cell], points[cell + 1]];
    for (let type = 0; type < TYPES; type++) {
      const share = (type + 0.5) / TYPES;
      const pull = (right - left) * leadOf(left + share * (right - left), low + share * (high - low));
      sums[cell] += (1 - share) * pull;
      sums[cell + 1] += share * pull;
    }
    weights[cell] += (TYPES * (right - left)) / 2;
    weights[cell + 1] += (TYPES * (right - left)) / 2;
  }
  return sums.map((sum, at) => sum / weights[at]);
}

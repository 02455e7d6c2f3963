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

/** A share this near to where it is heading has arrived. */
const LEFT_OVER = 2e-3;

/** `time` times the whole way to a best response, in steps of `step` times that way. */
export interface Pace {
  time: number;
  step: number;
}

export type Dynamics = (classes: readonly Measured[], pace: Pace, scale: number) => BidFunction[];

/** Each point's bid moves. On a coarse curve that smooths away the many equilibria in steps that some games have. */
export const movingBids: Dynamics = (classes, pace, scale) => {
  const linesAt = modelOf(classes, scale);
  return settled(
    classes.map(({ points }) => points),
    pace,
    (from, at) => {
      const lines = linesAt(classes.map((own, of) => sharesUnder(own, at[of])));
      return classes.map((own, of) => {
        if (!own.moves) return from[of];
        const pulls = pullsOn(own, at[of], lines(own));
        const bids = isotonic(from[of].map(([, bid], point) => bid + pace.step * pulls[point]));
        return from[of].map(
          ([value], point) =>
            [value, Math.max(own.bids[0], Math.min(own.bids[own.bids.length - 1], bids[point]))] as const,
        );
      });
    },
  );
};

/** The share who bid under each bid moves. That follows flat stretches, bends and jumps, which moving bids cannot. */
export const movingShares: Dynamics = (classes, pace, scale) => {
  const linesAt = modelOf(classes, scale);
  const targetsAt = (shares: number[][]) => {
    const lines = linesAt(shares);
    return classes.map((own, of) => (own.moves ? bestShares(own, lines(own)) : shares[of]));
  };
  const shares = settled(
    classes.map((own) => sharesUnder(own, own.points)),
    pace,
    (from, at) =>
      targetsAt(at).map((target, of) =>
        from[of].map((share, bid) => share + pace.step * (target[bid] - share)),
      ),
  );
  const targets = targetsAt(shares);
  return classes.map((own, of) => (own.moves ? curveWith(own, shares[of], targets[of]) : own.points));
};

/** Responding to where a step would lead damps the swings that plain steps feed. */
function settled<State>(
  start: State,
  { time, step }: Pace,
  stepped: (from: State, at: State) => State,
): State {
  let state = start;
  for (let done = 0; done < time; done += step) state = stepped(state, stepped(state, state));
  return state;
}

/** A class's lines, when these shares of every class bid under its bids. */
function modelOf(classes: readonly Measured[], scale: number) {
  const start = classes.map((own) => sharesUnder(own, own.points));
  return (shares: readonly number[][]) => {
    const changes = start.map((before, of) => before.map((share, bid) => shares[of][bid] - share));
    return (own: Measured) => linesAfter(own, changes, scale);
  };
}

/** For each bid but the last, the type who is indifferent between it and the next. */
function cutoffsOf(bids: readonly number[], lines: Lines): number[] {
  const { from, kept } = upperEnvelope(lines, firstItems(bids.length));
  let next = 0;
  return bids.slice(1).map((_, at) => {
    while (next < kept.length && kept[next] <= at) next++;
    return from[next] ?? Infinity;
  });
}

function bestShares({ bids, law }: Measured, lines: Lines): number[] {
  const halfway = cutoffsOf(bids, lines).map((value) => bidAt(law.shares, value));
  return bids.map((bid, at) => {
    if (at === 0 || at === bids.length - 1) return Math.sign(at);
    const share = (bid - bids[at - 1]) / (bids[at + 1] - bids[at - 1]);
    return halfway[at - 1] + share * (halfway[at] - halfway[at - 1]);
  });
}

function curveWith({ bids, law }: Measured, shares: number[], targets: number[]): BidFunction {
  const values = inverted(law.shares);
  const arrived = shares.map((share, at) =>
    Number.isInteger(targets[at]) && Math.abs(share - targets[at]) < LEFT_OVER ? targets[at] : share,
  );
  const hair = 1e-9 * values[values.length - 1][1];
  let last = -Infinity;
  return bids
    .map((bid, at) => [bidAt(values, arrived[at]), bid] as const)
    .slice(arrived.lastIndexOf(0), arrived.indexOf(1) + 1)
    .map(([value, bid]) => {
      last = Math.max(value, last + hair);
      return [last, bid] as const;
    });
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
  if (law.atoms) {
    const { from, kept } = upperEnvelope(lines, firstItems(bids.length));
    return points.map(([value, bid]) => bids[kept[Math.max(0, firstAtLeast(from, value) - 1)]] - bid);
  }
  const top = points[points.length - 1][0];
  const far = (top - points[0][0]) / 2;
  // The type who is indifferent between two neighbouring bids bids halfway between them.
  const bidders = cutoffsOf(bids, lines).map(
    (value, at) => [(bids[at] + bids[at + 1]) / 2, Math.min(value, top + far)] as const,
  );
  const leadOf = (value: number, bid: number) => {
    const lead = Math.min(far, Math.max(-far, value - bidAt(bidders, bid)));
    return Math.min(HELD * (bids[bids.length - 1] - bid), Math.max(HELD * (bids[0] - bid), lead));
  };
  const [sums, weights] = [points.map(() => 0), points.map(() => 0)];
  for (let cell = 0; cell + 1 < points.length; cell++) {
    const { 0: left, 1: low } = points[cell];
    const { 0: right, 1: high } = points[cell + 1];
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

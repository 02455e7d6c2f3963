import * as z from "zod";
import { countOf } from "../common/wording.ts";
import { largestAmount } from "../market/tolerance.ts";
import type { Valuation } from "../market/valuation.ts";
import type { Deviation } from "./strategy.ts";

/** `[value, bid]` pairs that ascend in value, joined by straight lines, and level past either end. */
export type BidFunction = readonly (readonly [value: number, bid: number])[];

const amount = z.number().min(0);

export const bidFunction: z.ZodType<BidFunction> = z
  .array(z.tuple([amount, amount]))
  .min(1)
  .refine(
    (points) => points.every(([value], at) => at === 0 || value > points[at - 1][0]),
    "The values must ascend",
  );

export function bidAt(points: BidFunction, value: number): number {
  const next = pointAbove(points, value);
  if (next === 0 || next === points.length) return points[Math.min(next, points.length - 1)][1];
  const low = points[next - 1];
  const high = points[next];
  return low[1] + ((high[1] - low[1]) * (value - low[0])) / (high[0] - low[0]);
}

/** The position of the first point whose value is above this one. */
export function pointAbove(points: BidFunction, value: number): number {
  let low = 0;
  for (let high = points.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (points[middle][0] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The type in proportion to this one whose largest number is `amount`. */
export function withLargest(type: Valuation, amount: number): Valuation {
  if (type.numbers.length === 1) return type.with([amount]);
  const largest = largestAmount([type]);
  return type.map((own) => (largest > 0 ? amount * (own / largest) : amount));
}

export function biddingBy(points: BidFunction): Deviation {
  return {
    label: `bidding along a curve of ${countOf(points.length, "point")}`,
    pose: (type) => withLargest(type, bidAt(points, largestAmount([type]))),
  };
}

export function inverted(points: BidFunction): BidFunction {
  return points.map(([first, second]) => [second, first]);
}

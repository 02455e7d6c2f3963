// What types gain by leaving a curve, by the lines that were measured for their class.

import { firstItems } from "../../market/bundle.ts";
import { legalAmount } from "../../market/reports.ts";
import type { LegalReports } from "../../market/spec.ts";
import { firstAtLeast } from "../../numerics/series.ts";
import { bidAt } from "../../play/bid-function.ts";
import { evenValues } from "./curves.ts";
import type { Measured } from "./dynamics.ts";

const TYPES = 256;

/** The most that any of her atoms gains, or any of many evenly spread types. */
export function mostGained(
  { points, bids, law, response: { lines } }: Measured,
  reports: LegalReports | undefined,
): number {
  const ends = evenValues(law, TYPES);
  const values = law.atoms ?? firstItems(ends.length - 1).map((at) => (ends[at] + ends[at + 1]) / 2);
  const gains = values.map((value) => {
    const utilities = bids.map((_, at) => value * lines.slopes[at] + lines.intercepts[at]);
    // Her own bid lies between two that were measured.
    const bid = legalAmount(reports, bidAt(points, value));
    const above = Math.min(bids.length - 1, firstAtLeast(bids, bid));
    const below = Math.max(0, above - 1);
    const share = bids[above] > bid && above > 0 ? (bid - bids[below]) / (bids[above] - bids[below]) : 1;
    return Math.max(...utilities) - share * utilities[above] - (1 - share) * utilities[below];
  });
  return Math.max(0, ...gains);
}

// What types gain by leaving a curve, by the lines that were measured for their class.

import { mean, sumSimple } from "simple-statistics";
import { firstItems } from "../../market/bundle.ts";
import { firstAtLeast, sortedDistinct } from "../../numerics/series.ts";
import { type BidFunction, bidAt, pointAbove } from "../../play/bid-function.ts";
import { upperEnvelope } from "../../search/envelope.ts";
import type { Measured } from "./dynamics.ts";

/** Types in each cell of a curve. */
const TYPES = 8;
/** Of the largest value: the width of a jump. */
const HAIR = 1e-7;

interface Judged {
  value: number;
  chance: number;
  gain: number;
}

export class CurveRegrets {
  private readonly measured: Measured;
  private readonly envelope: ReturnType<typeof upperEnvelope>;
  /** For each cell, its types; or for each atom, just her. */
  readonly cells: Judged[][];

  constructor(measured: Measured) {
    const { points, law, response } = measured;
    this.measured = measured;
    this.envelope = upperEnvelope({
      slopes: Float64Array.from(response.lines.slopes),
      intercepts: Float64Array.from(response.lines.intercepts),
    });
    this.cells = law.atoms
      ? law.shares.map(([value, share], at) => [
          { value, chance: share - (law.shares[at - 1]?.[1] ?? 0), gain: this.gainAt(value) },
        ])
      : points.slice(1).map(([right], at) => {
          const [left] = points[at];
          const chance = (bidAt(law.shares, right) - bidAt(law.shares, left)) / TYPES;
          return firstItems(TYPES).map((type) => {
            const value = left + ((right - left) * (type + 0.5)) / TYPES;
            return { value, chance, gain: this.gainAt(value) };
          });
        });
  }

  get mean(): number {
    return sumSimple(this.cells.flat().map(({ chance, gain }) => chance * gain));
  }

  get most(): number {
    return Math.max(...this.cells.flat().map(({ gain }) => gain));
  }

  /** The middles of the cells whose types gain more than this, the worst first. */
  worstCells(least: number): number[] {
    return this.cells
      .map((types) => ({
        middle: mean(types.map(({ value }) => value)),
        gain: Math.max(...types.map(({ gain }) => gain)),
      }))
      .filter(({ gain }) => gain > least)
      .sort((a, b) => b.gain - a.gain)
      .map(({ middle }) => middle);
  }

  /** A straight line cannot follow a jump. So in a cell where some type gains more than `least`, all make their best bids. */
  withJumps(least: number, scale: number): BidFunction {
    const { points, bids, law } = this.measured;
    const { from, kept } = this.envelope;
    const rough = this.cells.map((types) => !law.atoms && types.some(({ gain }) => gain > least));
    const best = (value: number) =>
      this.gainAt(value) > least / 4 ? bids[this.bestAt(value)] : bidAt(points, value);
    const values = points.flatMap(([left], at) => {
      if (!rough[at]) return [left];
      const [right] = points[at + 1];
      const jumps = from.filter(
        (value, i) => i > 0 && value > left && value < right && kept[i] !== kept[i - 1],
      );
      return [
        left,
        ...this.cells[at].map(({ value }) => value),
        ...jumps.flatMap((value) => [value - HAIR * scale, value + HAIR * scale]),
      ];
    });
    const inRough = (value: number) => {
      const cell = pointAbove(points, value) - 1;
      return rough[cell] || (value === points[cell]?.[0] && rough[cell - 1]);
    };
    return sortedDistinct(values).map((value) => [
      value,
      inRough(value) ? best(value) : bidAt(points, value),
    ]);
  }

  private bestAt(value: number): number {
    const { from, kept } = this.envelope;
    return kept[Math.max(0, firstAtLeast(from, value) - 1)];
  }

  /** Her own bid lies between two that were measured. */
  private gainAt(value: number): number {
    const {
      points,
      bids,
      response: { lines },
    } = this.measured;
    const utility = (at: number) => value * lines.slopes[at] + lines.intercepts[at];
    const bid = bidAt(points, value);
    const above = Math.min(bids.length - 1, firstAtLeast(bids, bid));
    const below = Math.max(0, above - 1);
    const share = bids[above] > bid && above > 0 ? (bid - bids[below]) / (bids[above] - bids[below]) : 1;
    return Math.max(0, utility(this.bestAt(value)) - share * utility(above) - (1 - share) * utility(below));
  }
}

// What a formula can come to. Interval arithmetic bounds it over a box of the draws, but overstates where a draw
// occurs twice, so a box that is in doubt is cut in two.
import { type Distribution, quantile, rangeOf } from "../../numerics/distributions/distribution.ts";
import { firstAtLeast } from "../../numerics/series.ts";
import type { Interval } from "../../numerics/statistics/bounds.ts";
import { apply, drawsIn, evaluate, type Formula, partsOf } from "./formula.ts";

type Box = Interval[];

const MOST_BOXES = { flaw: 4096, bound: 64 };
const MOST_CORNERS = 64;
/** An unbounded draw is followed until this chance is left. */
const TAIL = 1e-12;

function boundsOver(formula: Formula, box: Box): Interval {
  if (typeof formula === "number") return [formula, formula];
  if ("draw" in formula) return box[formula.draw];
  const [left, right] = [boundsOver(formula.left, box), boundsOver(formula.right, box)];
  const ends = left.flatMap((first) => right.map((second) => apply(formula.operator, first, second)));
  const endless = (formula.operator === "/" && right[0] <= 0 && right[1] >= 0) || ends.some(Number.isNaN);
  return endless ? [-Infinity, Infinity] : [Math.min(...ends), Math.max(...ends)];
}

/** The draws of one formula. */
class Domain {
  private readonly laws: readonly Distribution[];
  private readonly used: number[];
  readonly whole: Box;

  constructor(formula: Formula, laws: readonly Distribution[], tail: number) {
    this.laws = laws;
    this.used = drawsIn(formula);
    this.whole = laws.map((law): Interval => {
      const [low, high] = rangeOf(law);
      const positive = typeof law !== "number" && law.kind === "lognormal";
      return [positive ? quantile(law, tail) : low, high < Infinity ? high : quantile(law, 1 - tail)];
    });
  }

  /** All of them can be drawn. */
  corners(box: Box): number[][] {
    const open = this.#open(box);
    return Array.from({ length: Math.min(MOST_CORNERS, 2 ** open.length) }, (_, corner) =>
      box.map((ends, draw) => ends[(corner >> (open.indexOf(draw) % 6)) & 1]),
    );
  }

  /** Cut across the draw that is still widest. None, if it is a point. */
  halves(box: Box): Box[] {
    const share = (draw: number) =>
      (box[draw][1] - box[draw][0]) / (this.whole[draw][1] - this.whole[draw][0]);
    const [draw] = this.#open(box).sort((a, b) => share(b) - share(a));
    if (draw === undefined) return [];
    const [low, high] = box[draw];
    const middle = (low + high) / 2;
    const values = this.#values(draw);
    const above = values ? Math.max(firstAtLeast(values, middle), firstAtLeast(values, low) + 1) : 0;
    return [
      box.with(draw, [low, values?.[above - 1] ?? middle]),
      box.with(draw, [values?.[above] ?? middle, high]),
    ];
  }

  isContinuous(box: Box): boolean {
    return this.#open(box).every((draw) => !this.#values(draw));
  }

  #open(box: Box): number[] {
    return this.used.filter((draw) => box[draw][0] < box[draw][1]);
  }

  #values(draw: number): readonly number[] | undefined {
    const law = this.laws[draw];
    return typeof law !== "number" && law.kind === "discrete" ? law.values : undefined;
  }
}

export interface Flaw {
  cause: "divides by zero" | "is negative";
  /** The draws at which it shows, if some were found. */
  at?: number[];
}

export function flawOf(formula: Formula, laws: readonly Distribution[]): Flaw | undefined {
  for (const part of partsOf(formula)) {
    if (typeof part === "number" || "draw" in part || part.operator !== "/") continue;
    const domain = new Domain(part.right, laws, TAIL);
    for (const [box, last] of boxesInDoubt(part.right, domain, ([low, high]) => low <= 0 && high >= 0)) {
      const corners = domain.corners(box);
      const signs = corners.map((corner) => Math.sign(evaluate(part.right, corner)));
      const crosses = signs.includes(-1) && signs.includes(1) && domain.isContinuous(box);
      if (signs.includes(0) || crosses || last)
        return { cause: "divides by zero", at: corners[signs.indexOf(0)] };
    }
  }
  const domain = new Domain(formula, laws, TAIL);
  // One that only touches 0 stays in doubt for ever, and is let through.
  for (const [box] of boxesInDoubt(formula, domain, ([low]) => low < 0)) {
    const at = domain.corners(box).find((corner) => isNegative(formula, corner));
    if (at) return { cause: "is negative", at };
  }
  return undefined;
}

/** By more than the rounding of its parts. */
export function isNegative(formula: Formula, draws: readonly number[]): boolean {
  const value = evaluate(formula, draws);
  return value < 0 && partsOf(formula).every((part) => -value > 1e-12 * Math.abs(evaluate(part, draws)));
}

/** The largest first, each with whether it is the last that can be afforded. */
function* boxesInDoubt(
  formula: Formula,
  domain: Domain,
  inDoubt: (bounds: Interval) => boolean,
): Generator<[Box, boolean]> {
  const boxes = [domain.whole];
  let count = 0;
  for (const box of boxes) {
    if (!inDoubt(boundsOver(formula, box))) continue;
    yield [box, ++count === MOST_BOXES.flaw];
    if (count === MOST_BOXES.flaw) return;
    boxes.push(...domain.halves(box));
  }
}

/** At least as much as it comes to, an unbounded draw being followed until the chance `tail` is left. */
export function upperBoundOf(formula: Formula, laws: readonly Distribution[], tail: number): number {
  const domain = new Domain(formula, laws, tail);
  const bounded = (box: Box) => ({ box, high: boundsOver(formula, box)[1] });
  let boxes = [bounded(domain.whole)];
  for (let cuts = 0; cuts < (boxes[0].high < Infinity ? MOST_BOXES.bound : MOST_BOXES.flaw); cuts++) {
    const [{ box, high }, ...rest] = boxes;
    if (domain.corners(box).some((corner) => evaluate(formula, corner) >= high)) break;
    boxes = [...domain.halves(box).map(bounded), ...rest].sort((a, b) => b.high - a.high);
  }
  return boxes[0].high;
}

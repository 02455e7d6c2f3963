// One BFGS ascent inside a box. It proposes points and is told their utilities, so that many can share a batch.
import { spend } from "../common/effort.ts";
import { Scratch } from "../common/scratch.ts";
import { legalAmount } from "../market/reports.ts";
import type { LegalReports } from "../market/spec.ts";

export interface Bounds {
  low: number;
  high: number;
  /** About the largest number that anyone truly has. */
  usual: number;
  /** The least change that is legal, or 0. */
  step: number;
  reports: LegalReports | undefined;
}

/** The nearest number in the box that she may say. */
export function legalIn({ low, high, step, reports }: Bounds, amount: number): number {
  const capped = amount < high ? amount : high;
  return step ? legalAmount(reports, capped) : capped > low ? capped : low;
}

export type Phase = "gradient" | "line";

export interface Located {
  numbers: readonly number[];
  utility: number;
}

/** As shares of the usual range. A difference must stand well clear of the rounding of float32. */
const SIZES = { difference: 1e-3, first: 0.1, longest: 0.5 };
const MULTIPLES = [0.3, 1, 2.5];
/** An ascent is over once two steps in a row have each added less than this share to the gain. */
export const NEGLIGIBLE = 0.002;
/** What is left to gain is taken to be at most this many times the last step's gain. */
const OUTLOOK = 6;

/** The most points that an ascent in this many numbers proposes at once. */
export function mostProposed(width: number): number {
  return Math.max(width, MULTIPLES.length);
}

/** Hundreds are under way at once, so it works in place and makes no garbage. */
export class Ascent implements Located {
  private readonly bounds: Bounds;
  private readonly difference: number;
  readonly numbers: number[];
  utility: number;
  private readonly gradient: number[];
  /** The line that is being tried; and once a step is taken, that step. */
  private readonly step: number[];
  private readonly fall: number[];
  /** The inverse of the curvature, row by row. It counts only while `curved`. */
  private readonly inverse: number[];
  private curved = false;
  /** Whether it has moved since the gradient was taken. */
  private moved = true;
  private stride: number;
  private lastGain = Infinity;
  private gainBefore = Infinity;
  private stuck = false;

  constructor(bounds: Bounds, { numbers, utility }: Located) {
    const width = numbers.length;
    this.bounds = bounds;
    this.numbers = doubles(width);
    for (let at = 0; at < width; at++) this.numbers[at] = numbers[at];
    this.utility = utility;
    this.gradient = doubles(width);
    this.step = doubles(width);
    this.fall = doubles(width);
    this.inverse = doubles(width * width);
    this.difference = Math.max(bounds.step, SIZES.difference * (bounds.usual - bounds.low));
    this.stride = SIZES.first * (bounds.usual - bounds.low);
  }

  /** Where it may get to. */
  get prospect(): number {
    return this.utility + Math.min(Number.MAX_VALUE, this.lastGain);
  }

  goesOn(top: number, gain: number): boolean {
    const recent = Math.max(this.gainBefore, this.lastGain);
    return !this.stuck && recent > NEGLIGIBLE * gain && this.utility + OUTLOOK * recent >= top;
  }

  /** Writes its points from the `first` on, and returns where the next ascent's start. So does `learn`. */
  propose(phase: Phase, points: Float64Array, first: number): number {
    const { numbers } = this;
    const width = numbers.length;
    const count = phase === "line" ? (this.aim() ? MULTIPLES.length : 0) : this.moved ? width : 0;
    for (let point = 0, to = first * width; point < count; point++)
      for (let at = 0; at < width; at++)
        points[to++] =
          phase === "line" ? this.along(point, at) : at === point ? this.beside(at) : numbers[at];
    return first + count;
  }

  learn(phase: Phase, utilities: readonly number[], first: number): number {
    if (phase === "line") return this.stuck ? first : this.advance(utilities, first);
    if (!this.moved) return first;
    const { numbers, gradient, step, fall } = this;
    for (let at = 0; at < numbers.length; at++) {
      const measured = (utilities[first + at] - this.utility) / (this.beside(at) - numbers[at]);
      const slope = Number.isFinite(measured) ? measured : 0;
      // A number that a bound held still says nothing of the curvature.
      fall[at] = step[at] ? gradient[at] - slope : 0;
      gradient[at] = slope;
    }
    this.update();
    this.moved = false;
    return first + numbers.length;
  }

  private beside(at: number): number {
    const { difference, bounds } = this;
    const own = this.numbers[at];
    return legalIn(bounds, own + (own + difference > bounds.high ? -difference : difference));
  }

  private along(point: number, at: number): number {
    return legalIn(this.bounds, this.numbers[at] + MULTIPLES[point] * this.step[at]);
  }

  /** Sets the line to try. False if there is none. */
  private aim(): boolean {
    const { numbers, gradient, step, fall: free } = this;
    const { low, high, usual } = this.bounds;
    const width = numbers.length;
    for (let at = 0; at < width; at++)
      free[at] = (gradient[at] < 0 ? numbers[at] <= low : numbers[at] >= high) ? 0 : gradient[at];
    let size = 0;
    for (let at = 0; at < width; at++) {
      step[at] = this.curved && free[at] ? dot(this.inverse, free, at * width) : free[at];
      size = Math.max(size, Math.abs(step[at]));
    }
    this.stuck = !(size > 0 && size < Infinity);
    if (this.stuck) return false;
    if (this.curved) this.stride = Math.min(size, SIZES.longest * (usual - low));
    for (let at = 0; at < width; at++) step[at] = (step[at] * this.stride) / size;
    return true;
  }

  private advance(utilities: readonly number[], first: number): number {
    const { numbers, step } = this;
    let best = 0;
    for (let point = 1; point < MULTIPLES.length; point++)
      if (utilities[first + point] > utilities[first + best]) best = point;
    const utility = utilities[first + best];
    if (utility > this.utility) {
      for (let at = 0; at < numbers.length; at++) {
        const amount = this.along(best, at);
        step[at] = amount - numbers[at];
        numbers[at] = amount;
      }
      this.moved = true;
      this.gainBefore = this.lastGain;
      this.lastGain = utility - this.utility;
      this.utility = utility;
      this.stride *= MULTIPLES[best];
    } else {
      this.curved = false;
      this.stride /= 12;
      this.stuck = this.stride < this.difference / 2;
    }
    return first + MULTIPLES.length;
  }

  /** From the last step, and how far the gradient fell over it. */
  private update(): void {
    const { step, fall, inverse } = this;
    const width = step.length;
    const curvature = dot(step, fall);
    if (!(curvature > 0)) return;
    if (!this.curved) {
      const size = dot(step, step) / curvature;
      for (let at = 0; at < inverse.length; at++) inverse[at] = at % (width + 1) === 0 ? size : 0;
      this.curved = true;
    }
    const bent = BENT.floats(width);
    let bending = 0;
    for (let row = 0; row < width; row++) {
      bent[row] = dot(inverse, fall, row * width);
      bending += fall[row] * bent[row];
    }
    const weight = (1 + bending / curvature) / curvature;
    for (let row = 0; row < width; row++)
      for (let column = 0; column < width; column++)
        inverse[row * width + column] +=
          weight * step[row] * step[column] -
          (bent[row] * step[column] + step[row] * bent[column]) / curvature;
    spend(8 * width * width);
  }
}

const BENT = new Scratch();

/** Zeros, held as doubles from the start, so that the code that reads them is compiled once. */
export function doubles(count: number): number[] {
  const zeros: number[] = new Array(count);
  zeros[0] = 0.5;
  for (let at = 0; at < count; at++) zeros[at] = 0;
  return zeros;
}

function dot(first: readonly number[], second: readonly number[], start = 0): number {
  let sum = 0;
  for (let at = 0; at < second.length; at++) sum += first[start + at] * second[at];
  return sum;
}

// BFGS ascents inside a box. They propose points and are told their utilities, so that many can share a batch.
import { spend } from "../common/effort.ts";
import { doubles, Scratch } from "../common/scratch.ts";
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

// An ascent's row: these seven, then four vectors, and then the inverse of the curvature, row by row.
const UTILITY = 0;
const STRIDE = 1;
const LAST_GAIN = 2;
const GAIN_BEFORE = 3;
/** Whether the inverse counts. */
const CURVED = 4;
/** Whether it has moved since the gradient was taken. */
const MOVED = 5;
const STUCK = 6;
const POINT = 7;

const POINTS = new Scratch();
const BENT = new Scratch();

/**
 * Ascents of one function. Thousands are under way at once and each is touched briefly, so that reaching them in
 * memory is most of their cost. They are therefore rows of one array, and an ascent is where its row starts.
 */
export class Ascents {
  private readonly bounds: Bounds;
  private readonly width: number;
  private readonly difference: number;
  private readonly gradient: number;
  /** The line that is being tried; and once a step is taken, that step. */
  private readonly step: number;
  private readonly fall: number;
  private readonly inverse: number;
  private readonly size: number;
  private readonly rows: number[];
  private readonly open: number[] = [];
  private used = 0;

  constructor(bounds: Bounds, width: number, most: number) {
    this.bounds = bounds;
    this.width = width;
    this.difference = Math.max(bounds.step, SIZES.difference * (bounds.usual - bounds.low));
    this.gradient = POINT + width;
    this.step = POINT + 2 * width;
    this.fall = POINT + 3 * width;
    this.inverse = POINT + 4 * width;
    this.size = this.inverse + width * width;
    this.rows = doubles(most * this.size);
  }

  get underWay(): number {
    return this.open.length;
  }

  /** From one of some points, whose numbers lie end to end. */
  start(points: readonly number[], point: number, utility: number): void {
    const { rows, bounds, used: row } = this;
    for (let at = 0; at < this.inverse; at++) rows[row + at] = 0;
    for (let at = 0; at < this.width; at++) rows[row + POINT + at] = points[point * this.width + at];
    rows[row + UTILITY] = utility;
    rows[row + STRIDE] = SIZES.first * (bounds.usual - bounds.low);
    rows[row + LAST_GAIN] = rows[row + GAIN_BEFORE] = Infinity;
    rows[row + MOVED] = 1;
    this.open.push(row);
    this.used += this.size;
  }

  /** Ends them all, and gives the highest point that any reached, unless `known` is as high. */
  finish(known: Located): Located {
    const { rows } = this;
    let best = known;
    for (let row = 0; row < this.used; row += this.size)
      if (rows[row + UTILITY] > best.utility)
        best = { numbers: rows.slice(row + POINT, row + this.gradient), utility: rows[row + UTILITY] };
    this.used = this.open.length = 0;
    return best;
  }

  /** Where the points that are proposed lie, end to end, until any others are. */
  get points(): number[] {
    return POINTS.doubles(this.open.length * Math.max(this.width, MULTIPLES.length) * this.width);
  }

  /** Returns how many points it has proposed. */
  proposeGradients(): number {
    const { rows, width, open, points } = this;
    let to = 0;
    for (let i = 0; i < open.length; i++) {
      const own = open[i] + POINT;
      for (let point = 0; point < width && rows[open[i] + MOVED]; point++, to += width) {
        for (let at = 0; at < width; at++) points[to + at] = rows[own + at];
        points[to + point] = this.beside(rows[own + point]);
      }
    }
    return to / width;
  }

  learnGradients(utilities: readonly number[]): void {
    const { rows, width, open, gradient, step, fall } = this;
    for (let i = 0, next = 0; i < open.length; i++) {
      const row = open[i];
      if (!rows[row + MOVED]) continue;
      for (let at = row; at < row + width; at++) {
        const own = rows[at + POINT];
        const measured = (utilities[next++] - rows[row + UTILITY]) / (this.beside(own) - own);
        const slope = Number.isFinite(measured) ? measured : 0;
        // A number that a bound held still says nothing of the curvature.
        rows[at + fall] = rows[at + step] ? rows[at + gradient] - slope : 0;
        rows[at + gradient] = slope;
      }
      this.update(row);
      rows[row + MOVED] = 0;
    }
  }

  proposeLines(): number {
    const { width, open, points } = this;
    let to = 0;
    for (let i = 0; i < open.length; i++) {
      if (!this.aim(open[i])) continue;
      for (let point = 0; point < MULTIPLES.length; point++)
        for (let at = 0; at < width; at++) points[to++] = this.along(point, open[i] + at);
    }
    return to / width;
  }

  learnLines(utilities: readonly number[]): void {
    const { open } = this;
    for (let i = 0, next = 0; i < open.length; i++) {
      if (this.rows[open[i] + STUCK]) continue;
      this.advance(open[i], utilities, next);
      next += MULTIPLES.length;
    }
  }

  /** Gives up those that are over or cannot catch up, and returns the highest utility so far. */
  prune(known: number, origin: number): number {
    const { rows, open } = this;
    let top = known;
    for (let i = 0; i < open.length; i++) top = Math.max(top, rows[open[i] + UTILITY]);
    let kept = 0;
    for (let i = 0; i < open.length; i++) {
      const row = open[i];
      const recent = Math.max(rows[row + GAIN_BEFORE], rows[row + LAST_GAIN]);
      const hopeful = rows[row + UTILITY] + OUTLOOK * recent >= top;
      if (!rows[row + STUCK] && recent > NEGLIGIBLE * (top - origin) && hopeful) open[kept++] = row;
    }
    while (open.length > kept) open.pop();
    return top;
  }

  /** Gives up the half with the lower prospects. */
  halve(): void {
    const { open } = this;
    for (let filled = 1; filled < open.length; filled++) {
      const row = open[filled];
      let at = filled;
      for (; at > 0 && this.prospect(open[at - 1]) < this.prospect(row); at--) open[at] = open[at - 1];
      open[at] = row;
    }
    for (let left = open.length >> 1; left > 0; left--) open.pop();
  }

  private prospect(row: number): number {
    return this.rows[row + UTILITY] + Math.min(Number.MAX_VALUE, this.rows[row + LAST_GAIN]);
  }

  private beside(own: number): number {
    const { difference, bounds } = this;
    return legalIn(bounds, own + (own + difference > bounds.high ? -difference : difference));
  }

  /** `at` is her row, plus the position of one number. */
  private along(point: number, at: number): number {
    return legalIn(this.bounds, this.rows[at + POINT] + MULTIPLES[point] * this.rows[at + this.step]);
  }

  /** Sets the line to try. False if there is none. */
  private aim(row: number): boolean {
    const { rows, width, gradient, step, fall: free } = this;
    const { low, high, usual } = this.bounds;
    for (let at = row; at < row + width; at++) {
      const held = rows[at + gradient] < 0 ? rows[at + POINT] <= low : rows[at + POINT] >= high;
      rows[at + free] = held ? 0 : rows[at + gradient];
    }
    let size = 0;
    for (let at = 0; at < width; at++) {
      const slope = rows[row + free + at];
      const move =
        rows[row + CURVED] && slope ? this.dot(row + this.inverse + at * width, row + free) : slope;
      rows[row + step + at] = move;
      size = Math.max(size, Math.abs(move));
    }
    if (!(size > 0 && size < Infinity)) {
      rows[row + STUCK] = 1;
      return false;
    }
    if (rows[row + CURVED]) rows[row + STRIDE] = Math.min(size, SIZES.longest * (usual - low));
    for (let at = row + step; at < row + step + width; at++)
      rows[at] = (rows[at] * rows[row + STRIDE]) / size;
    return true;
  }

  private advance(row: number, utilities: readonly number[], first: number): void {
    const { rows } = this;
    let best = 0;
    for (let point = 1; point < MULTIPLES.length; point++)
      if (utilities[first + point] > utilities[first + best]) best = point;
    const utility = utilities[first + best];
    if (utility > rows[row + UTILITY]) {
      for (let at = row; at < row + this.width; at++) {
        const amount = this.along(best, at);
        rows[at + this.step] = amount - rows[at + POINT];
        rows[at + POINT] = amount;
      }
      rows[row + MOVED] = 1;
      rows[row + GAIN_BEFORE] = rows[row + LAST_GAIN];
      rows[row + LAST_GAIN] = utility - rows[row + UTILITY];
      rows[row + UTILITY] = utility;
      rows[row + STRIDE] *= MULTIPLES[best];
    } else {
      rows[row + CURVED] = 0;
      rows[row + STRIDE] /= 12;
      rows[row + STUCK] = Number(rows[row + STRIDE] < this.difference / 2);
    }
  }

  /** From the last step, and how far the gradient fell over it. */
  private update(row: number): void {
    const { rows, width } = this;
    const step = row + this.step;
    const fall = row + this.fall;
    const inverse = row + this.inverse;
    const curvature = this.dot(step, fall);
    if (!(curvature > 0)) return;
    if (!rows[row + CURVED]) {
      const size = this.dot(step, step) / curvature;
      for (let at = 0; at < width * width; at++) rows[inverse + at] = 0;
      for (let at = 0; at < width; at++) rows[inverse + at * (width + 1)] = size;
      rows[row + CURVED] = 1;
    }
    const bent = BENT.floats(width);
    let bending = 0;
    for (let i = 0; i < width; i++) {
      bent[i] = this.dot(inverse + i * width, fall);
      bending += rows[fall + i] * bent[i];
    }
    const weight = (1 + bending / curvature) / curvature;
    for (let i = 0, at = inverse; i < width; i++) {
      const ofStep = weight * rows[step + i] - bent[i] / curvature;
      const ofBent = rows[step + i] / curvature;
      for (let j = 0; j < width; j++) rows[at++] += ofStep * rows[step + j] - ofBent * bent[j];
    }
    spend(8 * width * width);
  }

  private dot(first: number, second: number): number {
    const { rows } = this;
    let sum = 0;
    for (let at = 0; at < this.width; at++) sum += rows[first + at] * rows[second + at];
    return sum;
  }
}

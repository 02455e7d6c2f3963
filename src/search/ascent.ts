// One BFGS ascent inside a box. It proposes points and is told their utilities, so that many can share a batch.
import { spend } from "../common/effort.ts";

export interface Bounds {
  low: number;
  high: number;
  /** About the largest number that anyone truly has. */
  usual: number;
  /** The least change that is legal, or 0. */
  step: number;
  /** The nearest number in the box that she may say. */
  legal(amount: number): number;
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

export class Ascent implements Located {
  private readonly bounds: Bounds;
  private readonly difference: number;
  numbers: number[];
  utility: number;
  private gradient: number[] = [];
  /** The last step, until the gradient at its end is known. Without one, the gradient stands. */
  private moved: number[] | undefined = [];
  /** The inverse of the curvature, row by row. */
  private inverse: number[] | undefined;
  private stride: number;
  private gains = [Infinity, Infinity];
  private stuck = false;

  constructor(bounds: Bounds, { numbers, utility }: Located) {
    this.bounds = bounds;
    this.numbers = [...numbers];
    this.utility = utility;
    this.difference = Math.max(bounds.step, SIZES.difference * (bounds.usual - bounds.low));
    this.stride = SIZES.first * (bounds.usual - bounds.low);
  }

  /** Where it may get to. */
  get prospect(): number {
    return this.utility + Math.min(Number.MAX_VALUE, this.gains[1]);
  }

  goesOn(top: number, gain: number): boolean {
    const recent = Math.max(this.gains[0], this.gains[1]);
    return !this.stuck && recent > NEGLIGIBLE * gain && this.utility + OUTLOOK * recent >= top;
  }

  propose(phase: "gradient" | "line", points: number[]): void {
    const { numbers, difference } = this;
    const { high, legal } = this.bounds;
    if (phase === "line") {
      const direction = this.direction();
      for (const multiple of direction ? MULTIPLES : [])
        for (let at = 0; at < numbers.length; at++)
          points.push(legal(numbers[at] + multiple * (direction?.[at] ?? 0)));
      return;
    }
    for (let changed = 0; this.moved && changed < numbers.length; changed++) {
      for (let at = 0; at < numbers.length; at++) {
        const own = numbers[at];
        points.push(at === changed ? legal(own + (own + difference > high ? -difference : difference)) : own);
      }
    }
  }

  /** Its points start at the `first`. Returns where the next ascent's do. */
  learn(
    phase: "gradient" | "line",
    points: readonly number[],
    utilities: readonly number[],
    first: number,
  ): number {
    if (phase === "line") return this.stuck ? first : this.advance(points, utilities, first);
    const { numbers, moved } = this;
    if (!moved) return first;
    const gradient = numbers.map((own, at) => {
      const slope =
        (utilities[first + at] - this.utility) / (points[(first + at) * numbers.length + at] - own);
      return Number.isFinite(slope) ? slope : 0;
    });
    // A number that a bound held still says nothing of the curvature.
    if (moved.length > 0)
      this.update(
        moved,
        gradient.map((slope, at) => (moved[at] ? this.gradient[at] - slope : 0)),
      );
    this.gradient = gradient;
    this.moved = undefined;
    return first + numbers.length;
  }

  private direction(): number[] | undefined {
    const { numbers, inverse } = this;
    const { low, high, usual } = this.bounds;
    const held = (at: number, slope: number) => (slope < 0 ? numbers[at] <= low : numbers[at] >= high);
    const free = this.gradient.map((slope, at) => (held(at, slope) ? 0 : slope));
    const direction = inverse ? times(inverse, free).map((change, at) => (free[at] ? change : 0)) : free;
    const size = direction.reduce((most, change) => Math.max(most, Math.abs(change)), 0);
    this.stuck = !(size > 0 && size < Infinity);
    if (this.stuck) return undefined;
    if (inverse) this.stride = Math.min(size, SIZES.longest * (usual - low));
    return direction.map((change) => (change * this.stride) / size);
  }

  private advance(points: readonly number[], utilities: readonly number[], first: number): number {
    const { numbers } = this;
    let best = first;
    for (let at = first + 1; at < first + MULTIPLES.length; at++)
      if (utilities[at] > utilities[best]) best = at;
    if (utilities[best] > this.utility) {
      this.numbers = points.slice(best * numbers.length, (best + 1) * numbers.length);
      this.moved = this.numbers.map((amount, at) => amount - numbers[at]);
      this.gains = [this.gains[1], utilities[best] - this.utility];
      this.utility = utilities[best];
      this.stride *= MULTIPLES[best - first];
    } else {
      this.inverse = undefined;
      this.stride /= 12;
      this.stuck = this.stride < this.difference / 2;
    }
    return first + MULTIPLES.length;
  }

  /** `fall` is how far the gradient fell over the step. */
  private update(step: number[], fall: number[]): void {
    const width = step.length;
    const curvature = dot(step, fall);
    if (!(curvature > 0)) return;
    if (!this.inverse) {
      this.inverse = new Array<number>(width * width).fill(0);
      for (let at = 0; at < width; at++) this.inverse[at * (width + 1)] = dot(step, step) / curvature;
    }
    const { inverse } = this;
    const bent = times(inverse, fall);
    const weight = (1 + dot(fall, bent) / curvature) / curvature;
    for (let row = 0; row < width; row++)
      for (let column = 0; column < width; column++)
        inverse[row * width + column] +=
          weight * step[row] * step[column] -
          (bent[row] * step[column] + step[row] * bent[column]) / curvature;
    spend(8 * width * width);
  }
}

function dot(first: readonly number[], second: readonly number[], start = 0): number {
  let sum = 0;
  for (let at = 0; at < second.length; at++) sum += first[start + at] * second[at];
  return sum;
}

function times(matrix: readonly number[], vector: readonly number[]): number[] {
  return vector.map((_, row) => dot(matrix, vector, row * vector.length));
}

// A cdf that is costly to evaluate, stored as polynomial pieces.
import { LimitError } from "../common/errors.ts";
import type { Curve } from "./quadrature.ts";
import { firstAtLeast } from "./series.ts";

/** A cdf that is 0 up to the first point of its mesh, 1 from the last, and smooth between neighbours. */
export interface PiecewiseCdf {
  readonly mesh: readonly number[];
  readonly cdf: Curve;
  /** The integral of the cdf up to x, where it is at hand. */
  readonly area?: Curve;
}

const DEGREE = 20;
/** A piece is split until its last coefficients are this small. */
const ERROR = 5e-14;
const MOST_PIECES = 2000;
const COSINES = Float64Array.from({ length: 2 * DEGREE }, (_, i) => Math.cos((Math.PI * i) / DEGREE));

/** The ends of a piece are among the points sampled, so a steep rise between two points cannot hide. */
export function tabulated(cdf: Curve, knots: readonly number[]): PiecewiseCdf {
  const mesh = [knots[0]];
  const pieces: Float64Array[] = [];
  const ends = knots.slice(1).reverse();
  while (ends.length > 0) {
    const [from, to] = [mesh[mesh.length - 1], ends[ends.length - 1]];
    const piece = fitted(cdf, from, to);
    if (piece.subarray(-3).every((coefficient) => Math.abs(coefficient) <= ERROR)) {
      pieces.push(piece);
      mesh.push(to);
      ends.pop();
    } else if (pieces.length + ends.length < MOST_PIECES) {
      // Heavy tails span many powers of ten, and are better split by ratio.
      ends.push(from === 0 ? to / 4 : Math.sqrt(from) * Math.sqrt(to));
    } else {
      throw new LimitError(
        "The chances of a sum of continuous laws cannot be found to 12 digits: the laws differ too much in scale.",
      );
    }
  }
  const areas: Float64Array[] = [];
  let total = 0;
  for (const [i, piece] of pieces.entries()) {
    areas.push(integrated(piece, mesh[i + 1] - mesh[i], total));
    total = evaluate(areas[i], 1);
  }
  const top = mesh[mesh.length - 1];
  return {
    mesh,
    cdf: (x) => (x >= top ? 1 : lookUp(mesh, pieces, x)),
    area: (x) => (x >= top ? total + (x - top) : lookUp(mesh, areas, x)),
  };
}

function lookUp(mesh: readonly number[], pieces: readonly Float64Array[], x: number): number {
  const next = firstAtLeast(mesh, x);
  if (next === 0) return 0;
  return evaluate(pieces[next - 1], (2 * (x - mesh[next - 1])) / (mesh[next] - mesh[next - 1]) - 1);
}

/** The coefficients of a piece's integral, which begins at `start`. */
function integrated(piece: Float64Array, width: number, start: number): Float64Array {
  const integral = new Float64Array(piece.length + 1);
  for (let k = 1; k < integral.length; k++) {
    integral[k] = (width * ((k === 1 ? 2 : 1) * piece[k - 1] - (piece[k + 1] ?? 0))) / (4 * k);
  }
  integral[0] = start - evaluate(integral, -1);
  return integral;
}

function fitted(curve: Curve, from: number, to: number): Float64Array {
  const coefficients = new Float64Array(DEGREE + 1);
  for (let point = 0; point <= DEGREE; point++) {
    const weight = point % DEGREE === 0 ? 1 : 2;
    const share = (weight * curve(from + ((to - from) * (1 + COSINES[point])) / 2)) / DEGREE;
    for (let k = 0; k <= DEGREE; k++) coefficients[k] += share * COSINES[(k * point) % (2 * DEGREE)];
  }
  coefficients[0] /= 2;
  coefficients[DEGREE] /= 2;
  return coefficients;
}

/** Clenshaw's recurrence, for x in [-1, 1]. */
function evaluate(coefficients: Float64Array, x: number): number {
  let last = 0;
  let before = 0;
  for (let k = coefficients.length - 1; k > 0; k--) {
    const next = coefficients[k] - before + 2 * x * last;
    before = last;
    last = next;
  }
  return coefficients[0] - before + x * last;
}

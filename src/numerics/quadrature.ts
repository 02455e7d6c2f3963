export type Curve = (x: number) => number;

const ORDER = 12;

/** A root of the Legendre polynomial, by Newton's method, with its weight. */
function legendreNode(index: number): { at: number; weight: number } {
  let at = Math.cos((Math.PI * (index + 0.75)) / (ORDER + 0.5));
  let slope = 0;
  for (let round = 0; round < 8; round++) {
    let [value, previous] = [1, 0];
    for (let degree = 1; degree <= ORDER; degree++) {
      [value, previous] = [((2 * degree - 1) * at * value - (degree - 1) * previous) / degree, value];
    }
    slope = (ORDER * (at * value - previous)) / (at * at - 1);
    at -= value / slope;
  }
  return { at, weight: 2 / ((1 - at * at) * slope * slope) };
}

const NODES = Array.from({ length: ORDER }, (_, index) => legendreNode(index));

/** Gauss-Legendre quadrature: exact on polynomials up to degree 23. */
export function integrate(curve: Curve, from: number, to: number): number {
  const half = (to - from) / 2;
  let sum = 0;
  for (let i = 0; i < ORDER; i++) sum += NODES[i].weight * curve(from + half * (1 + NODES[i].at));
  return sum * half;
}

/** Halves the interval until doing so changes the integral by no more than `error`. */
export function integrateWithin(curve: Curve, from: number, to: number, error: number): number {
  const middle = (from + to) / 2;
  const halves = integrate(curve, from, middle) + integrate(curve, middle, to);
  if (!(Math.abs(halves - integrate(curve, from, to)) > error) || middle === from || middle === to)
    return halves;
  return integrateWithin(curve, from, middle, error) + integrateWithin(curve, middle, to, error);
}

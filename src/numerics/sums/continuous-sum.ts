// Sums of continuous laws: a closed form where it is stable, and otherwise convolution, one law at a time.
import { type PiecewiseCdf, tabulated } from "../chebyshev.ts";
import { type Density, densityOf } from "../distributions/density.ts";
import type { ContinuousLaw } from "../distributions/distribution.ts";
import { type Curve, integrate } from "../quadrature.ts";
import { sortedDistinct } from "../series.ts";

interface Term extends Density {
  readonly law: ContinuousLaw;
  readonly width: number;
}

/** For this many values of the cdf, a table is quicker than an integral for each. */
const WORTH_A_TABLE = 50;
/** Past this many uniform laws, the corners of the sum are too many and too gentle to mark. */
const MOST_CORNERED = 5;
const MOST_IN_CLOSED_FORM = 12;
/** How far the terms of the closed form may exceed their sum: each power of ten costs a digit. */
const MOST_CANCELLATION = 500;
const REMEMBERED_TABLES = 4096;

/** `uses` is the number of values that one answer will need. */
export function cdfOfContinuousSum(laws: readonly ContinuousLaw[], uses: number): Curve {
  const terms = laws
    .map((law) => {
      const density = densityOf(law);
      return { ...density, law, width: density.mesh[density.mesh.length - 1] };
    })
    .sort((a, b) => a.width - b.width);
  const shift = terms.reduce((sum, term) => sum + term.shift, 0);
  const curve =
    terms.length === 1 || uses >= WORTH_A_TABLE
      ? tableOf(terms).cdf
      : (uniformSum(terms) ?? convolved(tableOf(terms.slice(0, -1)), terms[terms.length - 1]));
  return (amount) => (amount <= shift ? 0 : curve(amount - shift));
}

/** The widths of every subset added up. */
function cornersOf(terms: readonly Term[]): number[] {
  return terms.reduce((corners, { width }) => corners.concat(corners.map((corner) => corner + width)), [0]);
}

/** The volume of a box under a plane, by inclusion and exclusion of its corners. */
function uniformSum(terms: readonly Term[]): Curve | undefined {
  if (terms.length > MOST_IN_CLOSED_FORM || terms.some(({ law }) => law.kind !== "uniform")) return undefined;
  const total = terms.reduce((sum, { width }) => sum + width, 0);
  const factor = terms.reduce((product, { width }, i) => (product * total) / (width * (i + 1)), 1);
  const corners = cornersOf(terms).map((corner) => corner / total);
  const signs = terms.reduce((known) => known.concat(known.map((sign) => -sign)), [1]);
  const powers = (share: number) =>
    corners.map((corner) => (corner < share ? (share - corner) ** terms.length : 0));
  if (!(factor * powers(0.5).reduce((sum, power) => sum + power) <= MOST_CANCELLATION)) return undefined;
  return (x) => {
    // The law is symmetric, and its lower half cancels less.
    const share = Math.min(x, total - x) / total;
    const tail = factor * powers(share).reduce((sum, power, i) => sum + signs[i] * power, 0);
    return x <= total / 2 ? tail : 1 - tail;
  };
}

/** Bundles of one seller share their first laws, and so their tables. */
const tables = new Map<string, PiecewiseCdf>();

function tableOf(terms: readonly Term[]): PiecewiseCdf {
  const last = terms[terms.length - 1];
  if (terms.length === 1) return last;
  const key = JSON.stringify(terms.map((term) => term.law));
  let table = tables.get(key);
  if (!table) {
    const first = tableOf(terms.slice(0, -1));
    const top = first.mesh[first.mesh.length - 1] + last.width;
    const uniform = terms.filter(({ law }) => law.kind === "uniform");
    const corners = uniform.length <= MOST_CORNERED ? cornersOf(uniform) : [0];
    table = tabulated(
      convolved(first, last),
      sortedDistinct([...corners.filter((corner) => corner < top), top]),
    );
    if (tables.size >= REMEMBERED_TABLES) tables.clear();
    tables.set(key, table);
  }
  return table;
}

/** Pr[first + last ≤ x]: the integral of last's density at t times first's cdf at x - t. */
function convolved(first: PiecewiseCdf, last: Term): Curve {
  const { area } = first;
  // Terms come narrowest first, so this difference loses little to cancellation.
  if (area && last.law.kind === "uniform") return (x) => (area(x) - area(x - last.width)) / last.width;
  const top = first.mesh[first.mesh.length - 1];
  return (x) => {
    const [from, to] = [Math.max(0, x - top), Math.min(x, last.width)];
    const cuts = [...last.mesh, ...first.mesh.map((point) => x - point)].filter((t) => from < t && t < to);
    const edges = from < to ? sortedDistinct([from, ...cuts, to]) : [];
    let chance = last.cdf(from);
    for (let i = 1; i < edges.length; i++) {
      chance += integrate((t) => last.at(t) * first.cdf(x - t), edges[i - 1], edges[i]);
    }
    return chance;
  };
}

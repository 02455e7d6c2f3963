import { integrateWithin } from "../quadrature.ts";
import { runningTotals, sortedDistinct } from "../series.ts";
import { densityOf } from "./density.ts";
import { type Distribution, meanOf, simplified, sizeOf, survival } from "./distribution.ts";

/** A number that, with each chance, is the largest of some independent laws; 0 if there are none. */
export type Mixture = readonly { chance: number; laws: readonly Distribution[] }[];

/** Independent numbers with one law. */
interface IidGroup {
  readonly mixture: Mixture;
  readonly copies: number;
}

function layOut(groups: readonly IidGroup[]) {
  const parts = groups.flatMap((group) => group.mixture);
  const laws = parts.flatMap((part) => part.laws);
  const edges = sortedDistinct([0, ...[...new Set(laws)].flatMap(edgesOf)]);
  return { parts, laws, edges, finite: laws.every((law) => sizeOf(law) < Infinity) };
}

/** Roughly the effort that `expectedMaximum` would take. */
export function effortOfMaximum(groups: readonly IidGroup[]): number {
  const { laws, edges, finite } = layOut(groups);
  return edges.length * laws.length * (finite ? 30 : 2000);
}

/**
 * The mean of the largest of independent numbers, as the area under Pr[largest > x]. That is a sum of
 * rectangles on finite laws, and otherwise good to about 13 digits.
 */
export function expectedMaximum(groups: readonly IidGroup[]): number {
  const { parts, edges, finite } = layOut(groups);
  let lowerBound = 0;
  for (const { chance, laws } of parts) {
    for (const law of laws) lowerBound = Math.max(lowerBound, chance * meanOf(law));
  }
  const areas = edges.slice(1).map((to, i) => {
    const from = edges[i];
    if (finite) return (to - from) * chanceAbove(groups, from);
    return integrateWithin((x) => chanceAbove(groups, x), from, to, 1e-14 * lowerBound);
  });
  return runningTotals(areas).at(-1) ?? 0;
}

function edgesOf(given: Distribution): readonly number[] {
  const law = simplified(given);
  if (typeof law === "number") return [law];
  if (law.kind === "discrete") return law.values;
  const { shift, mesh } = densityOf(law);
  return mesh.map((x) => shift + x);
}

/** Built up as a + b - ab, which keeps small chances precise and simple fractions exact. */
function chanceAbove(groups: readonly IidGroup[], x: number): number {
  let anyone = 0;
  for (const { mixture, copies } of groups) {
    let own = 0;
    for (const { chance, laws } of mixture) {
      let any = 0;
      for (const law of laws) any += (1 - any) * survival(law, x);
      own += chance * any;
    }
    for (let left = copies; left > 0; left >>= 1) {
      if (left & 1) anyone += (1 - anyone) * own;
      own *= 2 - own;
    }
  }
  return anyone;
}
